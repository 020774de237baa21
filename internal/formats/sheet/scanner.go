package sheet

import (
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/text/celltext"
)

// scanner splits delimited text into records.
//
// encoding/csv does not fit typed files: it refuses a space beside a quoted
// cell and a quote within a plain one, and with LazyQuotes it reads the lines
// after an unclosed quote as one cell.
type scanner struct {
	rest      string
	delimiter byte
	line      int
	cells     []cell

	// These describe the latest record.
	source string // as it stands in the file
	width  int    // in cells, blank ones included
	fault  string // why it may have been split wrongly
}

func newScanner(text string, delimiter byte) *scanner {
	return &scanner{rest: text, delimiter: delimiter, line: 1}
}

func (s *scanner) next() (record, bool) {
	for s.rest != "" {
		start, line := s.rest, s.line
		s.cells, s.width, s.fault = s.cells[:0], 0, ""
		for s.scanCell() {
			s.rest = s.rest[1:]
		}
		s.source = start[:len(start)-len(s.rest)]
		s.rest = strings.TrimPrefix(s.rest, "\n")
		s.line++
		if len(s.cells) > 0 || s.fault != "" {
			return record{line: line, cells: s.cells}, true
		}
	}
	return record{}, false
}

// splitCells returns the cells of one record as they are spelled, with their quotes and spaces.
func splitCells(source string, delimiter byte) []string {
	var cells []string
	for s := newScanner(source, delimiter); ; s.rest = s.rest[1:] {
		start := s.rest
		hasMore := s.scanCell()
		cells = append(cells, start[:len(start)-len(s.rest)])
		if !hasMore {
			return cells
		}
	}
}

// scanCell reads one cell, and reports whether a delimiter follows it.
func (s *scanner) scanCell() bool {
	s.width++
	if s.cellEnd(s.rest[:min(len(s.rest), 1)]) > 0 {
		s.keep(s.scanText())
	}
	return s.rest != "" && s.rest[0] == s.delimiter
}

func (s *scanner) scanText() string {
	end := s.cellEnd(s.rest)
	text := celltext.Trim(s.rest[:end])
	if strings.HasPrefix(text, `"`) {
		if quoted, ok := s.scanQuoted(); ok {
			return quoted
		}
		if s.fault == "" {
			s.fault = fmt.Sprintf(`the quote that opens %s is not closed at the end of the cell; close it, and write "" for a quote within it`, celltext.Quote(text))
		}
	}
	s.rest = s.rest[end:]
	return text
}

// scanQuoted reads a quoted cell. If that is malformed it reads nothing.
func (s *scanner) scanQuoted() (string, bool) {
	_, body, _ := strings.Cut(s.rest, `"`)
	length := 0
	for {
		i := strings.IndexByte(body[length:], '"')
		if i < 0 {
			return "", false
		}
		length += i
		if !strings.HasPrefix(body[length:], `""`) {
			break
		}
		length += len(`""`)
	}
	text, after := body[:length], body[length+1:]
	end := s.cellEnd(after)
	if celltext.Trim(after[:end]) != "" {
		return "", false
	}
	s.rest = after[end:]
	s.line += strings.Count(text, "\n")
	return celltext.Trim(strings.ReplaceAll(text, `""`, `"`)), true
}

func (s *scanner) cellEnd(text string) int {
	for i := range len(text) {
		if text[i] == s.delimiter || text[i] == '\n' {
			return i
		}
	}
	return len(text)
}

func (s *scanner) keep(text string) {
	c := cell{column: s.width, text: text}
	// Exports write ="00123" to stop a spreadsheet from reading a number.
	if formula, ok := strings.CutPrefix(text, `="`); ok {
		inner, closed := strings.CutSuffix(formula, `"`)
		if closed && !strings.Contains(strings.ReplaceAll(inner, `""`, ""), `"`) {
			c.text, c.origin = celltext.Trim(strings.ReplaceAll(inner, `""`, `"`)), literal
		} else {
			c.fault = fmt.Sprintf("holds the formula %s; type its value", celltext.Quote(text))
		}
	}
	switch {
	case c.isBlank():
	case c.column <= xlsx.MaxColumns:
		s.cells = append(s.cells, c)
	default:
		s.fault = "has more cells than a spreadsheet has columns; check the file's line ends"
	}
}
