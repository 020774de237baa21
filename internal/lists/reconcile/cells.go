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

func (c Cell) hasFields() bool { return c.Fields != nil }

// standsFor reports whether c is the other cell, perhaps with more fields.
func (c Cell) standsFor(other Cell) bool {
	return series.Columns{c.Column}.Has(other.Column) && c.Fields.include(other.Fields)
}

func (c Cell) equals(other Cell) bool { return c.standsFor(other) && other.standsFor(c) }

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
		if cell.hasFields() {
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

// countColumn and holdColumn look for a cell's column, with whatever fields.
func (c Cells) countColumn(of Cell) int { return c.count(Cell{Column: of.Column}) }
func (c Cells) holdColumn(of Cell) bool { return c.countColumn(of) > 0 }

// holdAnyOf reports whether some cell is in one of the columns.
func (c Cells) holdAnyOf(columns series.Columns) bool {
	return slices.ContainsFunc(c, func(cell Cell) bool { return columns.Has(cell.Column) })
}

// holdAllOf reports whether each of the other cells' columns is there.
func (c Cells) holdAllOf(other Cells) bool { return c.Columns().Covers(other.Columns()) }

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

// preferringFields leaves out a cell without fields if its column is there with some.
// Posting both would publish the column twice.
func (c Cells) preferringFields() Cells {
	withFields := c.filter(Cell.hasFields)
	return c.filter(func(cell Cell) bool { return cell.hasFields() || !withFields.hold(cell) })
}

// withoutOneOfEach takes cells out once, so that those held twice are left once.
func (c Cells) withoutOneOfEach(held Cells) Cells {
	left := slices.Clone(c)
	for _, cell := range held {
		i := slices.IndexFunc(left, cell.equals)
		left = slices.Delete(left, i, i+1)
	}
	return left
}

// equal ignores order and spelling.
func (c Cells) equal(other Cells) bool {
	return len(c) == len(other) && !slices.ContainsFunc(c, func(cell Cell) bool { return c.count(cell) != other.count(cell) })
}

// firstRow returns the cells that can share a row with the first.
func (c Cells) firstRow() Cells {
	return c.filter(func(cell Cell) bool { return cell.Fields.include(c[0].Fields) && c[0].Fields.include(cell.Fields) })
}
