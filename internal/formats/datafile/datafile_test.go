package datafile

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

const plain = "# Feed: user_weather\nDef:City*,State*,Date,HighTemp,LowTemp\n" +
	"Zürich,ZH,2013-07-27T17:00-0500,,71.543\n\"Washington, DC\",US,2013-07-28,100.0,NaN\n"

func TestFileSavedAnotherWayHasTheSamePlainForm(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(plain)
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"plain":          plain,
		"BOM and CRLF":   "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"UTF-16":         utf16,
		"blank lines":    "\n" + strings.TrimSuffix(strings.ReplaceAll(plain, "\n", "\n \n,,,,\n"), "\n"),
		"padded columns": strings.ReplaceAll(plain, "\n", ",,\n"),
		"semicolons": "sep=;\n# Feed: user_weather;;;;\nDef:City*;State*;Date;HighTemp;LowTemp\n" +
			"Zürich;ZH;2013-07-27T17:00-0500;;71.543\nWashington, DC;US;2013-07-28;100.0;NaN\n",
		"tabs and quotes": "\"# Feed: user_weather\"\t\"\"\n\"Def:City*\"\t\"State*\"\t\"Date\"\t\"HighTemp\"\t\"LowTemp\"\n" +
			"Zürich\tZH\t2013-07-27T17:00-0500\t\t71.543\n\"Washington, DC\"\tUS\t2013-07-28\t100.0\tNaN\n",
		"typed": " # Feed: user_weather\ndef :City *,State*,Date ,HighTemp,LowTemp\n" +
			"Zürich\u00a0, ZH, 2013-07-27 17:00-0500, , 71.543\n \"Washington, DC\", \"US\" ,2013/07/28,100.0,NaN ",
	} {
		got, err := Parse([]byte(text), AnyKind)
		if diff := cmp.Diff(File{Kind: CDF, Text: plain, Blanks: 1}, got); err != nil || diff != "" {
			t.Errorf("%s: %v (-want +got):\n%s", name, err, diff)
		}
	}
}

func TestPlainFilesStayAsTheyAre(t *testing.T) {
	for text, kind := range map[string]Kind{
		"Def:city*, state*, Date, Hightemp, Lowtemp\nAustin,TX,2013-07-27T17:00-0500,,71.543\n": CDF,
		"Def:DateTime,ID*,Price,Flag\n2014-02-02,00123,-1.5E-3,closed early\n":                  CDF,
		"Def:Grade*,Note\n\"#2 Oil\",\"1,5 \"\"inch\"\"\"\n":                                    CMF,
	} {
		if got, err := Parse([]byte(text), AnyKind); err != nil || got.Text != text || got.Kind != kind {
			t.Errorf("%q gave %+v, %v", text, got, err)
		}
	}
}

