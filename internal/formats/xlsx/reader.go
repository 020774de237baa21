package xlsx

import (
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/text/celltext"
)

// Line is a row of a tab that is not blank. Hidden and filtered ones count like any other.
type Line struct {
	Number int    // from 1
	Cells  []Cell // left to right, without the blank ones
}

// Area is a range of cells, such as "B2:B3".
type Area struct {
	Name                     string
	Left, Top, Right, Bottom int
}

// Reader streams the lines of one tab.
type Reader struct {
	// OnMerge, if set, sees each area of merged cells. They come after the last line.
	OnMerge func(Area)

	workbook *Workbook
	tab      Tab
	xml      *part
	row      int
	cells    []Cell
	err      error
}

// Read starts on a tab. It works once for each: see Again.
func (w *Workbook) Read(tab Tab) *Reader {
	p, err := w.archive.open(tab.part)
	return &Reader{workbook: w, tab: tab, xml: p, err: err}
}

// Again returns a reader of the same tab from its start.
func (r *Reader) Again() *Reader {
	again := &Reader{workbook: r.workbook, tab: r.tab, err: r.err}
	if again.err == nil {
		again.xml, again.err = r.workbook.archive.read(r.xml.file)
	}
	return again
}

// Next returns the next line, whose cells are valid until the next call. After
// the last one, Err tells the end of the tab from damage.
func (r *Reader) Next() (Line, bool) {
	for r.err == nil {
		element, ok, err := r.xml.child(0)
		switch {
		case !ok:
			r.err = err
			return Line{}, false
		case element.Name.Local == "mergeCell" && r.OnMerge != nil:
			r.err = r.readMerge(attribute(element, "ref"))
		case element.Name.Local == "row":
			if r.err = r.readRow(element); r.err == nil && len(r.cells) > 0 {
				return Line{Number: r.row, Cells: r.cells}, true
			}
		}
	}
	return Line{}, false
}

// Err says why Next stopped before the end of the tab, or is nil.
func (r *Reader) Err() error {
	if r.err != nil {
		return damaged(r.err)
	}
	return nil
}

func (r *Reader) place(row int) string {
	return fmt.Sprintf("sheet %s, line %d", celltext.Quote(r.tab.Name), row)
}

func (r *Reader) readMerge(name string) error {
	first, last, isRange := strings.Cut(name, ":")
	if !isRange {
		return nil
	}
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(last)
	if firstErr != nil || lastErr != nil {
		return fmt.Errorf("%s is not a range of cells", celltext.Quote(name))
	}
	r.OnMerge(Area{name, left, top, right, bottom})
	return nil
}

func (r *Reader) readRow(start xml.StartElement) error {
	row := r.row + 1
	if number := attribute(start, "r"); number != "" {
		row, _ = strconv.Atoi(number) // what is no number fails the next check
	}
	if row <= r.row || row > excelize.TotalRows {
		return fmt.Errorf("%s is followed by a row that is out of order or range", r.place(r.row))
	}
	r.row, r.cells = row, r.cells[:0]

	for depth, previous := r.xml.depth, 0; ; {
		element, ok, err := r.xml.child(depth)
		if !ok {
			return err
		}
		if element.Name.Local != "c" {
			continue
		}
		column := previous + 1
		if name := attribute(element, "r"); name != "" {
			column, _ = excelize.ColumnNameToNumber(strings.TrimRight(name, "0123456789")) // as above
		}
		if column <= previous || column > MaxColumns {
			return fmt.Errorf("%s has a cell that is out of order or range", r.place(row))
		}
		previous = column

		stored, err := r.readCell(element)
		if err != nil {
			return err
		}
		if c := r.workbook.interpret(stored); c.Text != "" || c.Fault != "" {
			c.Column = column
			r.cells = append(r.cells, c)
		}
	}
}

func (r *Reader) readCell(start xml.StartElement) (storedCell, error) {
	stored := storedCell{kind: attribute(start, "t"), style: attribute(start, "s")}
	for depth := r.xml.depth; ; {
		element, ok, err := r.xml.child(depth)
		if !ok {
			return stored, err
		}
		switch name := element.Name.Local; name {
		case "f":
			stored.hasFormula = true
		case "v", "is":
			value, err := r.xml.appendText(nil, name)
			if err != nil {
				return stored, err
			}
			stored.value, stored.hasValue = string(value), true
		}
	}
}
