package simulation

import (
	"cmp"
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/series"
)

// cell is one column of one series, in lower case. With fields, it stands for that
// column in a row that has those companyMdColumns.
type cell struct{ series, column, fields string }

func (c cell) withoutFields() cell            { return cell{series: c.series, column: c.column} }
func (c cell) hasFields() bool                { return c.fields != "" }
func (c cell) isOfSameSeries(other cell) bool { return c.series == other.series }
func (c cell) feed() string                   { return strings.Fields(c.series)[1] }
func (c cell) String() string                 { return strings.TrimSpace(c.series + " " + c.column + " " + c.fields) }

func seriesOf(row mockserver.Row) string {
	kind := "series"
	if row.Type == "FORMULA" {
		kind = "formula"
	}
	return strings.ToLower(kind + " " + row.Feed + " " + keyText(row))
}

// seriesNamed also knows the names under which a journal has rows that it could not read.
func seriesNamed(name series.Series) string {
	switch name.Kind {
	case reconcile.Unreadable:
		return seriesOf(oddRow)
	case reconcile.Ambiguous:
		for i := range maxSeries {
			if row := rowOf(i); len(row.Keys) > 1 && strings.Contains(strings.ToLower(name.Text), strings.ToLower(row.Keys[0])) {
				return seriesOf(row)
			}
		}
	}
	return strings.ToLower("series " + name.Feed + " " + name.Text)
}

// cellsOf gives each column of a row with fields twice: with them, and without.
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
		if i == 0 || c.withoutFields() != cells[i-1].withoutFields() {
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

func viewOfRecords(records []reconcile.Record) view {
	v := view{}
	for _, record := range records {
		for _, owed := range record.Cells {
			c := cell{series: seriesNamed(record.Series), column: strings.ToLower(owed.Column)}
			v[c] = 1
			if json.Unmarshal([]byte(owed.Fields["companyMdColumns"]), &c.fields) == nil {
				v[c] = 1
			}
		}
	}
	return v
}

func (v view) count(c cell) int { return v[c] }
func (v view) has(c cell) bool  { return v[c] > 0 }

func (v view) hasSeries(name string) bool { return slices.Contains(seriesIn(sortedKeys(v)), name) }

// countWithoutFields counts the rows that have a cell's column and no fields.
func (v view) countWithoutFields(c cell) int {
	n := v[c.withoutFields()]
	for other, times := range v {
		if other.hasFields() && other.withoutFields() == c.withoutFields() {
			n -= times
		}
	}
	return n
}

// doubles reports whether a series has a column twice.
func (v view) doubles(name string) bool {
	return slices.ContainsFunc(sortedKeys(v), func(c cell) bool { return c.series == name && v[c] > 1 })
}

// seriesIn returns the series of sorted cells, each once.
func seriesIn(cells []cell) (names []string) {
	for _, c := range cells {
		names = append(names, c.series)
	}
	return slices.Compact(names)
}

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
