package tfplan

import (
	"crypto/sha256"
	"encoding/hex"
	"io"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// FingerprintLength is the number of hexadecimal digits in a fingerprint.
const FingerprintLength = 16

// Fingerprint identifies the plan's changes. It depends on nothing else: not on
// time, order, spelling, unchanged lists, or why a change is made. For a merged or
// refresh-only plan it covers the edits and the conflicts too.
func (p *Plan) Fingerprint() string {
	var facts []string
	var fact []byte
	state := func(parts ...string) {
		fact = fact[:0]
		for _, part := range parts {
			fact = append(append(strconv.AppendInt(fact, int64(len(part)), 10), ':'), part...)
		}
		facts = append(facts, string(append(fact, '\n')))
	}
	stateSeries := func(what, list string, s series.Series, from, to, undecided string) {
		key := s.Key()
		state(what, list, key.Feed, string(key.Kind), key.Text, from, to, undecided)
	}

	for _, list := range p.Lists {
		// A name holds no slash.
		if list.Account != "" {
			list.Name += "/" + list.Account
		}
		if p.Merged || p.RefreshOnly {
			if list.Gone {
				state("gone", list.Name)
			}
			for _, edit := range list.Edits {
				stateSeries("edit", list.Name, edit.Series, foldColumns(edit.From), foldColumns(edit.To), "")
			}
			for _, edit := range list.SettingEdits {
				wire := wireOf(edit.Attribute)
				state("setting edit", list.Name, edit.Attribute, wire.Canonical(edit.From), wire.Canonical(edit.To))
			}
			for _, c := range list.Conflicts {
				stateSeries("conflict "+string(c.Kind), list.Name, c.Series, foldColumns(c.Columns.Repository), foldColumns(c.Columns.Server),
					strings.Join([]string{foldColumns(c.Columns.Base), c.Attribute, strconv.Quote(c.Value.Repository), strconv.Quote(c.Value.Server)}, " "))
			}
		}
		if !list.Changed() {
			continue
		}
		state("list", list.Name, string(list.Action), strconv.FormatBool(list.Imported), strconv.FormatBool(list.RowsTakenOver), strconv.FormatBool(list.RowsReleased))
		for _, change := range list.Changes {
			stateSeries("series", list.Name, change.Series, foldColumns(change.From), foldColumns(change.To), strconv.FormatBool(change.Effect == Undecided))
		}
		for _, change := range list.Settings {
			wire := wireOf(change.Attribute)
			state("setting", list.Name, change.Attribute, wire.Canonical(change.From), wire.Canonical(change.To), strconv.FormatBool(change.Unknown))
		}
		for _, s := range list.RowsImported {
			stateSeries("import", list.Name, s, "", "", "")
		}
		for _, s := range list.RowsForgotten {
			stateSeries("forget", list.Name, s, "", "", "")
		}
	}
	for _, other := range p.Others {
		state("other", other.Address, string(other.Action), other.values)
	}

	slices.Sort(facts)
	hash := sha256.New()
	for _, fact := range facts {
		_, _ = io.WriteString(hash, fact) // a hash never fails
	}
	return hex.EncodeToString(hash.Sum(nil))[:FingerprintLength]
}

func foldColumns(columns series.Columns) string {
	folded := make([]string, len(columns))
	for i, name := range columns {
		folded[i] = series.Fold(name)
	}
	slices.Sort(folded)
	return strings.Join(folded, ",")
}
