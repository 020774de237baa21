package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

const quotationMarks = `"'“”„‘’«`

var (
	roundedNumber = regexp.MustCompile(`^-?\d([.,]\d+)?[Ee]\+\d+$`)
	markedNumber  = regexp.MustCompile(`^'\d+$`)
)

// entry is what one line says about a series.
type entry struct {
	series.Series
	columns string // comma-separated, as typed
	line    int
}

// parseEntry reads a record below the header.
func parseEntry(r record, l layout) (entry, error) {
	var values [fieldCount]string
	for f := range fieldCount {
		c := r.at(l[f])
		values[f] = normalize(c.text)
		if fault := faultOf(c, f); fault != "" {
			return entry{}, fmt.Errorf("the %s cell (column %s) %s", f, xlsx.ColumnName(c.column), fault)
		}
	}
	feed, key, pattern, columns := values[feedField], values[keyField], values[patternField], values[columnsField]
	switch {
	case feed == "":
		return entry{}, errors.New("has no feed; give the feed on every line, without merging cells, or delete the line")
	case key == "" && pattern == "":
		return entry{}, fmt.Errorf("%s has neither a key nor a pattern; give one of them, or delete the line", celltext.Quote(feed))
	case key != "" && pattern != "":
		return entry{}, fmt.Errorf("has both a key (%s) and a pattern (%s); keep one of them, or give each a line", celltext.Quote(key), celltext.Quote(pattern))
	case series.IsBlank(strings.ReplaceAll(columns, ",", "")):
		return entry{}, fmt.Errorf("%s has no columns; name at least one, or delete the line", celltext.Quote(key+pattern))
	}
	kind := series.Keyed
	if pattern != "" {
		kind = series.Pattern
	}
	return entry{Series: series.Series{Feed: feed, Kind: kind, Text: key + pattern}, columns: columns, line: r.line}, nil
}

// faultOf says why a cell is not what its author meant for a field, or returns "".
func faultOf(c cell, f field) string {
	if c.fault != "" || c.text == "" {
		return c.fault
	}
	first, _ := utf8.DecodeRuneInString(c.text)
	isKeyOfUnknownType := f == keyField && c.origin == untyped
	switch shownError := celltext.ErrorIn(c.text); {
	case strings.ContainsFunc(c.text, isBreak):
		return fmt.Sprintf("holds a line break, a tab or a control character in %s; remove it, and look for a quote that is left open", celltext.Quote(c.text))
	case shownError != "" && c.origin != literal:
		return celltext.ErrorFault(shownError)
	case first == '#' && f == feedField:
		return fmt.Sprintf("starts with # in %s, but a sheet has no comments; delete the line or the #", celltext.Quote(c.text))
	case (f == feedField || f == columnsField) && strings.ContainsRune(quotationMarks, first):
		return fmt.Sprintf(`starts with a quotation mark in %s; remove it, or quote the cell with plain " marks`, celltext.Quote(c.text))
	case isKeyOfUnknownType && strings.Contains(c.text, "+") && roundedNumber.MatchString(c.text):
		return fmt.Sprintf(`holds %s, a number that a spreadsheet has rounded; format the column as Text and type the key again, or, if this is the key, write ="…" around it in a text editor`, celltext.Quote(c.text))
	case isKeyOfUnknownType && first == '\'' && markedNumber.MatchString(c.text):
		return fmt.Sprintf(`holds %s, where the apostrophe may only mark text; remove it, or, to keep it, write ="…" around the key in a text editor`, celltext.Quote(c.text))
	case (f == keyField || f == patternField) && c.origin == untyped && celltext.IsRetypedDate(c.text):
		return fmt.Sprintf(`holds %s, which looks like a date that a spreadsheet has made of a key such as MAR26; format the column as Text and type the key again, or, if this is the key, write ="%s" in a text editor`, celltext.Quote(c.text), c.text)
	}
	return ""
}

func isBreak(r rune) bool {
	return unicode.IsControl(r) || r == '\u2028' || r == '\u2029'
}
