package report

import (
	"encoding/json"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

// formatVersion rises only if a program that reads the last one could misread
// the next. New fields and new values of kind, action and reason leave it as it is.
const formatVersion = 1

// The types below are a released format, which the guide to reviewing describes.

type jsonReport struct {
	FormatVersion int              `json:"format_version"`
	Fingerprint   *string          `json:"fingerprint"`
	Failed        bool             `json:"failed"`
	Incomplete    bool             `json:"incomplete"`
	Applied       bool             `json:"applied"`
	Outcome       string           `json:"outcome,omitempty"`
	Advice        []string         `json:"advice"`
	Accounts      []jsonAccount    `json:"accounts"`
	Changes       []jsonEntry      `json:"changes"`
	Edits         []jsonEntry      `json:"edits"`
	Conflicts     []jsonEntry      `json:"conflicts"`
	Diagnostics   []jsonDiagnostic `json:"diagnostics"`
	Unmanaged     []string         `json:"unmanaged_lists"`
}

type jsonAccount struct {
	Host     string `json:"host"`
	Username string `json:"username"`
}

// jsonList is null for no list, and for a name that is sensitive or unknown.
type jsonList struct {
	List     *string `json:"list"`
	Provider string  `json:"provider,omitempty"`
}

type jsonEntry struct {
	Kind   string `json:"kind"`
	Action string `json:"action,omitempty"`
	Reason string `json:"reason,omitempty"`
	jsonList

	Feed    jsonValue `json:"feed,omitzero"`
	Key     jsonValue `json:"key,omitzero"`
	Pattern jsonValue `json:"pattern,omitzero"`
	Setting string    `json:"setting,omitempty"`
	Address string    `json:"address,omitempty"`

	Base   jsonValue `json:"base,omitzero"`
	Before jsonValue `json:"before,omitzero"`
	After  jsonValue `json:"after,omitzero"`

	Sensitive bool `json:"sensitive,omitempty"`
	Unknown   bool `json:"unknown,omitempty"`

	Origin     string   `json:"origin,omitempty"`
	Fate       string   `json:"fate,omitempty"`
	Attributes []string `json:"attributes,omitempty"`
	ImportID   string   `json:"import_id,omitempty"`
	Health     string   `json:"health,omitempty"`
	LastValue  string   `json:"last_value,omitempty"`

	Changes []jsonEntry `json:"changes,omitempty"`
	Edits   []jsonEntry `json:"edits,omitempty"`
}

type jsonDiagnostic struct {
	Severity string `json:"severity"`
	jsonList
	Summary string   `json:"summary"`
	Detail  string   `json:"detail"`
	Address string   `json:"address,omitempty"`
	Source  string   `json:"source,omitempty"`
	Values  []string `json:"values,omitempty"`
}

// jsonValue is a text, an array of columns, or null for what is sensitive or
// unknown. It is left out where it does not apply.
type jsonValue = json.RawMessage

func valueOf[T string | []string](value T, isShown bool) jsonValue {
	if !isShown {
		return jsonValue("null")
	}
	encoded, _ := json.Marshal(value) // texts always encode
	return encoded
}

// columnsOf is empty for a series that is not there, which is no secret.
func columnsOf(columns series.Columns, sensitive bool) jsonValue {
	return valueOf(append([]string{}, columns...), !sensitive || len(columns) == 0)
}

// MarshalJSON gives all of the report: nothing is cut or folded.
func (r Report) MarshalJSON() ([]byte, error) {
	plan := r.plan()
	secrets := newSecrets(plan.Secrets)
	out := jsonReport{
		FormatVersion: formatVersion, Failed: r.failed() || r.Outcome.WrongAccount, Incomplete: plan.Incomplete && !plan.Errored,
		Applied: r.Outcome.Applied, Outcome: r.Outcome.Heading, Advice: []string{}, Accounts: []jsonAccount{},
		Changes: []jsonEntry{}, Edits: []jsonEntry{}, Conflicts: []jsonEntry{}, Diagnostics: []jsonDiagnostic{},
		Unmanaged: append([]string{}, r.Outcome.Unlisted...),
	}
	if fingerprint := r.fingerprint(); fingerprint != "" && (!r.failed() || r.Outcome.WrongAccount) {
		out.Fingerprint = &fingerprint
	}
	for _, advice := range r.advice() {
		out.Advice = append(out.Advice, advice.String())
	}
	for _, account := range r.Accounts {
		out.Accounts = append(out.Accounts, jsonAccount{secrets.hide(account.Host), secrets.hide(account.Username)})
	}
	for _, list := range plan.Lists {
		if !list.IsWhollyInConflict() {
			out.Changes, out.Edits = append(out.Changes, r.changeEntries(list)...), append(out.Edits, editEntries(plan, list)...)
		}
		for _, c := range list.Conflicts {
			out.Conflicts = append(out.Conflicts, r.conflictEntry(list, c))
		}
	}
	for _, other := range plan.Others {
		action := strings.ReplaceAll(string(other.Action), " ", "_")
		out.Changes = append(out.Changes, jsonEntry{Kind: "resource", Action: action, Address: other.Address, Attributes: other.Attributes})
	}
	for _, d := range r.Diagnostics {
		d = secrets.hideIn(d)
		entry := jsonDiagnostic{"warning", listOf(secrets.listOf(d.List)), d.Summary, d.Detail, d.Address, d.Source, d.Values}
		if d.IsError {
			entry.Severity = "error"
		}
		out.Diagnostics = append(out.Diagnostics, entry)
	}
	return json.Marshal(out)
}

func listOf(list tfplan.List) jsonList {
	if list.SensitiveName || list.Name == "" {
		return jsonList{Provider: list.Account}
	}
	return jsonList{List: &list.Name, Provider: list.Account}
}

func newEntry(kind, action string, list tfplan.List) jsonEntry {
	return jsonEntry{Kind: kind, Action: action, jsonList: listOf(list), Sensitive: list.SensitiveName, Unknown: list.Name == ""}
}

func seriesEntry(list tfplan.List, c tfplan.Change) jsonEntry {
	action := "update"
	switch {
	case c.Unknown != tfplan.Nothing:
	case len(c.To) == 0 && len(c.From) > 0:
		action = "remove"
	case len(c.From) == 0 && len(c.To) > 0:
		action = "add"
	}
	e := newEntry("series", action, list)
	covered, sensitive := max(c.Sensitive, c.Unknown), c.Sensitive != tfplan.Nothing
	e.Feed = valueOf(c.Series.Feed, covered < tfplan.Feed)
	if name := valueOf(c.Series.Text, covered < tfplan.Keys); c.Series.Kind == series.Pattern {
		e.Pattern = name
	} else {
		e.Key = name
	}
	e.Before, e.After = columnsOf(c.From, sensitive), columnsOf(c.To, sensitive)
	if c.Unknown >= tfplan.Keys {
		e.Before = valueOf("", false)
	}
	if c.Unknown >= tfplan.Columns {
		e.After = valueOf("", false)
	}
	e.Sensitive, e.Unknown = e.Sensitive || sensitive, e.Unknown || c.Unknown != tfplan.Nothing
	return e
}

func settingEntry(list tfplan.List, s tfplan.SettingChange) jsonEntry {
	e := newEntry("setting", "update", list)
	e.Setting, e.Before, e.After = s.Attribute, valueOf(s.From, !s.Sensitive), valueOf(s.To, !s.Sensitive && !s.Unknown)
	e.Sensitive, e.Unknown = e.Sensitive || s.Sensitive, e.Unknown || s.Unknown
	if s.Guard {
		e.Kind = "guard"
	}
	return e
}

var origins = map[tfplan.Origin]string{tfplan.FromConfiguration: "configuration", tfplan.UndoesEdit: "undoes_edit", tfplan.Unfinished: "unfinished"}

func (r Report) changeEntries(list tfplan.List) []jsonEntry {
	var entries []jsonEntry
	add := func(e jsonEntry, origin tfplan.Origin) {
		e.Origin = origins[origin]
		entries = append(entries, e)
	}
	if list.Imported {
		add(newEntry("list", "import", list), tfplan.FromConfiguration)
	}
	switch {
	case list.Revived():
		add(newEntry("list", "create", list), tfplan.UndoesEdit)
	case list.Action != "":
		add(newEntry("list", string(list.Action), list), tfplan.FromConfiguration)
	}
	if list.RowsTakenOver {
		add(newEntry("rows", "import", list), tfplan.FromConfiguration)
	}
	if list.RowsReleased {
		add(newEntry("rows", "forget", list), tfplan.FromConfiguration)
	}
	for _, s := range list.Settings {
		add(settingEntry(list, s), s.Origin)
	}
	for _, c := range list.Changes {
		e := seriesEntry(list, c)
		if v := r.Facts.verdictOn(list, c); v != nil {
			if e.Health = string(v.Status); !v.LastValue.IsZero() {
				e.LastValue = v.LastValue.Format(time.DateOnly)
			}
		}
		add(e, c.Origin)
	}
	held := func(action string, rows []series.Series) {
		for _, s := range rows {
			e := seriesEntry(list, asChange(series.Change{Series: s}, list.HoldsSecrets))
			e.Kind, e.Action, e.Before, e.After = "row", action, nil, nil
			add(e, tfplan.FromConfiguration)
		}
	}
	held("import", list.RowsImported)
	held("forget", list.RowsForgotten)
	return entries
}

func editEntries(plan *tfplan.Plan, list tfplan.List) []jsonEntry {
	var entries []jsonEntry
	add := func(e jsonEntry, undone, kept bool) {
		switch {
		case list.IsWhollyInConflict():
		case plan.Merged:
			e.Fate = "stays"
		case undone || isLost(list):
			e.Fate = "undone"
		case plan.RefreshOnly:
			e.Fate = "erased"
		case kept:
			e.Fate = "kept"
		default:
			e.Fate = "unknown"
		}
		entries = append(entries, e)
	}
	if list.Gone && !list.Leaves() {
		add(newEntry("list", "delete", list), list.Revived(), !leavesOpen(plan))
	}
	for _, s := range list.SettingEdits {
		add(settingEntry(list, tfplan.SettingChange{Attribute: s.Attribute, From: s.From, To: s.To, Sensitive: s.Sensitive}), s.Undone, s.Kept)
	}
	for _, e := range list.Edits {
		add(seriesEntry(list, asChange(e.Change, e.Sensitive)), e.Undone, e.Kept)
	}
	return entries
}

// conflictEntry goes from the server's side to the repository's, as the change would.
func (r Report) conflictEntry(list tfplan.List, c tfplan.Conflict) jsonEntry {
	var e jsonEntry
	switch {
	case c.Kind.IsOfWholeList():
		e = newEntry("list", "", list)
		e.Changes, e.Edits = r.changeEntries(list), editEntries(r.Plan, list)
	case c.Attribute != "":
		e = settingEntry(list, tfplan.SettingChange{Attribute: c.Attribute, From: c.Value.Server, To: c.Value.Repository, Sensitive: c.Sensitive})
		e.Base = valueOf(c.Value.Base, !c.Sensitive)
	default:
		e = seriesEntry(list, asChange(series.Change{Series: c.Series, From: c.Columns.Server, To: c.Columns.Repository}, c.Sensitive))
		e.Base = columnsOf(c.Columns.Base, c.Sensitive)
	}
	if c.Kind == tfplan.ImportDiffers || c.Kind.NeedsImport() {
		e.Base = nil
	}
	if isServerUnread(c) {
		e.Before, e.Unknown = valueOf("", false), true
	}
	if c.Kind.NeedsImport() {
		e.Address = c.Address
		if !c.Sensitive && !list.SensitiveName {
			e.ImportID = c.ImportID
		}
	}
	e.Action, e.Reason = "", string(c.Kind)
	return e
}
