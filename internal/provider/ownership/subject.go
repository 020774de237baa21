package ownership

import (
	"fmt"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Subject is a list, or one series in it, as a resource spells it.
type Subject struct {
	list, feed, pattern string
	keys                map[string]string
	// ImportID is for the import block of a message. A row's needs the feed's key
	// order, so it is blank until the caller knows it.
	ImportID string
}

// List is a whole list.
func List(name string) Subject { return Subject{list: name, ImportID: name} }

// Row is a series, with either key name → value or a pattern.
func Row(list, feed string, keys map[string]string, pattern string) Subject {
	return Subject{list: list, feed: feed, keys: keys, pattern: pattern}
}

func (s Subject) isRow() bool { return s.feed != "" }

// subjectKey is equal for all spellings of a subject.
type subjectKey struct{ list, feed, keys, pattern string }

func (s Subject) key() subjectKey {
	key := subjectKey{list: s.list, feed: series.Fold(s.feed), pattern: s.pattern}
	pairs := make([]string, 0, len(s.keys))
	for name, value := range s.keys {
		pairs = append(pairs, series.JoinKeys([]string{series.Fold(name), series.Fold(value)}))
	}
	slices.Sort(pairs)
	key.keys = series.JoinKeys(pairs)
	return key
}

// Equal compares by meaning.
func (s Subject) Equal(other Subject) bool { return s.key() == other.key() }

// String names the subject in a message.
func (s Subject) String() string {
	if !s.isRow() {
		return fmt.Sprintf("the list %q", s.list)
	}
	return fmt.Sprintf("the row %s of the list %q", s.series(), s.list)
}

// series is for messages: it has the keys in the order of their names, not the feed's.
func (s Subject) series() series.Series {
	row := series.Series{Feed: s.feed, Kind: series.Pattern, Text: s.pattern}
	if len(s.keys) > 0 {
		var values []string
		for _, name := range slices.Sorted(maps.Keys(s.keys)) {
			values = append(values, s.keys[name])
		}
		row.Kind, row.Text = series.Keyed, series.JoinKeys(values)
	}
	return row
}
