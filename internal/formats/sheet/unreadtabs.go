package sheet

import (
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/formats/xlsx"
)

// lookoutLines is how many records of a tab without a header are searched for
// rows. It keeps a tab full of prices from slowing every plan.
const lookoutLines = 1000

// unreadTab is a tab without a header.
type unreadTab struct {
	tab
	reader   *xlsx.Reader
	noHeader error
}

// strayRows is the first row on an unread tab.
type strayRows struct {
	tab
	line    int
	heading record // the line that names its columns, if there is one
}

// findRows reads a tab again, now that the rows of the list are known. It returns nil if it finds none.
func (t unreadTab) findRows(known *seriesSet) (*strayRows, error) {
	sheet, l := &worksheet{tab: t.tab, reader: t.reader.Again()}, lookout{known: known}
	var heading record
	for range lookoutLines {
		r, ok := sheet.next()
		if !ok {
			break
		}
		isHeading := hasTwoLabels(r)
		if !isHeading && l.rowAmong(r.cells) != nil {
			return &strayRows{t.tab, r.line, heading}, nil
		}
		// The first wide line that is no row names the columns of a table, in words of its own.
		if isHeading || l.labels == nil && len(r.cells) > 2 {
			heading = record{r.line, slices.Clone(r.cells)}
			l.takeHeading(r.cells)
		}
	}
	return nil, sheet.reader.Err()
}

func hasTwoLabels(r record) bool {
	_, rest := take(r.cells, isLabel)
	return slices.ContainsFunc(rest, isLabel)
}

func isLabel(c cell) bool { return labelOf(c.text) != label{} }

// leftOutFor is the error for rows that would be lost by reading another tab.
func (s *strayRows) leftOutFor(read tab) error {
	cause := fmt.Sprintf("this one has no header among its first %d lines", headerSearchLines)
	remedy, alternative := "give it the header", ""
	if h, ok := nearHeaderOf(s.heading); ok && len(h.missing) > 0 {
		cause = fmt.Sprintf("the header on line %d %s", h.line, h.fault())
		if remedy = "complete that header"; h.unexplained() == 0 {
			remedy = h.remedy()
			alternative = ". Before this tab can be read, " + remedy
		}
	}
	if read.Hidden && !s.Hidden {
		return fmt.Errorf("%s: this tab holds rows, but only %s would be read, because %s; %s, and then delete the hidden tab or %s",
			s.place(s.line), read, cause, remedy, s.howToName())
	}
	return fmt.Errorf("%s: this tab holds rows, but only %s would be read, because %s; move the rows there if they belong to the list, or else %s%s",
		s.place(s.line), read, cause, read.howToName(), alternative)
}
