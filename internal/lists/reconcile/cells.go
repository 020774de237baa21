package reconcile

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// Fields are those of a row that we do not manage and must not lose, such as
// companyMdColumns. The values are JSON.
type Fields map[string]string

// include compares other fields by name alone: they may be the server's own,
// such as a time of creation.
func (f Fields) include(other Fields) bool {
	for name, value := range other {
		if own, ok := f[name]; !ok || name == "companyMdColumns" && own != value {
			return false
		}
	}
	return true
}

func (f Fields) String() string {
	var members []string
	for _, name := range slices.Sorted(maps.Keys(f)) {
		members = append(members, strconv.Quote(name)+":"+f[name])
	}
	return "{" + strings.Join(members, ",") + "}"
}

// Extra returns the fields as a row carries them.
func (f Fields) Extra() map[string]json.RawMessage {
	extra := make(map[string]json.RawMessage, len(f))
	for name, value := range f {
		extra[name] = json.RawMessage(value)
	}
	return extra
}

// Cell is one column of a series, with the fields of its row.
type Cell struct {
	Column string `json:"column"`
	Fields Fields `json:"fields,omitempty"`
}

func (c Cell) bare() Cell { return Cell{Column: c.Column} }

func (c Cell) standsFor(other Cell) bool {
	return series.Columns{c.Column}.Has(other.Column) && c.Fields.include(other.Fields)
}

// Cells holds a column twice if it is published twice. Its methods never change
// their receiver.
type Cells []Cell

func cellsOf(columns series.Columns, fields Fields) Cells {
	cells := make(Cells, len(columns))
	for i, column := range columns {
		cells[i] = Cell{column, fields}
	}
	return cells
}

func cellsOfRow(row series.Row) Cells {
	var fields Fields
	if len(row.Extra) > 0 {
		fields = Fields{}
		for name, raw := range row.Extra {
			fields[name] = string(raw)
		}
	}
	return cellsOf(series.ParseColumns(row.Columns), fields)
}

// Columns returns the columns of the cells, each once.
func (c Cells) Columns() series.Columns {
	var columns series.Columns
	for _, cell := range c {
		if !columns.Has(cell.Column) {
			columns = append(columns, cell.Column)
		}
	}
	return columns
}

// Fields returns those of the first cell that has any.
func (c Cells) Fields() Fields {
	for _, cell := range c {
		if cell.Fields != nil {
			return cell.Fields
		}
	}
	return nil
}

func (c Cells) count(wanted Cell) (n int) {
	for _, cell := range c {
		if cell.standsFor(wanted) {
			n++
		}
	}
	return n
}

func (c Cells) hold(wanted Cell) bool { return c.count(wanted) > 0 }

// doubled reports whether a column is there twice.
func (c Cells) doubled() bool { return len(c) > len(c.Columns()) }

func (c Cells) filter(keep func(Cell) bool) (kept Cells) {
	for _, cell := range c {
		if keep(cell) {
			kept = append(kept, cell)
		}
	}
	return kept
}

// minus returns the cells that other has nothing to stand for.
func (c Cells) minus(other Cells) Cells {
	return c.filter(func(cell Cell) bool { return !other.hold(cell) })
}

func (c Cells) union(other Cells) Cells { return append(slices.Clip(c), other.minus(c)...) }

func (c Cells) without(columns series.Columns) Cells {
	return c.filter(func(cell Cell) bool { return !columns.Has(cell.Column) })
}

// equal ignores order and spelling.
func (c Cells) equal(other Cells) bool {
	return len(c) == len(other) && !slices.ContainsFunc(c, func(cell Cell) bool { return c.count(cell) != other.count(cell) })
}

// firstRow returns the cells that can share a row with the first.
func (c Cells) firstRow() Cells {
	return c.filter(func(cell Cell) bool { return cell.Fields.include(c[0].Fields) && c[0].Fields.include(cell.Fields) })
}
