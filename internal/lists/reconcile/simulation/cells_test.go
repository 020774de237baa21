package simulation

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/series"
)

// cell is one column of one series, in lower case. With fields, it stands for that
// column in a row that has those companyMdColumns.
type cell struct{ series, column, fields string }

func (c cell) bare() cell     { return cell{series: c.series, column: c.column} }
func (c cell) feed() string   { return strings.Fields(c.series)[1] }
func (c cell) String() string { return strings.TrimSpace(c.series + " " + c.column + " " + c.fields) }

func seriesOf(row mockserver.Row) string {
	kind := "series"
	if row.Type == "FORMULA" {
		kind = "formula"
	}
	return strings.ToLower(kind + " " + row.Feed + " " + keyText(row))
}

func seriesNamed(name series.Series) string {
	return strings.ToLower("series " + name.Feed + " " + name.Text)
}

// cellsOf gives each column of a row with fields twice: with them, and bare.
func cellsOf(row mockserver.Row) (cells []cell) {
	name := seriesOf(row)
	for column := range strings.SplitSeq(strings.ToLower(row.Columns), ",") {
		c := cell{series: name, column: strings.TrimSpace(column)}
		if cells = append(cells, c); row.CompanyMdColumns != "" {
			c.fields = row.CompanyMdColumns
			cells = append(cells, c)
		}
	}
	return cells
}

// bySeries prints sorted cells briefly, with fields in place of a repeated column.
type bySeries []cell

func (cells bySeries) String() string {
	var text strings.Builder
	for i, c := range cells {
		if i == 0 || c.series != cells[i-1].series {
			text.WriteString("; " + c.series + ":")
		}
		if i == 0 || c.bare() != cells[i-1].bare() {
			text.WriteString(" " + c.column)
		}
		text.WriteString(strings.TrimPrefix(c.fields, "book "))
	}
	return "[" + strings.TrimPrefix(text.String(), "; ") + "]"
}

// view says how often a list publishes each cell.
type view map[cell]int

func viewOf(rows []mockserver.Row) view {
	v := make(view, 2*len(rows))
	for _, row := range rows {
		for _, c := range cellsOf(row) {
			v[c]++
		}
	}
	return v
}

func viewOfSet(set series.Set) view {
	v := view{}
	for _, entry := range set {
		for _, column := range entry.Columns {
			v[cell{series: seriesNamed(entry.Series), column: strings.ToLower(column)}] = 1
		}
	}
	return v
}

func (v view) count(c cell) int { return v[c] }
func (v view) has(c cell) bool  { return v[c] > 0 }

// minus returns the cells that other has less often, sorted.
func (v view) minus(other view) (cells []cell) {
	for c, n := range v {
		if n > other[c] {
			cells = append(cells, c)
		}
	}
	return sorted(cells)
}

func sorted(cells []cell) []cell {
	slices.SortFunc(cells, func(a, b cell) int {
		return cmp.Or(cmp.Compare(a.series, b.series), cmp.Compare(a.column, b.column), cmp.Compare(a.fields, b.fields))
	})
	return cells
}

func sortedKeys[V any](m map[cell]V) []cell { return sorted(slices.Collect(maps.Keys(m))) }
