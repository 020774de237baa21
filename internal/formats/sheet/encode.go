package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

const newHeader = "feed,key,pattern,columns\n"

var newStyle = style{delimiter: ',', layout: layout{1, 2, 3, 4}, width: int(fieldCount)}

// ErrNoRows refuses to write a sheet without rows, which Decode would not read.
var ErrNoRows = errors.New("there are no rows, and a sheet must have at least one")

// UnwritableError names the series that a sheet would not give back as they are.
type UnwritableError struct {
	Series []series.Series // sorted
	causes []string
}

func (e *UnwritableError) Error() string {
	lines := slices.Clone(e.causes[:min(len(e.causes), maxProblems)])
	if more := len(e.causes) - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("%d more series cannot be written either", more))
	}
	return strings.Join(lines, "\n")
}

func (e *UnwritableError) add(one series.Series, cause string) {
	e.Series = append(e.Series, one)
	e.causes = append(e.causes, fmt.Sprintf("the %s %s of the feed %s cannot be written to the sheet: %s", fieldOf(one.Kind), celltext.Quote(one.Text), celltext.Quote(one.Feed), cause))
}

// Encode returns a CSV file in UTF-8 that Decode reads as the same series, with
// a line for each, in order. Text that a spreadsheet would run or retype is
// written as ="…". The error may be ErrNoRows or an *UnwritableError.
func Encode(rows Rows) ([]byte, error) {
	entries := slices.SortedFunc(rows.entries, func(a, b series.Entry) int { return a.Series.Compare(b.Series) })
	if len(entries) == 0 {
		return nil, ErrNoRows
	}

	var unwritable UnwritableError
	want := make(series.Set, len(entries))
	raw := []byte(newHeader)
	for _, e := range entries {
		key, line := e.Series.Key(), newStyle.line(e)
		if first, ok := want[key]; ok {
			unwritable.add(e.Series, fmt.Sprintf("it is another spelling of %s in %s, and the two would merge; keep one of them", celltext.Quote(first.Series.Text), celltext.Quote(first.Series.Feed)))
		} else if cause := newStyle.misreading(line, e); cause != "" {
			unwritable.add(e.Series, cause)
		}
		want[key] = e
		raw = append(append(raw, line...), '\n')
	}
	if len(unwritable.Series) > 0 {
		return nil, &unwritable
	}
	// Without the mark, Excel reads the file in a legacy code page.
	if utf8.RuneCount(raw) < len(raw) {
		raw = append([]byte("\uFEFF"), raw...)
	}
	return verified(raw, want)
}

// misreading says why a line would not be read as the entry that it was written for, or returns "".
func (s style) misreading(line string, want series.Entry) string {
	if len(want.Columns) == 0 {
		return "it has no columns"
	}
	r, _ := newScanner(line, s.delimiter).next()
	got, err := parseEntry(r, s.layout)
	switch {
	case err == nil && got.Key() == want.Series.Key() && series.ParseColumns(got.columns).Equal(want.Columns) && !layoutOf(r).isComplete():
		return ""
	case strings.ContainsFunc(want.Series.Feed+want.Series.Text+want.Columns.String(), isBreak):
		return "a sheet's cells cannot hold a line break, a tab or a control character"
	case err != nil || layoutOf(r).isComplete():
		return "its line would not be read as a row"
	}
	return "a sheet drops the spaces around a value, and the invisible characters and no-break spaces within one"
}

// verified returns raw if it holds exactly the series that were meant.
func verified(raw []byte, want series.Set) ([]byte, error) {
	got, err := Decode(raw)
	if err != nil {
		return nil, fmt.Errorf("the new sheet would not be readable: %w", err)
	}
	if changes := series.Diff(want, got.Set()); len(changes) > 0 {
		return nil, fmt.Errorf("the new sheet would not give back the same rows, starting with %s", changes[0].Series)
	}
	return raw, nil
}
