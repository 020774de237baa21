package mpclient

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/series"
)

// longestLine bounds the memory that an answer of any size can take.
const longestLine = 16 << 20

// daysTable takes in an answer line by line.
type daysTable struct {
	Days
	width int
	// places goes with Columns.
	places          []columnPlace
	dates, inserted dayReader
}

// columnPlace holds positions in a line. That of the insert time is zero if there is none.
type columnPlace struct{ value, insertTime int }

func readDays(body io.Reader, q DaysQuery) (Days, error) {
	var table daysTable
	lines := bufio.NewScanner(body)
	lines.Buffer(nil, longestLine)
	for lines.Scan() {
		line := lines.Bytes()
		var err error
		switch {
		case lines.Err() != nil: // the line is the piece before a break
		case len(bytes.TrimSpace(line)) == 0:
		case table.width == 0:
			err = table.readHeader(lenient.DecodeText(line), q)
		default:
			err = table.readLine(string(line))
		}
		if err != nil {
			return Days{}, err
		}
	}
	return table.Days, lines.Err()
}

func cellsOf(line string) []string {
	if strings.Contains(line, `"`) {
		for cells, err := range lenient.CSVLines(line, ',') {
			if err == nil {
				return cells
			}
		}
	}
	return strings.Split(line, ",")
}

func (t *daysTable) readHeader(line string, q DaysQuery) error {
	line = series.Fold(line)
	keys := make(map[string]int, len(q.Keys))
	for i, values := range q.Keys {
		keys["("+series.Fold(strings.Join(values, ";"))+")"] = i
	}
	if len(q.Keys) == 1 {
		for label := range keys {
			if strings.Contains(label, ",") { // the server does not quote a header
				line = strings.ReplaceAll(line, label, "")
			}
		}
		keys[""] = 0 // and may leave a lone key out of it
	}

	cells, columns := cellsOf(line), make([]string, len(q.Columns))
	for i, column := range q.Columns {
		columns[i] = series.Fold(column)
	}
	t.width = len(cells)
	for position, cell := range cells {
		for i, column := range columns {
			label, isColumn := strings.CutPrefix(strings.TrimSpace(cell), column)
			if key, isKey := keys[label]; position > 0 && isColumn && isKey {
				place := columnPlace{value: position}
				if strings.TrimSpace(cells[position-1]) == "inserttime" {
					place.insertTime = position - 1
				}
				t.Columns, t.places = append(t.Columns, ColumnDays{Key: key, Column: q.Columns[i]}), append(t.places, place)
			}
		}
	}
	if len(t.Columns) == 0 && len(q.Keys) == 1 {
		return fmt.Errorf("its header %.80q names another series", line)
	}
	return nil
}

func (t *daysTable) readLine(line string) error {
	cells := cellsOf(line)
	if len(cells) != t.width {
		return fmt.Errorf("its header has %d cells but a line has %d", t.width, len(cells))
	}
	date, err := t.dates.read(cells[0])
	if err != nil {
		return err
	}
	if t.Lines++; t.Lines == 1 || date.Before(t.Oldest) {
		t.Oldest = date
	}

	for i, place := range t.places {
		if lenient.IsNoValue(cells[place.value]) {
			continue
		}
		day := ValueDay{Date: date}
		if place.insertTime > 0 && !lenient.IsNoValue(cells[place.insertTime]) {
			if day.Inserted, err = t.inserted.read(cells[place.insertTime]); err != nil {
				return err
			}
		}
		t.Columns[i].add(day)
	}
	return nil
}

func (c *ColumnDays) add(day ValueDay) {
	switch last := len(c.Days) - 1; {
	case last < 0 || !c.Days[last].Date.Equal(day.Date):
		c.Days = append(c.Days, day)
	case day.Inserted.After(c.Days[last].Inserted):
		c.Days[last] = day
	}
}

// dayReader reads the day of an ISO 8601 date or date-time. It keeps the last one,
// as an hourly answer repeats it thousands of times.
type dayReader struct {
	text string
	day  time.Time
}

func (r *dayReader) read(cell string) (time.Time, error) {
	text := strings.TrimSpace(cell)
	if end := strings.IndexAny(text, "T "); end >= 0 {
		text = text[:end]
	}
	if text != r.text || text == "" {
		day, err := time.Parse(time.DateOnly, text)
		if err != nil {
			return time.Time{}, fmt.Errorf("%.40q is no ISO 8601 date", cell)
		}
		r.text, r.day = text, day
	}
	return r.day, nil
}
