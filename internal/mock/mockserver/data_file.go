package mockserver

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// dataRecord is a line of a CDF file or, without a date, of a CMF file.
type dataRecord struct {
	key  []string
	date moment
	// values holds the cells that are not blank, by column.
	values map[string]string
}

// definition is a Def: line: the position of each key, the date and each column.
type definition struct {
	keys    []int // in the feed's order
	date    int   // -1 in a CMF file
	columns map[string]int
}

func parseDataFile(content []byte, f *feed, dated bool) ([]dataRecord, error) {
	r := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(content, []byte("\uFEFF"))))
	r.Comment, r.TrimLeadingSpace = '#', true
	names, err := r.Read()
	if err != nil || !strings.HasPrefix(names[0], "Def:") {
		return nil, errors.New("the first line that is no comment must start with Def: and name the cells")
	}
	names[0] = strings.TrimPrefix(names[0], "Def:")
	def, err := parseDefinition(names, f, dated)
	if err != nil {
		return nil, err
	}

	var records []dataRecord
	for {
		cells, err := r.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		}
		if err != nil {
			return nil, err
		}
		record, err := def.record(cells)
		if err != nil {
			line, _ := r.FieldPos(0)
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
		records = append(records, record)
	}
}

func parseDefinition(names []string, f *feed, dated bool) (definition, error) {
	def := definition{keys: slices.Repeat([]int{-1}, len(f.KeyNames)), date: -1, columns: map[string]int{}}
	for position, name := range names {
		name, isKey := strings.CutSuffix(strings.TrimSpace(name), "*")
		switch {
		case isKey:
			i, err := f.keyIndex(name)
			if err != nil {
				return def, err
			}
			def.keys[i] = position
		case fold(name) == "date" || fold(name) == "datetime":
			def.date = position
		case dated:
			column, err := f.column(name)
			if err != nil {
				return def, err
			}
			def.columns[column] = position
		default:
			def.columns[name] = position
		}
	}
	if slices.Contains(def.keys, -1) {
		return def, f.keyCountError()
	}
	if dated != (def.date >= 0) {
		return def, errors.New("a .cdf file has a Date, and a .cmf file has none")
	}
	return def, nil
}

func (def definition) record(cells []string) (dataRecord, error) {
	r := dataRecord{values: map[string]string{}}
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	for _, position := range def.keys {
		r.key = append(r.key, cells[position])
	}
	if slices.Contains(r.key, "") {
		return r, errors.New("a key is blank")
	}
	for column, position := range def.columns {
		if cells[position] != "" {
			r.values[column] = cells[position]
		}
	}
	var err error
	if def.date >= 0 {
		r.date, err = parseMoment(cells[def.date], serverZone())
	}
	return r, err
}
