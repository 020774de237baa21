package tfplan

import (
	"encoding/json"
	"slices"
	"strings"
)

// document is the part of a plan's JSON that is needed. The terraform-json
// library would do but that it lacks "errored", and decodes each of the plan's
// copies of every row into untyped maps.
type document struct {
	FormatVersion string `json:"format_version"`
	Errored       *bool  `json:"errored"`
	// Complete is missing from OpenTofu's plans.
	Complete      *bool            `json:"complete"`
	PlannedValues *struct{}        `json:"planned_values"`
	Changes       []resourceChange `json:"resource_changes"`
	Drift         []resourceChange `json:"resource_drift"`
	Invocations   []struct {
		Address string          `json:"address"`
		Values  json.RawMessage `json:"config_values"`
	} `json:"action_invocations"`
	Configuration struct {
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

// action is empty for a resource that stays as it is. ok is false for one that
// a later Terraform has added.
func (r *resourceChange) action() (action Action, ok bool) {
	switch strings.Join(slices.Sorted(slices.Values(r.Change.Actions)), " ") {
	case "no-op", "read":
		return "", true
	case "create", "create forget":
		return Create, true
	case "update":
		return Update, true
	case "create delete":
		return Replace, true
	case "delete":
		return Delete, true
	case "forget":
		return Forget, true
	}
	return Action(strings.Join(r.Change.Actions, " and ")), false
}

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
