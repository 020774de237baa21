package mockserver

import (
	"slices"
	"strings"
)

// fold maps the spellings of a feed, key or column, which ignore letter case, to one.
func fold(name string) string {
	return strings.ToLower(name)
}

func indexFold(names []string, name string) int {
	return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) })
}

// keyID identifies a key within its feed.
func keyID(values []string) string {
	return fold(strings.Join(values, "\x00"))
}

// splitNames splits a comma list, without spaces and blanks.
func splitNames(list string) []string {
	var names []string
	for name := range strings.SplitSeq(list, ",") {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}
