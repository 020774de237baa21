package series

import (
	"slices"
	"strings"
)

// Columns is a set of column names that ignores letter case and keeps the
// spelling and order first seen. Its methods never change their receiver.
type Columns []string

// ParseColumns reads names joined by commas, dropping blanks and repeats.
func ParseColumns(text string) Columns {
	var columns Columns
	for name := range strings.SplitSeq(text, ",") {
		if name = strings.TrimSpace(name); !IsBlank(name) && !columns.Has(name) {
			columns = append(columns, name)
		}
	}
	return columns
}

func (c Columns) String() string { return strings.Join(c, ",") }

// Has reports whether name is in the set.
func (c Columns) Has(name string) bool {
	return slices.ContainsFunc(c, func(own string) bool { return own == name || Fold(own) == Fold(name) })
}

// Covers reports whether every name of other is in the set.
func (c Columns) Covers(other Columns) bool {
	return !slices.ContainsFunc(other, func(name string) bool { return !c.Has(name) })
}

// Equal compares by meaning.
func (c Columns) Equal(other Columns) bool { return len(c) == len(other) && c.Covers(other) }

// Union returns c followed by the names that only other has.
func (c Columns) Union(other Columns) Columns {
	return append(slices.Clip(c), other.Minus(c)...)
}

// Minus returns the names that other lacks.
func (c Columns) Minus(other Columns) Columns {
	return c.Filter(func(name string) bool { return !other.Has(name) })
}

// Intersect returns the names that other has too.
func (c Columns) Intersect(other Columns) Columns { return c.Filter(other.Has) }

// SpelledAs returns c with the spelling and order of written, as far as that goes.
func (c Columns) SpelledAs(written Columns) Columns { return written.Intersect(c).Union(c) }

// Filter returns the names for which keep is true.
func (c Columns) Filter(keep func(string) bool) Columns {
	var kept Columns
	for _, name := range c {
		if keep(name) {
			kept = append(kept, name)
		}
	}
	return kept
}
