package sheet

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// worksheet streams the records of one sheet. Hidden and filtered rows count
// like any other.
type worksheet struct {
	tab
	header   header
	noHeader error // why it has none
	workbook *workbook
	xml      *part
	row      int
	cells    []cell
	onMerge  func(area string) error
	err      error // why next stopped before the end
}

// storedCell is a cell as the file has it.
type storedCell struct {
	kind, style, value   string
	hasFormula, hasValue bool
}

// readTable reads the rest of the sheet, below its header.
func (w *worksheet) readTable() (*table, error) {
	h := w.header
	t := newTable(h, w.place)
	var lines []int
	// Merged areas are listed after the last row.
	w.onMerge = func(area string) error { return checkMerge(t, lines, area) }
	for t.wantsMore() {
		r, ok := w.next()
		if !ok {
			break
		}
		lines = append(lines, r.line)
		if c := r.at(h.layout[columnsField] + 1); !c.isBlank() && !h.names(c.column) {
			t.report(r.line, fmt.Sprintf("%s is in column %s, which has no header; put all columns in one cell with commas between them, or give the column a header",
				quote(c.text), columnName(c.column)))
			continue
		}
		t.add(r)
	}
	if w.err != nil {
		return nil, damaged(w.err)
	}
	return t, nil
}

// checkMerge reports an area that covers a cell which was read from one of
// lines: there the sheet shows one value and stores another.
func checkMerge(t *table, lines []int, area string) error {
	first, last, isRange := strings.Cut(area, ":")
	if !isRange {
		return nil
	}
	left, top, err := excelize.CellNameToCoordinates(first)
	if err != nil {
		return fmt.Errorf("%s is not a range of cells", quote(area))
	}
	right, bottom, err := excelize.CellNameToCoordinates(last)
	if err != nil {
		return fmt.Errorf("%s is not a range of cells", quote(area))
	}
	for _, column := range t.header.layout {
		from := top
		if column == left {
			from++ // the first cell holds the value
		}
		if i, _ := slices.BinarySearch(lines, from); left <= column && column <= right && i < len(lines) && lines[i] <= bottom {
			t.report(top, fmt.Sprintf("the cells %s are merged; unmerge them, and give every line its own values", area))
			break
		}
	}
	return nil
}

func (w *worksheet) next() (record, bool) {
	for w.err == nil {
		element, ok, err := w.xml.child(0)
		switch {
		case !ok:
			w.err = err
			return record{}, false
		case element.Name.Local == "mergeCell" && w.onMerge != nil:
			w.err = w.onMerge(attribute(element, "ref"))
		case element.Name.Local == "row":
			if w.err = w.readRow(element); w.err == nil && len(w.cells) > 0 {
				return record{line: w.row, cells: w.cells}, true
			}
		}
	}
	return record{}, false
}

func (w *worksheet) readRow(start xml.StartElement) error {
	row := w.row + 1
	if number := attribute(start, "r"); number != "" {
		row, _ = strconv.Atoi(number) // what is no number fails the next check
	}
	if row <= w.row || row > excelize.TotalRows {
		return fmt.Errorf("%s is followed by a row that is out of order or range", w.place(w.row))
	}
	w.row, w.cells = row, w.cells[:0]

	for depth, previous := w.xml.depth, 0; ; {
		element, ok, err := w.xml.child(depth)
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
		if column <= previous || column > excelize.MaxColumns {
			return fmt.Errorf("%s has a cell that is out of order or range", w.place(row))
		}
		previous = column

		stored, err := w.readCell(element)
		if err != nil {
			return err
		}
		if c := w.workbook.interpret(stored); !c.isBlank() {
			c.column = column
			w.cells = append(w.cells, c)
		}
	}
}

func (w *worksheet) readCell(start xml.StartElement) (storedCell, error) {
	stored := storedCell{kind: attribute(start, "t"), style: attribute(start, "s")}
	for depth := w.xml.depth; ; {
		element, ok, err := w.xml.child(depth)
		if !ok {
			return stored, err
		}
		switch name := element.Name.Local; name {
		case "f":
			stored.hasFormula = true
		case "v", "is":
			value, err := w.xml.appendText(nil, name)
			if err != nil {
				return stored, err
			}
			stored.value, stored.hasValue = string(value), true
		}
	}
}

// interpret returns the text that a cell stands for.
func (w *workbook) interpret(stored storedCell) cell {
	isString := stored.kind == "str" || stored.kind == "inlineStr"
	value := cellText(stored.value)
	switch {
	case stored.hasFormula && (!stored.hasValue || value == "" && !isString):
		return cell{fault: "holds a formula without a saved result; open the workbook in a spreadsheet and save it, or type the value"}
	case value == "":
		return cell{}
	case isString:
		return cell{text: value, origin: storedText}
	case stored.kind == "s":
		text, ok := w.strings.lookup(value)
		if !ok {
			return cell{fault: "refers to a text that the workbook lacks; type the value again"}
		}
		return cell{text: text, origin: storedText}
	case stored.kind == "b":
		return cell{text: strings.ToUpper(strconv.FormatBool(value == "1" || value == "true"))}
	case stored.kind == "e":
		return cell{text: value, fault: errorValueFault(value)}
	case stored.kind == "d":
		return cell{text: value, fault: dateFault}
	case stored.hasFormula && value == "0":
		return cell{text: value, fault: "holds a formula that gives 0, as one does that was never calculated or that points at an empty cell; type the value"}
	}
	var format numberFormat
	// A cell without a style has the first.
	if style, _ := strconv.Atoi(stored.style); style >= 0 && style < len(w.formats) {
		format = w.formats[style]
	}
	return format.cell(value)
}
