package sheet

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

// style is how a text sheet writes its lines.
type style struct {
	delimiter byte
	layout    layout
	width     int // in cells
	quotesAll bool
}

// fieldOf returns the field that holds the text of a kind of series.
func fieldOf(kind series.Kind) field {
	if kind == series.Pattern {
		return patternField
	}
	return keyField
}

// line writes a series, without a line end.
func (s style) line(e series.Entry) string {
	cells := slices.Repeat([]string{s.cell("")}, s.width)
	cells[s.layout[feedField]-1] = s.cell(e.Series.Feed)
	cells[s.layout[fieldOf(e.Series.Kind)]-1] = s.cell(e.Series.Text)
	cells[s.layout[columnsField]-1] = s.cell(e.Columns.String())
	return s.join(cells)
}

func (s style) join(cells []string) string {
	return strings.Join(cells, string(s.delimiter))
}

// cell writes text so that it stays text, here and in a spreadsheet. A formula is
// quoted like any cell that holds a quote, since strict readers of CSV demand that.
func (s style) cell(text string) string {
	// Composed accents mean the same, and Windows-1252 has no others.
	if text = norm.NFC.String(text); celltext.IsFragile(text) {
		text = "=" + inQuotes(text)
	}
	if s.quotesAll || strings.ContainsAny(text, "\"\r\n") || strings.IndexByte(text, s.delimiter) >= 0 {
		return inQuotes(text)
	}
	return text
}

func inQuotes(text string) string {
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}
