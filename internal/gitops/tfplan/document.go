package tfplan

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"
)

// Document is the part of a plan's JSON that is needed. The terraform-json
// library would do but that it lacks "errored", and decodes each of the plan's
// copies of every row into untyped maps.
type Document struct {
	FormatVersion string `json:"format_version"`
	Errored       *bool  `json:"errored"`
	// Complete is missing from OpenTofu's plans.
	Complete      *bool            `json:"complete"`
	PlannedValues *struct{}        `json:"planned_values"`
	Changes       []resourceChange `json:"resource_changes"`
	Drift         []resourceChange `json:"resource_drift"`
	PriorState    struct {
		Values struct {
			Root storedModule `json:"root_module"`
		} `json:"values"`
	} `json:"prior_state"`
	Invocations []struct {
		Address string          `json:"address"`
		Values  json.RawMessage `json:"config_values"`
	} `json:"action_invocations"`
	Variables     map[string]struct{ Value json.RawMessage } `json:"variables"`
	Configuration struct {
		Providers map[string]struct {
			FullName    string                                       `json:"full_name"`
			Expressions struct{ Endpoint, Username json.RawMessage } `json:"expressions"`
		} `json:"provider_config"`
		Root module `json:"root_module"`
	} `json:"configuration"`
	// LogLevel tells the log of "terraform plan -json" from a plan.
	LogLevel string `json:"@level"`
}

type resourceChange struct {
	Address       string `json:"address"`
	ModuleAddress string `json:"module_address"`
	Deposed       string `json:"deposed"`
	Mode          string `json:"mode"`
	Type          string `json:"type"`
	Name          string `json:"name"`
	Reason        string `json:"action_reason"`
	Change        struct {
		Actions         []string        `json:"actions"`
		Before          json.RawMessage `json:"before"`
		After           json.RawMessage `json:"after"`
		AfterUnknown    marks           `json:"after_unknown"`
		BeforeSensitive marks           `json:"before_sensitive"`
		AfterSensitive  marks           `json:"after_sensitive"`
		Importing       *struct{}       `json:"importing"`
	} `json:"change"`
}

// action is empty for a resource that stays as it is.
func (r *resourceChange) action() Action {
	switch strings.Join(slices.Sorted(slices.Values(r.Change.Actions)), " ") {
	case "no-op", "read", "open":
		return ""
	case "create":
		return Create
	case "create forget":
		return ForgetAndCreate
	case "update":
		return Update
	case "create delete":
		return Replace
	case "delete":
		return Delete
	case "forget":
		return Forget
	}
	return Action(cmp.Or(strings.Join(r.Change.Actions, " and "), "unnamed action"))
}

// WithDriftOf returns the plan with the edits that another plan of the same state has found.
func (d *Document) WithDriftOf(other *Document) *Document {
	joined := *d
	joined.Drift = other.Drift
	return &joined
}

// StartsAs reports whether a plan without a refresh starts from the state that the
// refreshed plan d started from, as far as d shows it.
func (d *Document) StartsAs(unrefreshed *Document) bool {
	stored := storedValues(d.Changes)
	maps.Copy(stored, storedValues(d.Drift))
	other := storedValues(unrefreshed.Changes)
	isWhole := func(d *Document) bool { return d.Errored == nil || !*d.Errored }
	for id, value := range stored {
		if then, ok := other[id]; ok && !bytes.Equal(then, value) || !ok && isWhole(unrefreshed) {
			return false
		}
	}
	return !isWhole(d) || len(other) <= len(stored)
}

func storedValues(entries []resourceChange) map[instance]json.RawMessage {
	values := map[instance]json.RawMessage{}
	for i := range entries {
		if entry := &entries[i]; entry.isOurs() && entry.Change.Importing == nil && !isNull(entry.Change.Before) {
			values[entry.instance()] = entry.Change.Before
		}
	}
	return values
}

func isNull(raw json.RawMessage) bool { return len(raw) == 0 || string(raw) == "null" }

// marks mirror a value, and are true where it is unknown or sensitive.
type marks struct {
	whole bool
	parts map[string]marks
}

// UnmarshalJSON takes an array as marked whole if any of its elements is.
func (m *marks) UnmarshalJSON(data []byte) error {
	switch data[0] {
	case '{':
		return json.Unmarshal(data, &m.parts)
	case '[':
		var elements []marks
		err := json.Unmarshal(data, &elements)
		m.whole = slices.ContainsFunc(elements, marks.anywhere)
		return err
	}
	return json.Unmarshal(data, &m.whole)
}

// at returns the marks of an attribute or a map's element.
func (m marks) at(name string) marks {
	if m.whole {
		return m
	}
	return m.parts[name]
}

func (m marks) anywhere() bool {
	for _, part := range m.parts {
		if part.anywhere() {
			return true
		}
	}
	return m.whole
}
