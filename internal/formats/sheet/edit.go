package sheet

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

// ErrWorkbook refuses to edit a workbook, whose formats and formulas would be lost.
var ErrWorkbook = errors.New("the sheet is a workbook, which can only be changed in a spreadsheet")

// Edit returns a CSV or TSV file in which the series of each change has exactly
// the columns of its To, and is gone if there are none. Other lines stay byte for
// byte. The result has been decoded and holds the rows that were meant.
//
// The error may be ErrWorkbook, ErrNoRows, or an *UnwritableError with every
// series that stands in the way.
func Edit(raw []byte, changes []series.Change) ([]byte, error) {
	switch {
	case len(raw) > maxSheetBytes:
		return nil, errTooLarge
	case xlsx.IsWorkbook(raw):
		return nil, ErrWorkbook
	}
	d, err := openDraft(raw)
	if err != nil {
		return nil, err
	}
	want := maps.Clone(d.held)
	for _, change := range changes {
		if key := change.Series.Key(); len(change.To) == 0 {
			delete(want, key)
		} else {
			want[key] = series.Entry{Series: change.Series, Columns: change.To}
		}
	}
	if len(want) == 0 {
		return nil, ErrNoRows
	}
	if err := d.apply(series.Diff(d.held, want)); err != nil {
		return nil, err
	}
	edited, err := d.bytes()
	if err != nil {
		return nil, err
	}
	return verified(edited, want)
}

// apply makes changes that come sorted, and start from what the draft holds.
func (d *draft) apply(changes []series.Change) error {
	for _, change := range changes {
		if len(change.From) == 0 {
			d.ensureColumn(fieldOf(change.Series.Kind))
		}
	}
	var unwritable UnwritableError
	places := newPlaces(d.rows)
	for _, change := range changes {
		lines := d.bySeries[change.Series.Key()]
		e := series.Entry{Series: places.spelled(change.Series), Columns: change.To}
		if len(e.Columns) == 0 {
			for _, line := range lines {
				line.isDeleted = true
			}
			continue
		}
		if len(lines) > 0 {
			e.Series = lines[0].entry.Series
		}
		text := d.line(e)
		switch cause := d.misreading(text, e); {
		case cause != "":
			unwritable.add(change.Series, cause)
		case !d.document.CanHold(text):
			unwritable.add(change.Series, "the file's encoding, Windows-1252, lacks some of its characters; save the file as UTF-8")
		case len(lines) > 0:
			d.changeColumns(lines, change)
		default:
			d.insert(places.find(e.Series), text)
		}
	}
	if len(unwritable.Series) > 0 {
		return &unwritable
	}
	return nil
}

// ensureColumn adds a missing header after the others, where it moves no cell of any row.
func (d *draft) ensureColumn(f field) {
	if d.layout[f] != 0 {
		return
	}
	d.layout[f] = d.lastHeaderColumn + 1
	d.width = max(d.width, d.layout[f])
	for _, header := range d.headers {
		d.setCell(header, d.layout[f], d.cell(f.String()))
	}
}

// changeColumns takes each lost column off the lines that name it, and puts the
// new ones on a line that changes anyway, or else on the first.
func (d *draft) changeColumns(lines []*draftLine, change series.Change) {
	narrows := func(line *draftLine) bool { return !change.To.Covers(line.columns()) }
	gained := change.To.Minus(change.From)
	gainer := lines[max(0, slices.IndexFunc(lines, narrows))]

	var kept, emptied []*draftLine
	for _, line := range lines {
		columns := line.columns().Intersect(change.To)
		if line == gainer {
			columns = columns.Union(gained)
		}
		if len(columns) == 0 {
			emptied = append(emptied, line)
			continue
		}
		if kept = append(kept, line); !columns.Equal(line.columns()) {
			d.setColumns(line, columns)
		}
	}
	for _, line := range emptied {
		line.isDeleted = true
		d.handOverNotes(line, kept)
	}
}

// setColumns keeps the quotes of the old cell, and the spaces after its commas.
func (d *draft) setColumns(line *draftLine, columns series.Columns) {
	column, separator, s := d.layout[columnsField], ",", d.style
	if strings.Contains(line.entry.columns, ", ") {
		separator = ", "
	}
	s.quotesAll = strings.HasPrefix(celltext.Trim(d.cellAt(line, column)), `"`)
	d.setCell(line, column, s.cell(strings.Join(columns, separator)))
}

// handOverNotes moves the notes of a line that goes to the first that stays,
// unless those that stay have notes of their own in that column.
func (d *draft) handOverNotes(from *draftLine, kept []*draftLine) {
	for i, text := range splitCells(from.text, d.delimiter) {
		column := i + 1
		hasNote := func(line *draftLine) bool { return strings.Trim(celltext.Trim(d.cellAt(line, column)), `"`) != "" }
		if !slices.Contains(d.layout[:], column) && hasNote(from) && !slices.ContainsFunc(kept, hasNote) {
			d.setCell(kept[0], column, celltext.Trim(text))
		}
	}
}
