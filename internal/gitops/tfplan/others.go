package tfplan

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"slices"
)

// others returns the changes to all that is neither a list nor a row.
func (d *Document) others() []Resource {
	var others []Resource
	for i := range d.Changes {
		entry := &d.Changes[i]
		action := entry.action()
		if action == "" && entry.Change.Importing != nil {
			action = Import
		}
		if entry.isOurs() || action == "" {
			continue
		}

		other := Resource{Address: entry.Address, Action: action}
		before, after := canonical(entry.Change.Before), canonical(entry.Change.After)
		if action == Update {
			maps.DeleteFunc(after, func(name, value string) bool { return before[name] == value })
			changed := slices.Collect(maps.Keys(after))
			// An attribute that becomes unknown has no value after.
			for name, unknown := range entry.Change.AfterUnknown.parts {
				if unknown.anywhere() {
					changed = append(changed, name)
				}
			}
			other.Attributes = slices.Compact(slices.Sorted(slices.Values(changed)))
		}
		other.values = encode(after)
		others = append(others, other)
	}
	for _, invocation := range d.Invocations {
		others = append(others, Resource{Address: invocation.Address, Action: Invoke, values: encode(canonical(invocation.Values))})
	}
	slices.SortFunc(others, func(a, b Resource) int {
		return cmp.Or(cmp.Compare(a.Address, b.Address), cmp.Compare(a.Action, b.Action), cmp.Compare(a.values, b.values))
	})
	return others
}

// canonical returns an object's attributes as JSON that does not depend on
// spacing or order. Anything but an object has none.
func canonical(object json.RawMessage) map[string]string {
	var decoded map[string]any
	decoder := json.NewDecoder(bytes.NewReader(object))
	decoder.UseNumber()
	if decoder.Decode(&decoded) != nil {
		return nil
	}
	attributes := make(map[string]string, len(decoded))
	for name, value := range decoded {
		attributes[name] = encode(value)
	}
	return attributes
}

func encode[T any](decoded T) string {
	encoded, _ := json.Marshal(decoded) // what came from JSON always encodes
	return string(encoded)
}
