package sheet

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/text/celltext"
)

// record is one row of a sheet that is not blank.
type record struct {
	line  int    // the physical line that it starts on, or its row in a workbook
	cells []cell // left to right, without the blank ones
}

// cell is one value of a record.
type cell struct {
	column int    // from 1
	text   string // trimmed
	origin origin
	fault  string // why the value cannot be used, and what to do about it
}

// origin says how far a cell's text can be trusted to be what its author meant.
type origin int

const (
	untyped    origin = iota // a spreadsheet may have taken it for a number or a date
	storedText               // a workbook has it as text, which an add-in's error is too
	literal                  // written as ="…"
)

// recordReader returns a sheet's records in order. The cells of each are valid
// until the next call.
type recordReader interface {
	next() (record, bool)
}

// at returns the cell in a column, or a blank one.
func (r record) at(column int) cell {
	for _, c := range r.cells {
		if c.column == column {
			return c
		}
	}
	return cell{}
}

func (c cell) isBlank() bool {
	return c.text == "" && c.fault == ""
}

// normalize makes texts that look the same equal. Terraform composes accents
// in map keys too, and would keep only one of two keys that differ in no other way.
func normalize(text string) string {
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case celltext.IsInvisible(r):
			return -1
		case r > unicode.MaxASCII && unicode.Is(unicode.Zs, r):
			return ' '
		}
		return r
	}, text))
}
