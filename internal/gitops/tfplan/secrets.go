package tfplan

import (
	"encoding/json"
	"slices"
)

// secrets returns each text that the plan marks as sensitive, or that a sensitive variable holds.
func (d *Document) secrets() []string {
	var secrets []string
	for _, entry := range slices.Concat(d.Drift, d.Changes) {
		secrets = appendMarked(secrets, entry.Change.Before, entry.Change.BeforeSensitive)
		secrets = appendMarked(secrets, entry.Change.After, entry.Change.AfterSensitive)
	}
	for name, variable := range d.Variables {
		secrets = appendMarked(secrets, variable.Value, marks{whole: d.Configuration.Root.Variables[name].Sensitive})
	}
	return slices.Compact(slices.Sorted(slices.Values(secrets)))
}

func appendMarked(texts []string, raw json.RawMessage, sensitive marks) []string {
	if !sensitive.anywhere() {
		return texts
	}
	var value any
	_ = json.Unmarshal(raw, &value) // what is missing holds no secret
	var walk func(value any, sensitive marks)
	walk = func(value any, sensitive marks) {
		switch value := value.(type) {
		case string:
			if sensitive.whole && value != "" {
				texts = append(texts, value)
			}
		case []any:
			for _, element := range value {
				walk(element, sensitive)
			}
		case map[string]any:
			for key, element := range value {
				// Within rows, a series' key is the key of a map.
				if key != "keys" && key != "patterns" {
					walk(key, marks{whole: sensitive.whole})
				}
				walk(element, sensitive.at(key))
			}
		}
	}
	walk(value, sensitive)
	return texts
}