func TestLegacyCodePageIsAGuess(t *testing.T) {
	got, err := Parse([]byte(strings.Replace(plain, "ü", "\xfc", 1)), CDF)
	if err != nil || got.Text != plain || got.Guess != "Zürich,ZH,2013-07-27T17:00-0500,,71.543" {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestWhatIsWrongIsNamedWithItsLine(t *testing.T) {
	const def = "Def:ID*,Date,Price\n"
	for _, c := range []struct {
		text string
		kind Kind
		want string
	}{
		{"", AnyKind, "no Def: line"},
		{def, AnyKind, "no data below its Def: line: add"},
		{"Prices\n" + def, AnyKind, "line 1: it is neither a comment nor the Def: line"},
		{"Def:ID,Date,Price\n", AnyKind, "line 1: the Def: line marks no key"},
		{"Def:ID*,Date\n", AnyKind, "names no column"},
		{"Def:ID*,,Price\n", AnyKind, "cell 2 of the Def: line has no name"},
		{"Def:ID*,Price,price\n", AnyKind, `has "price" twice`},
		{"Def:ID*,Date;Price\n", AnyKind, `"Date;Price" is not one name`},
		{"Def:ID*;Date,Price\n", AnyKind, "use one delimiter in the whole file"},
		{"Def:ID*,Price\n", CDF, "a .cdf file needs a Date"},
		{def, CMF, "a .cmf file has no Date"},
		{def + def, CDF, "line 2: it is a second Def: line: give each its own file, and set partial = true if"},
		{def + "\r\n# note\r\nA,2020-01-01\r\n", CDF, "line 4: it has 2 cells, but the Def: line names 3"},
		{def + "A,2020-01-01,1,\n", CDF, "line 2: it has 4 cells"},
		{"Def:ID*;Date;Price\nA\n", CDF, "it has 1 cell, but the Def: line names 3: keep the delimiter of a blank cell"},
		{def + ",2020-01-01,1\n", CDF, "the key ID is blank"},
		{def + "1.04791E+06,2020-01-01,1\n", CDF, "a spreadsheet has shortened"},
		{def + "A,01/02/2020,1\n", CDF, `"01/02/2020" is no ISO 8601 date`},
		{def + "\"A,2020-01-01,1\n", CDF, "its quotes do not pair up"},
		{def + "A,2020-01-01,\"1,5\"\n", CDF, `"1,5" is no plain number`},
		{def + "A,2020-01-01,(15)\nA,2020-01-02,#N/A\nA,2020-01-03,5%\nA,2020-01-04,１５\n", CDF, `"(15)" is no plain number: write Price as in "-1234.5", or as NaN (and 3 more)`},
		{def + strings.Repeat(",a", maxLineSize), CDF, "1 MiB for a line"},
	} {
		if _, err := Parse([]byte(c.text), c.kind); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q gave %v, want %q", c.text, err, c.want)
		}
	}
}

func TestFilePastTheLimitIsRefused(t *testing.T) {
	if _, err := Parse(make([]byte, MaxSize+1), CDF); !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "whole lines") {
		t.Errorf("got %v, want the limit, and to split by whole lines", err)
	}
}

func TestCellsSurviveAnyDelimiter(t *testing.T) {
	cell := rapid.StringMatching(`[a-cü#"][a-c ,;|"#]{0,6}[a-c"]`)
	rapid.Check(t, func(t *rapid.T) {
		delimiter := rapid.SampledFrom([]string{",", ";", "|", "\t"}).Draw(t, "delimiter")
		text, want := "Def:ID*"+delimiter+"Note\r\n", "Def:ID*,Note\n"
		for range rapid.IntRange(1, 5).Draw(t, "lines") {
			cells := []string{cell.Draw(t, "key"), cell.Draw(t, "note")}
			quote := func(i int) string { return `"` + strings.ReplaceAll(cells[i], `"`, `""`) + `"` }
			text += quote(0) + delimiter + quote(1) + "\r\n"
			want += joinCells(cells) + "\n"
		}
		if got, err := Parse([]byte(text), CMF); err != nil || got.Text != want {
			t.Fatalf("%q gave %q, %v; want %q", text, got.Text, err, want)
		}
	})
}

func FuzzPlainFormIsItsOwn(f *testing.F) {
	f.Add([]byte(plain))
	f.Add([]byte("\uFEFFsep=;\r\n\"# a; b\";;\r\nDef:ID*; Note;\r\n\"#1\";a,\"b\";\r\n"))
	f.Add([]byte("Def:Date\tID*\tPrice\n2020/01/01 10:00\tZ\xfc\t\n"))
	f.Add([]byte(products + "#2 Oil,2026-03-02,\n26-Mar,2026-03-02,1\n"))
	f.Fuzz(func(t *testing.T, raw []byte) {
		file, err := Parse(raw, AnyKind)
		if err != nil {
			return
		}
		file.Guess = ""
		again, err := Parse([]byte(file.Text), file.Kind)
		again.Doubts = file.Doubts // they give the lines of the file as it was
		if err != nil || !cmp.Equal(again, file) {
			t.Fatalf("%q gave %#v, and that gave %#v, %v", raw, file, again, err)
		}
	})
}
