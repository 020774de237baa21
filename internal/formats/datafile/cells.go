package datafile

import (
	"encoding/csv"
	"errors"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	definitionStart = regexp.MustCompile(`(?i)^[\pZ\s]*Def[\pZ\s]*:`)
	// firstDelimiter finds the one after the first name of the Def: line.
	firstDelimiter = regexp.MustCompile(`(?im)^[\pZ\s]*?"?[\pZ ]*Def[\pZ ]*:[^,;|\t\n]*([,;|\t])`)
	quotedCell     = regexp.MustCompile(`^"[^"]+"$`)
	// separatorHint is the line by which Excel is told the delimiter.
	separatorHint = regexp.MustCompile(`(?i)^"?sep=[,;|\t]"?[,;|\t]*$`)
)

// delimiterOf goes by the Def: line, as names hold no delimiter but values may.
func delimiterOf(text string) rune {
	if found := firstDelimiter.FindStringSubmatch(text); found != nil {
		return rune(found[1][0])
	}
	return ','
}

// isPadding takes in the spaces that come with text pasted from a web page.
func isPadding(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }

func trim(text string) string { return strings.TrimFunc(text, isPadding) }

func allBlank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return trim(cell) != "" })
}

// commentIn undoes what a spreadsheet does to a comment: it may quote it, and pads
// it with empty cells. A quoted # with more cells beside it is a key.
func commentIn(line string, delimiter rune) (comment string, ok bool) {
	if !strings.HasPrefix(strings.TrimLeftFunc(line, func(r rune) bool { return isPadding(r) || r == '"' }), "#") {
		return "", false
	}
	if comment = trim(line); comment[0] == '"' {
		cells, err := splitCells(comment, delimiter)
		if err != nil || !allBlank(cells[1:]) || !strings.HasPrefix(trim(cells[0]), "#") {
			return "", false
		}
		comment = trim(cells[0])
	}
	return strings.TrimRightFunc(comment, func(r rune) bool { return isPadding(r) || r == delimiter || r == ',' }), true
}

// splitCells reads one line: a cell that spans lines is far more often a lost quote.
func splitCells(line string, delimiter rune) ([]string, error) {
	cells := strings.Split(line, string(delimiter))
	if !strings.Contains(line, `"`) {
		return cells, nil
	}
	// encoding/csv takes no spaces around a quoted cell.
	for i, cell := range cells {
		if trimmed := trim(cell); quotedCell.MatchString(trimmed) {
			cells[i] = trimmed
		}
	}
	reader := csv.NewReader(strings.NewReader(strings.TrimRight(strings.Join(cells, string(delimiter)), " ")))
	reader.Comma, reader.TrimLeadingSpace = delimiter, delimiter != '\t'
	cells, err := reader.Read()
	if err != nil {
		return nil, errors.New(`its quotes do not pair up: put a cell that holds " in quotes, double the " in it, and keep it on one line`)
	}
	return cells, nil
}

// joinCells quotes a cell only where it would else be misread.
func joinCells(cells []string) string {
	for i, cell := range cells {
		if strings.ContainsAny(cell, `,"`) || i == 0 && strings.HasPrefix(cell, "#") {
			cells[i] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
	}
	return strings.Join(cells, ",")
}
