package reconcile

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// The kinds under which rows are filed that cannot be read as exactly one series.
// The text of such a series is the keys as served. Journals store these words.
const (
	// Ambiguous rows have keys that split in several ways.
	Ambiguous series.Kind = "ambiguous"
	// Unreadable rows lack a part, or have an unknown type.
	Unreadable series.Kind = "unreadable"
)

// NeedsKeyNames reports whether a row can be read only with its feed's key names.
func NeedsKeyNames(row series.Row) bool {
	return (len(row.KeysMap) > 1 || len(row.KeysMap) == 0 && strings.ContainsAny(row.Keys, ",;")) &&
		row.Type == series.TypeTS && whyUnreadable(row) == ""
}

func whyUnreadable(row series.Row) string {
	switch {
	case row.Type != series.TypeTS && row.Type != series.TypeWild:
		return "its type " + strconv.Quote(row.Type) + " is unknown"
	case series.CheckFeedName(row.Feed) != nil:
		return "it names no feed"
	case row.Type == series.TypeWild && series.IsBlank(row.Pattern):
		return "it has no pattern"
	case row.Type == series.TypeTS && series.IsBlank(row.Keys+sortedValues(row.KeysMap)):
		return "it has no keys"
	case series.IsBlank(strings.ReplaceAll(row.Columns, ",", "")):
		return "it has no columns"
	}
	return ""
}

// seriesOf reads a row of a feed with the given key names.
func seriesOf(row series.Row, keyNames []string) series.Series {
	as := func(kind series.Kind, text string) series.Series {
		return series.Series{Feed: row.Feed, Kind: kind, Text: text}
	}
	switch {
	case whyUnreadable(row) != "":
		return as(Unreadable, strings.TrimSpace(row.Type+" "+row.Keys+sortedValues(row.KeysMap)+row.Pattern))
	case row.Type == series.TypeWild:
		return as(series.Pattern, row.Pattern)
	case len(row.KeysMap) == 1:
		return as(series.Keyed, slices.Collect(maps.Values(row.KeysMap))[0])
	case len(row.KeysMap) > 1:
		if values, ok := inOrder(row.KeysMap, keyNames); ok {
			return as(series.Keyed, series.JoinKeys(values))
		}
		return as(Ambiguous, sortedValues(row.KeysMap))
	case len(keyNames) == 1 || !strings.ContainsAny(row.Keys, ",;"):
		return as(series.Keyed, row.Keys)
	}

	values, other := strings.Split(row.Keys, ";"), strings.Split(row.Keys, ",")
	if len(other) > len(values) {
		values, other = other, values
	}
	if len(values) != len(keyNames) || len(other) >= len(keyNames) {
		return as(Ambiguous, row.Keys)
	}
	return as(series.Keyed, series.JoinKeys(values))
}

func inOrder(keys map[string]string, names []string) (values []string, ok bool) {
	for _, name := range names {
		for given, value := range keys {
			if series.Fold(given) == series.Fold(name) {
				values = append(values, value)
			}
		}
	}
	return values, len(values) == len(names) && len(keys) == len(names)
}

func sortedValues(keys map[string]string) string {
	return joinSorted(slices.Collect(maps.Values(keys)))
}

func joinSorted(values []string) string {
	folded := make([]string, len(values))
	for i, value := range values {
		folded[i] = series.Fold(value)
	}
	slices.Sort(folded)
	return strings.Join(folded, "\x00")
}

// spelledAsServed gives a series the spelling of an ambiguous row that reads as
// it: the series says where the values end, and the row how they are written.
func spelledAsServed(owned, served series.Series) series.Series {
	values, err := series.SplitEscaped(owned.Text)
	if err != nil {
		return owned
	}
	for _, separator := range []string{",", ";"} {
		if series.Fold(strings.Join(values, separator)) != series.Fold(served.Text) {
			continue
		}
		parts := strings.Split(served.Text, separator)
		for i, value := range values {
			n := strings.Count(value, separator) + 1
			values[i], parts = strings.Join(parts[:n], separator), parts[n:]
		}
		return series.Series{Feed: served.Feed, Kind: series.Keyed, Text: series.JoinKeys(values)}
	}
	return owned
}
