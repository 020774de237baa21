package sheet

import (
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/formats/xlsx"
)

// table turns the records below a header into rows, whatever file they came from.
type table struct {
	problems
	header     header
	series     *seriesSet
	margins    *margins
	staleAfter *staleAfterCells
	textBytes  int
	pastLimit  bool
}

func newTable(h header, place locator) *table {
	t := &table{problems: problems{place: place}, header: h, series: newSeriesSet(), staleAfter: &staleAfterCells{place: place}}
	t.staleAfter.takeHeader(h.record)
	for _, c := range h.cells {
		if f, ok := fieldNamed(c.text); ok && h.layout[f] != c.column {
			t.report(h.line, fmt.Sprintf("columns %s and %s both have the header %q; rename or delete one of them",
				xlsx.ColumnName(h.layout[f]), xlsx.ColumnName(c.column), f))
		}
	}
	t.margins = newMargins(h, t.series, &t.problems)
	return t
}

// wantsMore reports whether another record could still change the outcome.
func (t *table) wantsMore() bool {
	return !t.pastLimit && !t.overflowed()
}

// isNearlyHeader reports a line such as feed, Symbol, Fields, whose layout is l.
func isNearlyHeader(r record, l layout) bool {
	if l[feedField] == 0 {
		return false
	}
	h, _ := nearHeaderOf(r)
	return h.unexplained() == 0
}

func (t *table) add(r record) {
	// Sheets that were pasted together repeat their header.
	if l := layoutOf(r); l.isComplete() || isNearlyHeader(r, l) {
		if l != t.header.layout {
			t.report(r.line, "is a second header, with other columns than the first; put all rows under one header")
		}
		t.staleAfter.takeHeader(r)
		return
	}
	e, err := parseEntry(r, t.header.layout)
	if err != nil {
		// A block beside the table may be longer than the table.
		if t.margins.check(r) {
			t.report(r.line, err.Error())
		}
		return
	}
	t.series.add(e)
	t.staleAfter.add(r, e)
	t.margins.check(r)

	// A workbook stores a repeated text once, so its size does not bound the result.
	for _, column := range t.header.layout {
		t.textBytes += len(r.at(column).text)
	}
	switch {
	case t.textBytes > maxSheetBytes:
		t.pastLimit = true
		t.report(r.line, errTooLarge.Error())
	case len(t.series.ordered) > maxSeries:
		t.pastLimit = true
		t.report(r.line, "passes the limit of 200,000 series in a list; split the sheet between lists, or use patterns")
	}
}

// resemblesRow tells a series from prose, in a place where only prose belongs.
// Prose with enough commas fills the same cells, but does not start like a feed.
func (t *table) resemblesRow(r record) bool {
	l := t.header.layout
	feed := r.at(l[feedField]).text
	if feed == "" || r.at(l[columnsField]).isBlank() || r.at(l[keyField]).isBlank() && r.at(l[patternField]).isBlank() {
		return false
	}
	return !strings.ContainsAny(feed, " :#") || t.series.hasFeed(feed)
}

// finish returns the rows, or everything that was found wrong.
func (t *table) finish() (*contents, error) {
	rows, err := t.rows()
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: there are no rows below the header, which would empty the list; add a row. "+
			"If that is meant, delete the sheet and write rows: none in the list's entry in lists.yaml, or rows = {} in place of decode_rows", t.place(t.header.line))
	}
	return &contents{rows, t.staleAfter}, nil
}

// rows is finish for a sheet that may have none.
func (t *table) rows() (Rows, error) {
	// Sorting a sheet together with its header leaves rows where a title would be.
	for _, r := range t.header.above {
		if t.resemblesRow(r) {
			t.report(r.line, "looks like a row but is above the header; move the header to the top, or keep a title in one cell")
		}
	}
	rows := t.series.rows(&t.problems)
	if err := t.err(); err != nil {
		return nil, err
	}
	return rows, nil
}
