package series

import (
	"maps"
	"slices"
)

// Entry is a series with its columns.
type Entry struct {
	Series  Series
	Columns Columns
}

// Set is the content of a list, or the part of it that someone owns.
type Set map[Key]Entry

// Put adds a series, or replaces its columns.
func (s Set) Put(series Series, columns Columns) { s[series.Key()] = Entry{series, columns} }

// Sorted returns the entries in a stable order.
func (s Set) Sorted() []Entry {
	return slices.SortedFunc(maps.Values(s), func(a, b Entry) int { return a.Series.Compare(b.Series) })
}

// Change takes a series from one set of columns to another. From is empty for a
// series that is added, To for one that is removed.
type Change struct {
	Series   Series
	From, To Columns
}

// Diff returns what turns before into after, sorted. Spelling is no change.
func Diff(before, after Set) []Change {
	var changes []Change
	removed := len(before)
	for key, entry := range after {
		was, stays := before[key]
		if stays {
			removed--
		}
		if !was.Columns.Equal(entry.Columns) {
			changes = append(changes, Change{Series: entry.Series, From: was.Columns, To: entry.Columns})
		}
	}
	for key, entry := range before {
		if removed == 0 {
			break // most plans remove nothing, and this walk would double their work
		}
		if _, stays := after[key]; !stays {
			changes = append(changes, Change{Series: entry.Series, From: entry.Columns})
			removed--
		}
	}
	slices.SortFunc(changes, func(a, b Change) int { return a.Series.Compare(b.Series) })
	return changes
}

// Removals counts the series that the changes take away.
func Removals(changes []Change) int {
	count := 0
	for _, change := range changes {
		if len(change.To) == 0 {
			count++
		}
	}
	return count
}

// IsLargeRemoval reports whether removing that many series from a list of that
// size looks like an accident: more than 30% of a list of at least 10.
func IsLargeRemoval(removed, size int) bool { return size >= 10 && removed*100 > size*30 }
