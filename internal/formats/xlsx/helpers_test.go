package xlsx_test

import (
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/formats/xlsx"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// lastLine reads the first tab to its end.
func lastLine(raw []byte) (xlsx.Line, error) {
	workbook, err := xlsx.Open(raw)
	if err != nil {
		return xlsx.Line{}, err
	}
	var last xlsx.Line
	reader := workbook.Read(workbook.Tabs[0])
	for line, ok := reader.Next(); ok; line, ok = reader.Next() {
		last = xlsx.Line{Number: line.Number, Cells: slices.Clone(line.Cells)}
	}
	return last, reader.Err()
}

func onlyCell(t *testing.T, raw []byte) xlsx.Cell {
	t.Helper()
	line, err := lastLine(raw)
	if err != nil || len(line.Cells) != 1 {
		t.Fatalf("got %+v and the error %v; want one cell", line, err)
	}
	return line.Cells[0]
}

func wantText(t *testing.T, raw []byte, want string) {
	t.Helper()
	if got := onlyCell(t, raw); got.Text != want || got.Fault != "" {
		t.Errorf("got %+v, want %q", got, want)
	}
}

func wantFault(t *testing.T, raw []byte, want string) {
	t.Helper()
	if got := onlyCell(t, raw); !strings.Contains(got.Fault, want) {
		t.Errorf("got %+v, want a fault with %q", got, want)
	}
}

func wantError(t *testing.T, raw []byte, want string) {
	t.Helper()
	if _, err := lastLine(raw); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}
