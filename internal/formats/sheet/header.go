package sheet

import (
	"errors"
	"slices"
	"unicode"

	"terraform-provider-marketplace/internal/text/celltext"
)

const (
	// headerSearchLines is how many records may pass before a sheet counts as
	// having no header.
	headerSearchLines = 100
	// longestHeaderName spares folding the case of every cell in the sheet.
	longestHeaderName = 32

	headerAdvice = `a sheet needs a line with the headers "feed", "columns", and "key" or "pattern"`
)

var errEmpty = errors.New("the sheet is empty; " + headerAdvice)

// field is what a column of the sheet means.
type field int

const (
	feedField field = iota
	keyField
	patternField
	columnsField
	fieldCount
)

func (f field) String() string {
	return [fieldCount]string{"feed", "key", "pattern", "columns"}[f]
}

// headerName returns a header without its letter case, spaces, dashes and underscores.
func headerName(text string) string {
	if len(text) > longestHeaderName {
		return ""
	}
	name := make([]rune, 0, longestHeaderName)
	for _, r := range text {
		if r != '_' && r != '-' && !celltext.IsPadding(r) {
			name = append(name, unicode.ToLower(r))
		}
	}
	return string(name)
}

func fieldNamed(text string) (field, bool) {
	switch headerName(text) {
	case "feed", "feedname":
		return feedField, true
	case "key", "keys":
		return keyField, true
	case "pattern", "patterns":
		return patternField, true
	case "column", "columns":
		return columnsField, true
	}
	return 0, false
}

// layout gives the column of each field, or 0 where the sheet has none.
type layout [fieldCount]int

// layoutOf reads a record as a header. A field named twice has its first column.
func layoutOf(r record) layout {
	var l layout
	for _, c := range r.cells {
		if f, ok := fieldNamed(c.text); ok && l[f] == 0 {
			l[f] = c.column
		}
	}
	return l
}

// missing names the headers that l lacks.
func (l layout) missing() []string {
	var names []string
	if l[feedField] == 0 {
		names = append(names, `"feed"`)
	}
	if l[keyField] == 0 && l[patternField] == 0 {
		names = append(names, `"key" or "pattern"`)
	}
	if l[columnsField] == 0 {
		names = append(names, `"columns"`)
	}
	return names
}

func (l layout) isComplete() bool {
	return l[feedField] != 0 && l[columnsField] != 0 && (l[keyField] != 0 || l[patternField] != 0)
}

// header is the line that names a sheet's columns.
type header struct {
	record
	layout layout
	above  []record // a title, as a rule
}

// names reports whether the header has any text in a column.
func (h header) names(column int) bool {
	_, found := slices.BinarySearchFunc(h.cells, column, func(c cell, column int) int { return c.column - column })
	return found
}

// findHeader reads up to and including the header.
func findHeader(records recordReader, place locator) (header, error) {
	var above []record
	for len(above) < headerSearchLines {
		r, ok := records.next()
		if !ok {
			break
		}
		r.cells = slices.Clone(r.cells)
		if l := layoutOf(r); l.isComplete() {
			return header{record: r, layout: l, above: above}, nil
		}
		above = append(above, r)
	}
	return header{}, missingHeader(above, place)
}
