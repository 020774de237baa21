package lenient

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/series"
)

func TestMendedLineIsTheOneThatWasWritten(t *testing.T) {
	samples := map[string][]string{
		"Type": {"insert"}, "Keys": {"AUD", "HB_NORTH,HU", "WEST,51288", "1,2,3", "Washington, DC,US"}, "KEY_NAMES": {"Currency", "City,State"},
		"COL_NAMES": {"Rate", "Open,Settlement Price"}, "NewValues": {"1.5", "1.5,2"}, "NVInsertionDT": {"2014-05-05T07:34:16"}, "PVInsertionDT": {""},
		"PUBCOL": {"Rate", "Settlement Price", "52"}, "PUBVAL": {"22.52", "-1", "1,234.5", "NaN", ""}, "PUBDATE": {"Oct 10, 2011"},
		"PUBMD": {"", "a,b"}, "MATCHPATTERN": {"", "C{1,2}"}, "Desk": {"", "Gas: US, 2"},
	}
	rapid.Check(t, func(t *rapid.T) {
		delimiter := rapid.SampledFrom([]string{",", ":", " "}).Draw(t, "delimiter")
		names := rapid.SliceOfNDistinct(rapid.SampledFrom(slices.Sorted(maps.Keys(samples))), 1, 6, rapid.ID).Draw(t, "header")
		var written []string
		for _, name := range names {
			written = append(written, rapid.SampledFrom(samples[name]).Draw(t, name))
		}
		table := LayoutOf(names, rune(delimiter[0]), series.Settings{series.NumberFormat: "#,##0.##", series.DateFormat: "MMM d, yyyy"})
		if mended, ok := table.Mend(strings.Split(strings.Join(written, delimiter), delimiter)); ok && !slices.Equal(mended, written) {
			t.Fatalf("%q became %q", written, mended)
		}
	})
}

// A mended line has the header's width, and loses nothing but blank cells at its end.
func FuzzSurplusCells(f *testing.F) {
	f.Add("Keys,PUBCOL,PUBVAL,PUBDATE", "HB_NORTH,HU,Price,22.52,2015-07-19", "###.##")
	f.Add("Type,PUBMD,PUBVAL,Keys", "insert,a,b,1,234,,", "")
	f.Fuzz(func(t *testing.T, header, line, format string) {
		names, cells := strings.Split(header, ","), strings.Split(line, ",")
		if len(cells) <= len(names) {
			return
		}
		mended, ok := LayoutOf(names, ',', series.Settings{series.NumberFormat: format, series.DateFormat: format}).Mend(cells)
		if !ok {
			return
		}
		lost, isStart := strings.CutPrefix(line, strings.Join(mended, ","))
		if len(mended) != len(names) || !isStart || strings.Trim(lost, ",") != "" {
			t.Fatalf("%q under %q became %q", line, header, mended)
		}
	})
}
