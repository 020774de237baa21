package sheet

import (
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/text/celltext"
)

var numberedAdvice = [fieldCount]string{
	feedField:    "give each series a line of its own",
	keyField:     `give each series a line of its own, with the values of a feed that has several keys in one cell, joined by ";"`,
	patternField: "give each pattern a line of its own",
	columnsField: "put all of a line's columns in one cell, joined by commas",
}

// margins watches the columns that a table does not read, which are for notes.
type margins struct {
	lookout
	header   header
	problems *problems
	cells    []cell
}

func newMargins(h header, known *seriesSet, p *problems) *margins {
	m := &margins{lookout: lookout{known: known, expectsNotes: true}, header: h, problems: p}
	for _, r := range h.above {
		m.check(r)
	}
	m.check(h.record)
	m.takeHeading(m.cellsOf(h.record))
	return m
}

// cellsOf leaves out the cells that the table reads, and those under a header for notes.
func (m *margins) cellsOf(r record) []cell {
	m.cells = m.cells[:0]
	for _, c := range r.cells {
		if !slices.Contains(m.header.layout[:], c.column) && !m.isNote(c) {
			m.cells = append(m.cells, c)
		}
	}
	return m.cells
}

// check reports what looks like a row, or like a part of one, and then returns false.
func (m *margins) check(r record) bool {
	cells := m.cellsOf(r)
	if row := m.rowAmong(cells); row != nil {
		m.problems.report(r.line, fmt.Sprintf("%s in columns %s to %s look like a row, but stand beside the table and would be ignored; "+
			`move them under the table's header, or give their columns a header such as "note"`,
			quoteAll(row), xlsx.ColumnName(row[0].column), xlsx.ColumnName(row[len(row)-1].column)))
		return false
	}
	for _, c := range cells {
		if l := m.labels[c.column]; l.likeness == numbered {
			m.problems.report(r.line, fmt.Sprintf(`%s under the header %s (column %s) would be ignored as a note; %s, or rename the header to "note" if it is one`,
				celltext.Quote(c.text), celltext.Quote(m.header.at(c.column).text), xlsx.ColumnName(c.column), numberedAdvice[l.field]))
			m.labels[c.column] = label{likeness: note} // once is enough
			return false
		}
	}
	return true
}
