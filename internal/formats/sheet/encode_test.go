package sheet_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/series"
)

func TestEncodeWritesSortedLinesInWhichTextStaysText(t *testing.T) {
	got, err := sheet.Encode(sheet.Rows{
		"Gas": {Keys: columnsBy{"=1+1": "Open", "@CL9Z": "Open", "+5": "Open", "-A": "Open", "00123": "Open", "1E5": "Open", "MAR26": "-1,Open"}},
		"Fx":  {Keys: columnsBy{"USD": "Bid, Ask", "HB;HU": "Rate", `2" pipe`: "Rate", "1047909": "Rate"}, Patterns: columnsBy{"C.*": "Rate"}},
	})
	must(t, err)
	const want = `feed,key,pattern,columns
Fx,1047909,,Rate
Fx,"2"" pipe",,Rate
Fx,HB;HU,,Rate
Fx,USD,,"Bid,Ask"
Fx,,C.*,Rate
Gas,"=""+5""",,Open
Gas,"=""-A""",,Open
Gas,"=""00123""",,Open
Gas,"=""1E5""",,Open
Gas,"=""=1+1""",,Open
Gas,"=""@CL9Z""",,Open
Gas,"=""MAR26""",,"=""-1,Open"""
`
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestEncodeMarksTextThatIsNotASCII(t *testing.T) {
	got, err := sheet.Encode(rateOf("Zürich"))
	if want := "\uFEFFfeed,key,pattern,columns\nFx,Zürich,,Rate\n"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestEncodeRefusesNoRows(t *testing.T) {
	for _, rows := range []sheet.Rows{nil, {"Fx": {Keys: columnsBy{}}}} {
		if _, err := sheet.Encode(rows); !errors.Is(err, sheet.ErrNoRows) {
			t.Errorf("%v gave %v", rows, err)
		}
	}
}

func wantUnwritable(t *testing.T, err error, cause string, want ...series.Series) {
	t.Helper()
	unwritable, ok := errors.AsType[*sheet.UnwritableError](err)
	if !ok || !cmp.Equal(want, unwritable.Series) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v; want an error with %q for %v", err, cause, want)
	}
}

func TestEncodeNamesTheSeriesThatWouldNotComeBack(t *testing.T) {
	for _, test := range []struct{ key, columns, cause string }{
		{"USD ", "Rate", "drops the spaces"},
		{"New\u00a0York", "Rate", "no-break spaces"},
		{"U\nSD", "Rate", "a line break"},
		{"", "Rate", "would not be read as a row"},
		{"aud", "Bid", `another spelling of "AUD"`},
		{"USD", " , ", "no columns"},
	} {
		_, err := sheet.Encode(sheet.Rows{"Fx": {Keys: columnsBy{"AUD": "Rate", test.key: test.columns}}})
		wantUnwritable(t, err, test.cause, fx(test.key))
	}
}

func TestEncodedRowsComeBackAndStartNoFormula(t *testing.T) {
	awkward := rapid.SampledFrom([]string{"=A1", `="x"`, "@x", "+", "-1", "'007", "26-Mar", "1.05E+06", "#N/A", "2026-03-01", "TRUE", `"`})
	rapid.Check(t, func(t *rapid.T) {
		want := drawRows(t)
		want["Odd"] = sheet.Feed{Keys: columnsBy{awkward.Draw(t, "key"): "Rate"}, Patterns: columnsBy{awkward.Draw(t, "pattern"): "Rate"}}
		raw, err := sheet.Encode(want)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := sheet.Decode(raw); err != nil || !cmp.Equal(want, got) {
			t.Fatalf("%q gave %v, %v", raw, got, err)
		}
		lines, err := csv.NewReader(bytes.NewReader(raw)).ReadAll()
		if err != nil {
			t.Fatalf("%q is not strict CSV: %v", raw, err)
		}
		for _, line := range lines {
			for _, cell := range line {
				inner, isLiteral := strings.CutPrefix(cell, `="`)
				isLiteral = isLiteral && !strings.Contains(strings.ReplaceAll(strings.TrimSuffix(inner, `"`), `""`, ""), `"`)
				if strings.IndexAny(cell, "=+-@") == 0 && !isLiteral {
					t.Fatalf("a spreadsheet would run %q", cell)
				}
			}
		}
	})
}

func BenchmarkEncode500Rows(b *testing.B) {
	rows, err := sheet.Decode(numberedLines(500))
	must(b, err)
	b.ReportAllocs()
	for b.Loop() {
		_, err := sheet.Encode(rows)
		must(b, err)
	}
}
