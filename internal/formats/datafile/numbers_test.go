package datafile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// column returns a file with one column of values, whose first is on line 2.
func column(name string, values ...string) string {
	text := "Def:Product*;Date;" + name + "\n"
	for i, value := range values {
		text += fmt.Sprintf("P%d;2026-03-02;%s\n", i, value)
	}
	return text
}

func TestTextInAColumnOfNumbersIsADoubt(t *testing.T) {
	for _, text := range []string{
		"n/a", "N/A", "NA", "n.a.", "-", "--", "–", "—", "?", ".", "null", "None", "nan", "inf", "TBD", "closed", "no trade", "TRUE",
		"2.41 USD", "EUR 2.41", "<0.5", "2.41*", "2.4l", "12k", "0x1F",
	} {
		got, err := Parse([]byte(column("Price", "2.41", text, "", "NaN")), AnyKind)
		want := StrayTexts{Count: 1, First: []StrayText{{Line: 3, Column: "Price", Text: text}}}
		if diff := cmp.Diff(want, got.StrayTexts); err != nil || diff != "" {
			t.Errorf("%q: error %v, (-want +got):\n%s", text, err, diff)
		}
	}
}

func TestWhatIsSurelyABrokenNumberIsAnError(t *testing.T) {
	for _, text := range []string{"#N/A", "#DIV/0!", "#WERT!", "2,41", "1,234.5", "1 234", "5%", "$2.41", "(2.41)", "−2.41"} {
		if _, err := Parse([]byte(column("Price", "2.41", text)), AnyKind); err == nil || !strings.Contains(err.Error(), fmt.Sprintf("line 3: %q is no plain number", text)) {
			t.Errorf("%q gave %v", text, err)
		}
	}
}

func TestAColumnIsJudgedByAllOfItsCells(t *testing.T) {
	for name, test := range map[string]struct {
		text string
		want int
	}{
		"a lone stand-in":          {column("Price", "n/a"), 1},
		"mostly stand-ins":         {column("Price", "-", "-", "-", "2.41"), 3},
		"a word that is repeated":  {column("Price", "closed", "Closed", "closed", "2.41", "2.38"), 3},
		"a number that is":         {column("Volume", "0", "0", "0", "late", "lost"), 2},
		"units throughout":         {column("Price", "2.41 USD", "2.38 USD"), 2},
		"numbers under a name":     {column("UnitPrice", "2.41", "2.38", "n/a"), 1},
		"a word within a name":     {column("OperatingMW", "410", "n/a"), 1},
		"a word that starts one":   {column("Unit_Cost", "n/a", "n/a", "2.41"), 2},
		"a numbered comment":       {column("Comments 2", "n/a"), 0},
		"one price among words":    {column("Price", "n/a", "closed", "holiday", "2.41"), 3},
		"plain numbers":            {column("Price", "1", "-.5", "+2.", "1E-3", "NaN", ""), 0},
		"words":                    {column("Sky", "clear", "rain", "n/a", "-"), 0},
		"words and a stray number": {column("Sky", "clear", "clear", "rain", "0"), 0},
		"codes":                    {column("Period", "2026Q1", "2026Q2", "1A"), 0},
		"no comments":              {column("Comment", "n/a", "-", "none"), 0},
		"grades":                   {column("Grade", "A", "1"), 0},
		"metadata":                 {"Def:Product*,LotSize\nA,100\nB,200\nC,n/a\n", 0},
	} {
		if got, err := Parse([]byte(test.text), AnyKind); err != nil || got.StrayTexts.Count != test.want {
			t.Errorf("%s: got %+v and the error %v, want %d", name, got.StrayTexts, err, test.want)
		}
	}
}

func TestStrayTextsComeInOrderAndNameTheirFile(t *testing.T) {
	got, err := load(t, "all.zip", zipOf(t, map[string]string{
		"a.cdf": "Def:Product*,Date,Bid,Sky,Ask\nA,2026-03-02,1,clear,-\n# checked\nB,2026-03-02,n/a,rain,2\n",
		"b.cdf": column("Price", slices.Repeat([]string{"?"}, 20)...),
	}))
	if err != nil || got.StrayTexts.Count != 22 || len(got.StrayTexts.First) != 10 {
		t.Fatalf("got %+v, %v", got.StrayTexts, err)
	}
	want := []StrayText{{"a.cdf", 2, "Ask", "-"}, {"a.cdf", 4, "Bid", "n/a"}, {"b.cdf", 2, "Price", "?"}}
	if diff := cmp.Diff(want, got.StrayTexts.First[:3]); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
