package mpclient

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// RequestedKeys holds, for each key name of a query, its values by their exact
// and by their folded text.
type RequestedKeys []map[string]string

// RequestedKeys returns the key values that the query asks for.
func (q SeriesQuery) RequestedKeys() RequestedKeys {
	var requested RequestedKeys
	for _, name := range slices.Sorted(maps.Keys(q.Keys)) {
		// The commas may also be those of one value.
		values := append(strings.Split(q.Keys[name], ","), q.Keys[name])
		spellings := map[string]string{}
		for i, value := range values {
			values[i] = strings.TrimSpace(value)
			spellings[series.Fold(values[i])] = values[i]
		}
		for _, value := range values {
			spellings[value] = value
		}
		requested = append(requested, spellings)
	}
	return requested
}

// Respell returns a served key with each value spelled as it was asked for. A
// value that was not asked for stays as it is.
func (r RequestedKeys) Respell(key string) string {
	unused := slices.Clone(r)
	var values []string
	for parts := strings.Split(key, ";"); len(parts) > 0; {
		value, width, name := unused.firstValue(parts)
		if name >= 0 {
			unused = slices.Delete(unused, name, name+1)
		}
		values, parts = append(values, value), parts[width:]
	}
	return strings.Join(values, ";")
}

// firstValue finds the longest requested value that parts start with, as a value
// may itself hold ";". name is its position in r, or -1.
func (r RequestedKeys) firstValue(parts []string) (value string, width, name int) {
	const mostParts = 16
	for width = min(len(parts), mostParts); width > 0; width-- {
		served := strings.Join(parts[:width], ";")
		for name, spellings := range r {
			if value := cmp.Or(spellings[served], spellings[series.Fold(served)]); value != "" {
				return value, width, name
			}
		}
	}
	return parts[0], 1, -1
}
