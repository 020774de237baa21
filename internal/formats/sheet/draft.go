package sheet

import (
	"cmp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
	"terraform-provider-marketplace/internal/text/textfile"
)

// draft is a text sheet that is being edited.
type draft struct {
	style
	document         *textfile.Document
	held             series.Set // before the edit
	lastHeaderColumn int

	lines    []*draftLine // the whole file
	headers  []*draftLine // the header and its repeats
	rows     []*draftLine
	bySeries map[series.Key][]*draftLine
}

// draftLine is a line as the file spells it. A quoted cell may take it over several lines of the file.
type draftLine struct {
	text, end string
	entry     entry // of a row
	isDeleted bool
	added     [sideCount][]string // the new lines around it
}

func (l *draftLine) columns() series.Columns { return series.ParseColumns(l.entry.columns) }

func joinLines(lines []textfile.Line) *draftLine {
	var text strings.Builder
	end := ""
	for _, line := range lines {
		text.WriteString(end + line.Text)
		end = line.End
	}
	return &draftLine{text: text.String(), end: end}
}

func openDraft(raw []byte) (*draft, error) {
	document, err := textfile.Open(raw)
	if err != nil {
		return nil, err
	}
	d := &draft{document: document, bySeries: map[series.Key][]*draftLine{}}
	taken := 0
	takeUpTo := func(end int) *draftLine {
		line := joinLines(document.Lines[taken:end])
		d.lines, taken = append(d.lines, line), end
		return line
	}
	sheet, err := readDelimited(document.Text(), func(r record, s *scanner) {
		if taken < r.line-1 {
			takeUpTo(r.line - 1)
		}
		d.classify(takeUpTo(s.line-1), r, s)
	})
	if err != nil {
		return nil, err
	}
	if taken < len(document.Lines) {
		takeUpTo(len(document.Lines))
	}
	rows, err := sheet.rows()
	d.held = rows.Set()
	return d, err
}

// classify files a line as a header or a row. The first header sets the style.
func (d *draft) classify(line *draftLine, r record, s *scanner) {
	if d.headers == nil {
		isBare := func(cell string) bool { return !strings.HasPrefix(celltext.Trim(cell), `"`) }
		d.style = style{delimiter: s.delimiter, layout: layoutOf(r), width: s.width, quotesAll: !slices.ContainsFunc(splitCells(line.text, s.delimiter), isBare)}
		d.lastHeaderColumn = r.cells[len(r.cells)-1].column
	}
	if layoutOf(r).isComplete() {
		d.headers = append(d.headers, line)
	} else if e, err := parseEntry(r, d.layout); err == nil { // the reader reports the others
		key := e.Key()
		line.entry, d.rows, d.bySeries[key] = e, append(d.rows, line), append(d.bySeries[key], line)
	}
}

// cellAt returns a cell as it is spelled, with its quotes and spaces.
func (d *draft) cellAt(line *draftLine, column int) string {
	if cells := splitCells(line.text, d.delimiter); column <= len(cells) {
		return cells[column-1]
	}
	return ""
}

// setCell replaces a cell within the spaces around it, and lengthens a short line.
func (d *draft) setCell(line *draftLine, column int, text string) {
	cells := splitCells(line.text, d.delimiter)
	cells = append(cells, make([]string, max(0, column-len(cells)))...)
	old := cells[column-1]
	left, right, _ := strings.Cut(old, celltext.Trim(old))
	cells[column-1] = left + text + right
	line.text = d.join(cells)
}

func (d *draft) insert(at place, text string) {
	line := cmp.Or(at.line, d.headers[0])
	line.added[at.side] = append(line.added[at.side], text)
}

// bytes returns the file. Its last line has an end only if it had one before.
func (d *draft) bytes() ([]byte, error) {
	usualEnd := cmp.Or(d.headers[0].end, "\n")
	var lines []textfile.Line
	for _, line := range d.lines {
		var own []string
		if !line.isDeleted {
			own = []string{line.text}
		}
		texts := slices.Concat(line.added[aboveAsNewFeed], line.added[above], own, line.added[below], line.added[belowAsNewFeed])
		for _, text := range texts {
			lines = append(lines, textfile.Line{Text: text, End: cmp.Or(line.end, usualEnd)})
		}
		if line.end == "" && len(texts) > 0 {
			lines[len(lines)-1].End = ""
		}
	}
	d.document.Lines = lines
	return d.document.Bytes()
}
