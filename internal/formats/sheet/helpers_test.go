package sheet_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/sheet"
)

type columnsBy = map[string]string

func rateOf(key string) sheet.Rows {
	return sheet.Rows{"Fx": {Keys: columnsBy{key: "Rate"}}}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantRows(t *testing.T, raw []byte, want sheet.Rows) {
	t.Helper()
	got, err := sheet.Decode(raw)
	must(t, err)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("rows differ (-want +got):\n%s", diff)
	}
}

func wantError(t *testing.T, raw []byte, want string) {
	t.Helper()
	rows, err := sheet.Decode(raw)
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %d feeds and the error %v; want an error with %q", len(rows), err, want)
	}
}

// fixtures returns the files in testdata by name. They all hold the same rows.
func fixtures(t testing.TB) map[string][]byte {
	t.Helper()
	paths, err := filepath.Glob("testdata/desk*")
	must(t, err)
	if len(paths) == 0 {
		t.Fatal("testdata holds no sheets")
	}
	files := map[string][]byte{}
	for _, path := range paths {
		files[filepath.Base(path)], err = os.ReadFile(path)
		must(t, err)
	}
	return files
}

// numberedLines returns a CSV file of that many series.
func numberedLines(count int) []byte {
	text := []byte("feed,key,columns\n")
	for i := range count {
		text = fmt.Appendf(text, "Fx,K%06d,\"Bid,Ask\"\n", i)
	}
	return text
}

// savedWorkbook returns a workbook whose first sheet is "Sheet1", as a library other than the reader writes it.
func savedWorkbook(t testing.TB, fill func(*excelize.File)) []byte {
	t.Helper()
	file := excelize.NewFile()
	fill(file)
	saved, err := file.WriteToBuffer()
	must(t, err)
	must(t, file.Close())
	return saved.Bytes()
}

// setLines writes lines of comma-separated cells from the top of a sheet.
func setLines(t testing.TB, file *excelize.File, name string, lines ...string) {
	t.Helper()
	_, err := file.NewSheet(name)
	must(t, err)
	for i, line := range lines {
		cells := strings.Split(line, ",")
		must(t, file.SetSheetRow(name, fmt.Sprint("A", i+1), &cells))
	}
}
