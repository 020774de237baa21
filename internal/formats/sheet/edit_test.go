package sheet_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/textfile"
)

func fx(key string) series.Series { return series.Series{Feed: "Fx", Kind: series.Keyed, Text: key} }

// changes reads changes such as "Fx AUD Bid,Ask". A pattern starts with ~, and a removal has no columns.
func changes(texts ...string) []series.Change {
	var all []series.Change
	for _, text := range texts {
		words := append(strings.Fields(text), "")
		one := series.Series{Feed: words[0], Kind: series.Keyed, Text: words[1]}
		if pattern, ok := strings.CutPrefix(one.Text, "~"); ok {
			one.Kind, one.Text = series.Pattern, pattern
		}
		all = append(all, series.Change{Series: one, To: series.ParseColumns(words[2])})
	}
	return all
}

func TestAnEditChangesOnlyWhatItMust(t *testing.T) {
	const noted = "feed,key,columns,note\n"
	tests := map[string]struct {
		before  string
		changes []series.Change
		after   string
	}{
		"nothing to do": {
			"Title\r\n\r\n Feed ;KEY;Column\nFx; aud ;Bid, Ask\r;;\x1a", changes("FX AUD ask,bid", "Fx ZAR"),
			"Title\r\n\r\n Feed ;KEY;Column\nFx; aud ;Bid, Ask\r;;\x1a"},
		"a change keeps note, spelling and spaces": {
			noted + "fx , aud , \"Bid, Ask\" ,\"two\r\nlines\"\r\nFx,BGN,Rate,\n", changes("Fx AUD Mid,ASK", "Fx BGN Rate,Bid"),
			noted + "fx , aud , \"Ask, Mid\" ,\"two\r\nlines\"\r\nFx,BGN,\"Rate,Bid\",\n"},
		"a removal takes every line of the series": {
			noted + "Fx,AUD,Bid,\"a\nb\"\n\nFx,BGN,Rate,\nFX,aud,Ask", changes("Fx AUD"),
			noted + "\nFx,BGN,Rate,\n"},
		"a lost column goes from its own line": {
			noted + "Fx,AUD,\"Bid,Ask\",spot\nFx,AUD,Mid,audit\n", changes("Fx AUD Bid,Ask"),
			noted + "Fx,AUD,\"Bid,Ask\",spot\n"},
		"a new column goes where one is lost": {
			noted + "Fx,AUD,Bid,spot\nFx,AUD,Mid,audit\n", changes("Fx AUD Bid,Ask"),
			noted + "Fx,AUD,Bid,spot\nFx,AUD,Ask,audit\n"},
		"the only note outlives its line": {
			noted + "Fx,AUD,Bid,\"spot, daily\"\nFx,AUD,Ask\n", changes("Fx AUD Ask"),
			noted + "Fx,AUD,Ask,\"spot, daily\"\n"},
		"a sorted sheet stays sorted": {
			noted + "Fx,BGN,Rate,\nFx,USD,Rate,\nOil,CL,Open,\n", changes("fx AUD Rate", "Fx CHF Rate", "Fx ZAR Rate", "Gas NG Open", "Coal API2 Open"),
			noted + "Coal,API2,Open,\nFx,AUD,Rate,\nFx,BGN,Rate,\nFx,CHF,Rate,\nFx,USD,Rate,\nFx,ZAR,Rate,\nGas,NG,Open,\nOil,CL,Open,\n"},
		"elsewhere a series follows its feed, and a feed the last row": {
			plainHeader + "Oil,CL,Open\nOil,BZ,Open\n\nFx,USD,Rate\nFx,BGN,Rate\n,,\n", changes("Oil AA Open", "Fx AUD Rate", "Coal API2 Open"),
			plainHeader + "Oil,CL,Open\nOil,BZ,Open\nOil,AA,Open\n\nFx,USD,Rate\nFx,BGN,Rate\nFx,AUD,Rate\nCoal,API2,Open\n,,\n"},
		"a new line has the sheet's form": {
			"sep=;\r\nowner;columns;key;feed\r\nAnna;Rate;AUD;Fx", changes("Fx HB;HU Bid,Ask", "Fx MAR26 Rate"),
			"sep=;\r\nowner;columns;key;feed\r\nAnna;Rate;AUD;Fx\r\n;Bid,Ask;\"HB;HU\";Fx\r\n;Rate;\"=\"\"MAR26\"\"\";Fx"},
		"quotes around every cell": {
			`"feed","key","pattern","columns"` + "\n" + `"Fx","AUD","","Rate"` + "\n", changes("Fx AUD Bid", "Fx BGN Rate"),
			`"feed","key","pattern","columns"` + "\n" + `"Fx","AUD","","Bid"` + "\n" + `"Fx","BGN","","Rate"` + "\n"},
		"a missing pattern column, in every header": {
			noted + "Fx,AUD,Rate,spot\n" + plainHeader + "Fx,BGN,Rate\n", changes("Fx ~C.* Rate", "Fx CHF Rate"),
			"feed,key,columns,note,pattern\nFx,AUD,Rate,spot\nfeed,key,columns,,pattern\nFx,BGN,Rate\nFx,CHF,Rate,,\nFx,,Rate,,C.*\n"},
		"a missing key column takes an empty one": {
			"feed\tpattern\tcolumns\t\t\nFx\tC.*\tRate\t\t\n", changes("Fx AUD Rate"),
			"feed\tpattern\tcolumns\tkey\t\nFx\t\tRate\tAUD\t\nFx\tC.*\tRate\t\t\n"},
		"the first row":      {"feed,key,columns", changes("Fx AUD Rate"), plainHeader + "Fx,AUD,Rate"},
		"every row replaced": {plainHeader + "Fx,AUD,Rate\n", changes("Fx AUD", "Fx BGN Rate"), plainHeader + "Fx,BGN,Rate\n"},
		"Windows-1252": {
			plainHeader + "Fx,Malm\xf6,Rate\n", changes("Fx Zu\u0308rich Rate"),
			plainHeader + "Fx,Malm\xf6,Rate\nFx,Z\xfcrich,Rate\n"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			got, err := sheet.Edit([]byte(test.before), test.changes)
			must(t, err)
			if diff := cmp.Diff(test.after, string(got)); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestAnEditThatCannotBeMadeIsAnError(t *testing.T) {
	if _, err := sheet.Edit(fixtures(t)["desk.xlsx"], changes("Fx AUD Rate")); !errors.Is(err, sheet.ErrWorkbook) {
		t.Errorf("a workbook gave %v", err)
	}
	if _, err := sheet.Edit([]byte(plainHeader+"Fx,AUD,Rate\n"), changes("Fx AUD")); !errors.Is(err, sheet.ErrNoRows) {
		t.Errorf("removing the last row gave %v", err)
	}
	if _, err := sheet.Edit([]byte(plainHeader+"Fx,AUD,Rate\nFx,BGN\n"), changes("Fx CHF Rate")); err == nil || !strings.Contains(err.Error(), `line 3: "BGN" has no columns`) {
		t.Errorf("a sheet with a wrong line gave %v", err)
	}
	padded := series.Change{Series: fx("USD "), To: series.Columns{"Rate"}}
	_, err := sheet.Edit([]byte(plainHeader+"Fx,Malm\xf6,Rate\n"), append(changes("Fx Łódź Rate", "Fx AUD Rate", "Fx Malmö Цена"), padded))
	wantUnwritable(t, err, "save the file as UTF-8", fx("Malmö"), fx("USD "), fx("Łódź"))
}

func TestAnEditedSheetHoldsTheNewRowsAndItsOtherLines(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rows := drawRows(t)
		before, err := drawText(t, drawLines(t, rows))
		if err != nil {
			t.Fatal(err)
		}
		want, untouched := rows.Set(), 0
		for _, entry := range want.Sorted() {
			switch rapid.IntRange(0, 3).Draw(t, "fate") {
			case 0:
				delete(want, entry.Series.Key())
			case 1:
				want.Put(entry.Series, slices.Concat(entry.Columns[1:], series.Columns{"Mid"}))
			default:
				untouched++
			}
		}
		for _, entry := range drawRows(t).Set().Sorted() {
			entry.Series.Text += "!"
			want.Put(entry.Series, entry.Columns)
		}

		after, err := sheet.Edit(before, series.Diff(rows.Set(), want))
		if err != nil {
			t.Fatalf("%q: %v", before, err)
		}
		got, err := sheet.Decode(after)
		if diff := series.Diff(want, got.Set()); err != nil || len(diff) > 0 {
			t.Fatalf("%q: error %v, and differences %v", after, err, diff)
		}
		// Each series has one line, so only those of the touched ones may be missing.
		old, edited := linesIn(t, before), linesIn(t, after)
		if kept, least := commonLines(old, edited), len(old)-len(rows.Set())+untouched; kept < least {
			t.Fatalf("%q became %q, which keeps %d lines in order; want %d", before, after, kept, least)
		}
	})
}

func linesIn(t *rapid.T, raw []byte) []textfile.Line {
	document, err := textfile.Open(raw)
	if err != nil {
		t.Fatal(err)
	}
	return document.Lines
}

// commonLines counts the lines of old that edited has in the same order.
func commonLines(old, edited []textfile.Line) int {
	count := 0
	for _, line := range old {
		if i := slices.Index(edited, line); i >= 0 {
			edited, count = edited[i+1:], count+1
		}
	}
	return count
}

func FuzzEdit(f *testing.F) {
	for _, raw := range fixtures(f) {
		f.Add(raw, "BGN", "Bid,Ask")
	}
	f.Add([]byte("feed,pattern,columns,note\r\nFx,C.*,Bid,\"a\r\nb\"\rFx,C.*,Ask"), "=1", "Ask")
	f.Fuzz(func(t *testing.T, raw []byte, key, columns string) {
		rows, err := sheet.Decode(raw)
		if err != nil {
			return
		}
		if same, err := sheet.Edit(raw, nil); !errors.Is(err, sheet.ErrWorkbook) && string(same) != string(raw) {
			t.Fatalf("no change gave %q, %v", same, err)
		}
		want := rows.Set()
		first, to := want.Sorted()[0].Series, series.ParseColumns(columns+",Rate")
		added := series.Series{Feed: first.Feed, Kind: series.Keyed, Text: key}
		want.Put(first, to)
		want.Put(added, to)
		edited, err := sheet.Edit(raw, []series.Change{{Series: first, To: to}, {Series: added, To: to}})
		if err != nil {
			return
		}
		if got, err := sheet.Decode(edited); err != nil || len(series.Diff(want, got.Set())) > 0 {
			t.Fatalf("%q gave %v, %v", edited, got, err)
		}
	})
}

func BenchmarkEdit500Rows(b *testing.B) {
	raw := numberedLines(500)
	var texts []string
	for i := range 10 {
		texts = append(texts, fmt.Sprintf("Fx K%06d Mid", i), fmt.Sprintf("Fx K%06d", 100+i), fmt.Sprintf("Fx N%d Mid", i))
	}
	edits := changes(texts...)
	b.ReportAllocs()
	for b.Loop() {
		_, err := sheet.Edit(raw, edits)
		must(b, err)
	}
}
