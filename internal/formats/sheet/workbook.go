package sheet

import (
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/text/celltext"
)

// workbook is an open xlsx file.
type workbook struct {
	file *xlsx.Workbook
	tabs []tab
}

func decodeWorkbook(raw []byte, tabName string) (*contents, error) {
	file, err := xlsx.Open(raw)
	if err != nil {
		return nil, err
	}
	w := &workbook{file: file}
	for _, t := range file.Tabs {
		w.tabs = append(w.tabs, tab{t})
	}
	if tabName != "" {
		return w.decodeNamed(tabName)
	}
	return w.decodeUnnamed()
}

// worksheet gives the records of one tab.
type worksheet struct {
	tab
	header   header
	noHeader error // why it has none
	reader   *xlsx.Reader
	cells    []cell
}

// openTab reads a tab up to its header.
func (w *workbook) openTab(t tab) (*worksheet, error) {
	sheet := &worksheet{tab: t, reader: w.file.Read(t.Tab)}
	sheet.header, sheet.noHeader = findHeader(sheet, t.place)
	return sheet, sheet.reader.Err()
}

func (w *worksheet) next() (record, bool) {
	line, ok := w.reader.Next()
	w.cells = w.cells[:0]
	for _, stored := range line.Cells {
		c := cell{column: stored.Column, text: stored.Text, fault: stored.Fault}
		if stored.IsText {
			c.origin = storedText
		}
		w.cells = append(w.cells, c)
	}
	return record{line: line.Number, cells: w.cells}, ok
}

// readTable reads the rest of the sheet, below its header.
func (w *worksheet) readTable() (*table, error) {
	h := w.header
	t := newTable(h, w.place)
	var lines []int
	// Merged areas are listed after the last row.
	w.reader.OnMerge = func(area xlsx.Area) {
		checkMerge(t, lines, area)
		t.staleAfter.spoilMerged(area)
	}
	for t.wantsMore() {
		r, ok := w.next()
		if !ok {
			break
		}
		lines = append(lines, r.line)
		if c := r.at(h.layout[columnsField] + 1); !c.isBlank() && !h.names(c.column) {
			t.report(r.line, fmt.Sprintf("%s is in column %s, which has no header; put all columns in one cell with commas between them, or give the column a header",
				celltext.Quote(c.text), xlsx.ColumnName(c.column)))
			continue
		}
		t.add(r)
	}
	return t, w.reader.Err()
}

// checkMerge reports an area that covers a cell which was read from one of
// lines: there the sheet shows one value and stores another.
func checkMerge(t *table, lines []int, area xlsx.Area) {
	for _, column := range t.header.layout {
		from := area.Top
		if column == area.Left {
			from++ // the first cell holds the value
		}
		if i, _ := slices.BinarySearch(lines, from); area.Left <= column && column <= area.Right && i < len(lines) && lines[i] <= area.Bottom {
			t.report(area.Top, fmt.Sprintf("the cells %s are merged; unmerge them, and give every line its own values", area.Name))
			return
		}
	}
}
