package mockcmd

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"reflect"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// dataFile is the file that -data names.
type dataFile struct {
	Feeds    []feedData `json:"feeds"`
	Formulas []struct {
		Script string `json:"script"`
		CSV    string `json:"csv"`
	} `json:"formulas"`
}

type feedData struct {
	Name       string     `json:"name"`
	DataSource string     `json:"data_source"`
	KeyNames   []string   `json:"key_names"`
	Columns    []string   `json:"columns"`
	Keys       [][]string `json:"keys"`
	Values     []struct {
		Key      []string `json:"key"`
		Column   string   `json:"column"`
		Date     string   `json:"date"`
		Value    string   `json:"value"`
		Inserted string   `json:"inserted"`
	} `json:"values"`
	Series []movingData `json:"series"`
}

// movingData is a series that moves with the clock.
type movingData struct {
	Key      []string `json:"key"`
	Rhythm   string   `json:"rhythm"`
	DaysLate int      `json:"days_late"`
	First    string   `json:"first"`
	Last     string   `json:"last"`
}

func (m movingData) addTo(mock *mockserver.Server, feed string) error {
	first, firstErr := parseDay(m.First)
	last, lastErr := parseDay(m.Last)
	if err := cmp.Or(firstErr, lastErr); err != nil {
		return err
	}
	const mostDays = 1000
	if m.DaysLate < -mostDays || m.DaysLate > mostDays {
		return fmt.Errorf("a value can be at most %d days late or early", mostDays)
	}
	return mock.AddMovingSeries(mockserver.MovingSeries{
		Feed: feed, Keys: [][]string{m.Key}, Rhythm: mockserver.Rhythm(m.Rhythm), DaysLate: m.DaysLate, First: first, Last: last,
	})
}

func loadData(mock *mockserver.Server, path string) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	data, err := decodeData(content)
	if err != nil {
		return err
	}
	for i, feed := range data.Feeds {
		if slices.ContainsFunc(data.Feeds[:i], func(f feedData) bool { return strings.EqualFold(f.Name, feed.Name) }) {
			return fmt.Errorf("feeds[%d]: %s is defined twice", i, feed.Name)
		}
		if err := feed.addTo(mock); err != nil {
			return fmt.Errorf("feeds[%d]: %w", i, err)
		}
	}
	for i, formula := range data.Formulas {
		if blank(formula.Script) {
			return fmt.Errorf("formulas[%d]: give a script", i)
		}
		mock.SetFormula(formula.Script, formula.CSV)
	}
	return nil
}

func decodeData(content []byte) (dataFile, error) {
	var data dataFile
	// Windows tools write a byte order mark, and PowerShell writes UTF-16.
	content, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	if err != nil {
		return data, err
	}
	line := func(offset int64) int { return 1 + bytes.Count(content[:offset], []byte("\n")) }

	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&data)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return data, fmt.Errorf("line %d: %w", line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return data, fmt.Errorf("line %d: %s: found a JSON %s, expected %s", line(mismatch.Offset),
			cmp.Or(mismatch.Field, "the file"), mismatch.Value, jsonKinds[mismatch.Type.Kind()])
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return data, errors.New("the file ends before its JSON object does")
	}
	if err != nil {
		return data, err
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return data, fmt.Errorf("line %d: there is more after the JSON object", line(decoder.InputOffset()))
	}
	return data, nil
}

var jsonKinds = map[reflect.Kind]string{reflect.String: "a string", reflect.Slice: "an array", reflect.Struct: "an object", reflect.Int: "a whole number"}

func (f feedData) addTo(mock *mockserver.Server) error {
	switch {
	case blank(f.Name):
		return errors.New("give a name")
	case len(f.KeyNames) == 0 || slices.ContainsFunc(f.KeyNames, blank):
		return errors.New("give key_names, none of them blank")
	case len(f.Columns) == 0 || slices.ContainsFunc(f.Columns, blank):
		return errors.New("give columns, none of them blank")
	}
	for i, key := range f.Keys {
		if len(key) != len(f.KeyNames) || slices.ContainsFunc(key, blank) {
			return fmt.Errorf("keys[%d]: give one value for each of %s", i, strings.Join(f.KeyNames, ", "))
		}
	}
	mock.AddFeed(mockserver.Feed{Name: f.Name, DataSource: f.DataSource, KeyNames: f.KeyNames, Columns: f.Columns, Keys: f.Keys})

	for i, v := range f.Values {
		inserted, err := parseDay(v.Inserted)
		if v.Inserted != "" {
			inserted = inserted.Truncate(24 * time.Hour).Add(12 * time.Hour) // noon is the same day in the server's zone
		}
		if err == nil {
			err = mock.AddValues(mockserver.Value{Feed: f.Name, Keys: v.Key, Column: v.Column, Date: v.Date, Value: v.Value, Inserted: inserted})
		}
		if err != nil {
			return fmt.Errorf("values[%d]: %w", i, err)
		}
	}
	for i, moving := range f.Series {
		if err := moving.addTo(mock, f.Name); err != nil {
			return fmt.Errorf("series[%d]: %w", i, err)
		}
	}
	return nil
}

func blank(s string) bool {
	return strings.TrimSpace(s) == ""
}
