package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/text/celltext"
	"terraform-provider-marketplace/internal/text/textfile"
)

const usualDelimiters = ",;\t|"

// separatorLine is the first line by which a file tells Excel its delimiter.
var separatorLine = regexp.MustCompile(`^[ \n]*"?(?i:sep) ?= ?([\t!#-/:-@^|~])`)

func placeInText(line int) string {
	return "line " + strconv.Itoa(line)
}

// delimitedSheet reads a CSV or TSV file, with the checks that only text needs:
// in text, a missing or stray quote moves values between cells and lines.
type delimitedSheet struct {
	*table
	scanner     *scanner
	headerWidth int
	shifted     problems // lines that are wider than the header by their own words
	isRagged    bool     // some line is wider than the header for no such reason
}

// readDelimited reads a sheet to its end, and shows the header and each record below it to visit.
func readDelimited(text string, visit func(record, *scanner)) (*delimitedSheet, error) {
	if err := textfile.CheckGitLeftovers(text); err != nil {
		return nil, err
	}
	s, h, err := detectDelimiter(text)
	if err != nil {
		return nil, err
	}
	visit(h.record, s)
	d := &delimitedSheet{table: newTable(h, placeInText), scanner: s, headerWidth: s.width}
	d.checkQuotes(h.record)
	for d.wantsMore() {
		r, ok := s.next()
		if !ok {
			break
		}
		if d.checkQuotes(r) && d.checkStrayText(r) {
			d.noteWidth(r)
			d.add(r)
			visit(r, s)
		}
	}
	if !d.isRagged {
		for _, p := range d.shifted.found {
			d.report(p.line, p.text)
		}
	}
	return d, nil
}

// detectDelimiter returns a scanner that stands below the header. Only the
// header decides, as rows are full of commas and semicolons of their own.
func detectDelimiter(text string) (*scanner, header, error) {
	candidates := usualDelimiters
	if declared := separatorLine.FindStringSubmatch(text[:min(len(text), 64)]); declared != nil {
		candidates = declared[1]
	}
	var (
		chosen  *scanner
		found   header
		failure = errEmpty
	)
	for _, delimiter := range []byte(candidates) {
		s := newScanner(text, delimiter)
		h, err := findHeader(s, placeInText)
		switch {
		case errors.Is(err, errEmpty):
			return nil, header{}, err
		case err != nil:
			failure = mostTelling(failure, err)
		case chosen != nil:
			return nil, header{}, fmt.Errorf("%s: there is a header with the delimiter %q, and on %s one with %q; keep one header and one delimiter",
				placeInText(found.line), chosen.delimiter, placeInText(h.line), delimiter)
		default:
			chosen, found = s, h
		}
	}
	if chosen == nil {
		return nil, header{}, failure
	}
	return chosen, found, nil
}

// checkQuotes reports a broken quote in the latest record. Two stray quotes
// make a well-formed cell of all the lines between them, so a record that
// spans lines must not hold more than one row.
func (d *delimitedSheet) checkQuotes(r record) bool {
	if d.scanner.fault != "" {
		d.report(r.line, d.scanner.fault)
		return false
	}
	if !strings.Contains(d.scanner.source, "\n") {
		return true
	}
	line, rows := r.line, 0
	for text := range strings.Lines(d.scanner.source) {
		if alone, ok := newScanner(text, d.scanner.delimiter).next(); ok && d.resemblesRow(alone) {
			rows++
		}
		if rows > 1 {
			d.report(r.line, fmt.Sprintf("a quote opens here and takes in %s, which looks like a row; close the quote, or keep the cell on one line", placeInText(line)))
			return false
		}
		line++
	}
	return true
}

// checkStrayText reports text that no header claims, which is where an
// unquoted delimiter pushes the end of a line. Row numbers on the left are fine.
func (d *delimitedSheet) checkStrayText(r record) bool {
	for _, c := range r.cells {
		if c.column > d.header.cells[0].column && !d.header.names(c.column) {
			d.report(r.line, fmt.Sprintf("%s is in column %s, which has no header; put quotes around a cell that holds %q, give a column of notes a header, and move rows under the table's header",
				celltext.Quote(c.text), xlsx.ColumnName(c.column), d.scanner.delimiter))
			return false
		}
	}
	return true
}

// noteWidth looks for an unquoted delimiter that pushed a name into an empty
// note. All that shows is a line wider than the header, with a single word
// where its last field would have ended up.
func (d *delimitedSheet) noteWidth(r record) {
	extra := d.scanner.width - d.headerWidth
	if extra <= 0 {
		return
	}
	pushed := r.at(slices.Max(d.header.layout[:]) + extra)
	if d.staleAfter.holds(pushed) {
		return
	}
	if pushed.isBlank() || strings.Contains(pushed.text, " ") {
		d.isRagged = true
		return
	}
	d.shifted.report(r.line, fmt.Sprintf("has more cells than the header, so %s may belong further left; put quotes around a cell that holds %q, or remove the empty cells at the end",
		celltext.Quote(pushed.text), d.scanner.delimiter))
}
