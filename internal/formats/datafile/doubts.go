package datafile

import (
	"regexp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/text/celltext"
)

// Doubts holds what is valid in a file, but may not be what its author meant.
type Doubts struct {
	// Commented is the comments that have the cells of a data line. Their key may
	// start with #, as "#2 Fuel Oil" does.
	Commented Doubt
	// Retyped is the keys that a spreadsheet may have turned into dates.
	Retyped Doubt
	// StrayTexts is the cells such as "n/a" in columns of numbers.
	StrayTexts StrayTexts
}

// Doubt counts lines of one kind, and describes the first.
type Doubt struct {
	Count int
	File  string // within a zip
	Line  int
	Key   string
}

func (d *Doubt) add(other Doubt) {
	count := d.Count + other.Count
	if d.Count == 0 && count > 0 {
		*d = other
	}
	d.Count = count
}

func (d *Doubts) addFrom(name string, other Doubts) {
	other.Commented.File, other.Retyped.File = name, name
	d.Commented.add(other.Commented)
	d.Retyped.add(other.Retyped)
	for i := range other.StrayTexts.First {
		other.StrayTexts.First[i].File = name
	}
	d.StrayTexts.add(other.StrayTexts)
}

var (
	proseComment = regexp.MustCompile(`^#+(\s+\D|\s*$)`)
	yearFirst    = regexp.MustCompile(`^\d{4}-`)
)

// resemblesData reports whether the cells of a comment could be those of a data line.
func (d *definition) resemblesData(cells []string) bool {
	if !d.fits(cells) {
		return false
	}
	if i := slices.Index(d.roles, dateCell); i >= 0 {
		_, err := plainDate(trim(cells[i]))
		return err == nil
	}
	// Without a date to go by, a sentence with a comma in it has the same cells.
	return !proseComment.MatchString(trim(cells[0])) && !allBlank(cells[1:])
}

// retypedKey returns a key that looks like a spreadsheet's date, or "". A date with the
// year first passes: that is how these files write a delivery day.
func (d *definition) retypedKey(cells []string) string {
	for i, cellRole := range d.roles {
		if cellRole == keyCell && strings.ContainsAny(cells[i], "0123456789") && !yearFirst.MatchString(cells[i]) && celltext.IsRetypedDate(cells[i]) {
			return cells[i]
		}
	}
	return ""
}
