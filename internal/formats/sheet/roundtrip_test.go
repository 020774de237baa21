package sheet_test

import (
	"bytes"
	"encoding/csv"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/formats/xlsx/xlsxtest"
)

// TestMain fixes the seed of the properties. -rapid.seed overrides it, and 0 picks one at random.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	m.Run()
}

// drawRows returns rows whose keys and patterns are full of delimiters and quotes.
func drawRows(t *rapid.T) sheet.Rows {
	names := rapid.SliceOfNDistinct(rapid.StringMatching(`[A-Za-z][A-Za-z0-9]{0,6}_[a-z]`), 1, 3, strings.ToLower)
	selectors := rapid.SliceOfNDistinct(rapid.StringMatching(`[0-9A-Za-z"]([0-9a-zü ,;|"\\.*]{0,8}[0-9A-Z",;|])?`), 1, 5, strings.ToLower)
	drawSeries := func() columnsBy {
		series := columnsBy{}
		for _, selector := range selectors.Draw(t, "selectors") {
			series[selector] = strings.Join(names.Draw(t, "columns"), ",")
		}
		return series
	}
	rows := sheet.Rows{}
	for _, name := range names.Draw(t, "feeds") {
		var feed sheet.Feed
		if rapid.Bool().Draw(t, "has keys") {
			feed.Keys = drawSeries()
		}
		if feed.Keys == nil || rapid.Bool().Draw(t, "has patterns") {
			feed.Patterns = drawSeries()
		}
		rows[name] = feed
	}
	return rows
}

// linesOf writes rows as a sheet with the columns feed, key, pattern and columns.
func linesOf(rows sheet.Rows) [][]string {
	lines := [][]string{{"feed", "key", "pattern", "columns"}}
	for _, name := range slices.Sorted(maps.Keys(rows)) {
		feed := rows[name]
		for _, key := range slices.Sorted(maps.Keys(feed.Keys)) {
			lines = append(lines, []string{name, key, "", feed.Keys[key]})
		}
		for _, pattern := range slices.Sorted(maps.Keys(feed.Patterns)) {
			lines = append(lines, []string{name, "", pattern, feed.Patterns[pattern]})
		}
	}
	return lines
}

// drawLines lays rows out in some order of columns, with stray spaces and blank lines.
func drawLines(t *rapid.T, rows sheet.Rows) [][]string {
	order := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "order")
	padding := rapid.SampledFrom([]string{"", " ", "\u00a0"})
	var lines [][]string
	for _, line := range linesOf(rows) {
		var cells []string
		for _, i := range order {
			cells = append(cells, padding.Draw(t, "left")+line[i]+padding.Draw(t, "right"))
		}
		lines = append(lines, cells)
		if rapid.Bool().Draw(t, "blank line") {
			lines = append(lines, []string{"", ""})
		}
	}
	return lines
}

func drawText(t *rapid.T, lines [][]string) ([]byte, error) {
	var text bytes.Buffer
	writer := csv.NewWriter(&text)
	writer.Comma = rapid.SampledFrom([]rune(",;\t|")).Draw(t, "delimiter")
	writer.UseCRLF = rapid.Bool().Draw(t, "CRLF")
	if err := writer.WriteAll(lines); err != nil {
		return nil, err
	}
	return rapid.SampledFrom([]encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	}).Draw(t, "encoding").NewEncoder().Bytes(text.Bytes())
}

func TestRowsSurviveBeingSavedAndRead(t *testing.T) {
	rapid.Check(t, func(property *rapid.T) {
		want := drawRows(property)
		lines := drawLines(property, want)
		text, err := drawText(property, lines)
		if err != nil {
			property.Fatal(err)
		}
		workbook := savedWorkbook(t, func(file *excelize.File) {
			for i, line := range lines {
				must(t, file.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &line))
			}
		})
		for format, raw := range map[string][]byte{"text": text, "xlsx": workbook} {
			got, err := sheet.Decode(raw)
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				property.Errorf("%s: error %v, and rows differ (-want +got):\n%s", format, err, diff)
			}
		}
	})
}

// FuzzDecode also reads its input as the rows of a worksheet, since a changed
// byte in an archive seldom gets past the checksum.
func FuzzDecode(f *testing.F) {
	for _, raw := range fixtures(f) {
		f.Add(raw)
	}
	f.Add([]byte(fullHeader + "Fx,AUD,,Rate,\"\nFx,=\"01\",,\"Bid,Ask\",\"\n"))
	fx, rate := xlsxtest.Inline("Fx"), xlsxtest.Inline("Rate")
	header := xlsxtest.Row(xlsxtest.Inline("feed"), xlsxtest.Inline("key"), xlsxtest.Inline("columns"))
	f.Add([]byte(xlsxtest.Row(fx, `<c r="B2" t="s"><v>0</v></c>`, rate) + xlsxtest.Row(fx, `<c><f>A1</f><v>1.5E3</v></c>`, rate) + `<mergeCell ref="C2:D2"/>`))
	f.Fuzz(func(t *testing.T, raw []byte) {
		checkOutcome(t, raw)
		if bytes.HasPrefix(raw, []byte("<")) {
			checkOutcome(t, xlsxtest.Zip(t, xlsxtest.Parts(header+string(raw), "<si><t>AUD</t></si>")))
		}
	})
}

// checkOutcome wants a short error, or series that are complete, tidy and distinct.
func checkOutcome(t *testing.T, raw []byte) {
	t.Helper()
	rows, err := sheet.Decode(raw)
	if (err == nil) == (len(rows) == 0) {
		t.Fatalf("got %d feeds and the error %v; want exactly one of them", len(rows), err)
	}
	if err != nil && len(err.Error()) > 16<<10 {
		t.Fatalf("the error is %d bytes long", len(err.Error()))
	}
	seen := map[[3]string]bool{}
	for _, line := range linesOf(rows)[1:] {
		feed, key, pattern, columns := line[0], line[1], line[2], line[3]
		for _, value := range append(strings.Split(columns, ","), feed, key+pattern) {
			if value == "" || value != strings.TrimSpace(value) || strings.ContainsAny(value, "\r\n\t") {
				t.Errorf("the series %q holds the untidy value %q", line, value)
			}
		}
		id := [3]string{strings.ToLower(feed), strings.ToLower(key), pattern}
		if seen[id] {
			t.Errorf("the series %q is there twice", line)
		}
		seen[id] = true
	}
}
