package xlsx_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/formats/xlsx/xlsxtest"
)

func workbookWithNumber(t *testing.T, number float64, style excelize.Style) []byte {
	t.Helper()
	file := excelize.NewFile()
	must(t, file.SetCellFloat("Sheet1", "B2", number, -1, 64))
	id, err := file.NewStyle(&style)
	must(t, err)
	must(t, file.SetCellStyle("Sheet1", "B2", "B2", id))
	saved, err := file.WriteToBuffer()
	must(t, errors.Join(err, file.Close()))
	return saved.Bytes()
}

func TestNumberFormatsAddOnlyLeadingZeros(t *testing.T) {
	for format, want := range map[string]string{
		"General":                "51288",
		"@":                      "51288",
		"#,##0":                  "51288",
		"0.00":                   "51288",
		"0.00E+00":               "51288",
		`[Red]#,##0 "days"`:      "51288",
		`[$USD-409]\ #,##0.00_)`: "51288",
		"000":                    "51288",
		"0000000":                "0051288",
		"[Blue]0000000_ ;-0":     "0051288",
	} {
		t.Run(format, func(t *testing.T) {
			wantText(t, workbookWithNumber(t, 51288, excelize.Style{CustomNumFmt: &format}), want)
		})
	}
}

func TestNumbersThatHideWhatWasTypedHaveAFault(t *testing.T) {
	tests := map[string]struct {
		number float64
		style  excelize.Style
		want   string
	}{
		"built-in date":   {45292, excelize.Style{NumFmt: 17}, "a date or a time"},
		"custom date":     {45292, excelize.Style{CustomNumFmt: new("[$-409]mmm\\-yy")}, "a date or a time"},
		"elapsed time":    {1.5, excelize.Style{CustomNumFmt: new("[h]")}, "a date or a time"},
		"percentage":      {0.035, excelize.Style{NumFmt: 10}, "a percentage or a fraction"},
		"fraction":        {0.5, excelize.Style{CustomNumFmt: new("# ?/8")}, "a percentage or a fraction"},
		"sixteen digits":  {1234567890123450, excelize.Style{}, "a number of more than 15 digits"},
		"padded in parts": {51288, excelize.Style{CustomNumFmt: new("000-0000")}, "a number that its format shows with leading zeros"},
		"padded, rounded": {1.5, excelize.Style{CustomNumFmt: new("000")}, "a number that its format shows with leading zeros"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			wantFault(t, workbookWithNumber(t, test.number, test.style), "holds "+test.want)
		})
	}
}

func TestStoredCellsBecomeText(t *testing.T) {
	const richText = `<si><r><t>AU</t></r> <r><rPr><b/></rPr><t>D</t></r><rPh><t>aid</t></rPh></si>`
	for stored, want := range map[string]string{
		`<c><v>1.047909E6</v></c>`:               "1047909",
		`<c t="n"><v>1047909.0</v></c>`:          "1047909",
		`<c><v>999999999999999</v></c>`:          "999999999999999",
		`<c><v>0.30000000000000004</v></c>`:      "0.3",
		`<c t="b"><v>1</v></c>`:                  "TRUE",
		`<c t="s"><v>0</v></c>`:                  "AUD",
		`<c t="str"><f>A1</f><v>00123</v></c>`:   "00123",
		`<c><f>1+1</f><v>2</v></c>`:              "2",
		xlsxtest.Inline("1.05E+06"):              "1.05E+06",
		xlsxtest.Inline(" A&amp;B_x000D_\n"):     "A&B",
		xlsxtest.Inline("_x005F_x0041_"):         "_x0041_",
		`<x:c xmlns:x="main"><x:v>7</x:v></x:c>`: "7",
	} {
		t.Run(stored, func(t *testing.T) {
			wantText(t, xlsxtest.Zip(t, xlsxtest.Parts(xlsxtest.Row(stored), richText)), want)
		})
	}
}

func TestCellsWithoutAUsableValueHaveAFault(t *testing.T) {
	for stored, want := range map[string]string{
		`<c t="e"><f>A1</f><v>#N/A</v></c>`: `holds the error "#N/A"`,
		`<c t="d"><v>2024-01-01</v></c>`:    "holds a date",
		`<c t="str"><f>A1</f></c>`:          "formula without a saved result",
		`<c><f>A1</f><v></v></c>`:           "formula without a saved result",
		`<c><f>Z9</f><v>0</v></c>`:          "formula that gives 0",
		`<c t="s"><v>5</v></c>`:             "a text that the workbook lacks",
		`<c><v>many</v></c>`:                "a number that cannot be read",
	} {
		t.Run(stored, func(t *testing.T) { wantFault(t, xlsxtest.Zip(t, xlsxtest.Parts(xlsxtest.Row(stored), "")), want) })
	}
}

func TestASparseSheetIsReadToItsLastCell(t *testing.T) {
	last, err := lastLine(xlsxtest.Zip(t, xlsxtest.Parts(`<row r="1048576"><c t="str"><f>""</f><v/></c>`+xlsxtest.Inline("Fx")+`<c r="XFD1048576"><v>1</v></c></row>`, "")))
	must(t, err)
	want := xlsx.Line{Number: 1048576, Cells: []xlsx.Cell{{Column: 2, Text: "Fx", IsText: true}, {Column: 16384, Text: "1"}}}
	if diff := cmp.Diff(want, last); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestDamageNeverPassesForTheEndOfTheSheet(t *testing.T) {
	good := xlsxtest.Row(xlsxtest.Inline("AUD"))
	cut := xlsxtest.Parts(good, "")
	cut["xl/rows.xml"] = strings.TrimSuffix(cut["xl/rows.xml"], "</sheetData></worksheet>")
	missing := xlsxtest.Parts(good, "")
	delete(missing, "xl/strings.xml")
	twice := xlsxtest.Parts(good, "")
	twice["XL/Rows.xml"] = twice["xl/rows.xml"]
	whole := xlsxtest.Zip(t, xlsxtest.Parts(good, ""))

	for name, raw := range map[string][]byte{
		"cut archive":    whole[:len(whole)/2],
		"cut sheet":      xlsxtest.Zip(t, cut),
		"missing part":   xlsxtest.Zip(t, missing),
		"part twice":     xlsxtest.Zip(t, twice),
		"syntax error":   xlsxtest.Zip(t, xlsxtest.Parts(good+xlsxtest.Row(xlsxtest.Inline("A&B")), "")),
		"row twice":      xlsxtest.Zip(t, xlsxtest.Parts(good+`<row r="1"/>`, "")),
		"row too far":    xlsxtest.Zip(t, xlsxtest.Parts(good+`<row r="1048577"/>`, "")),
		"cell twice":     xlsxtest.Zip(t, xlsxtest.Parts(good+`<row><c r="A3"/><c r="A3"/></row>`, "")),
		"endless value":  xlsxtest.Zip(t, xlsxtest.Parts(xlsxtest.Row(xlsxtest.Inline(strings.Repeat("x", 2<<20))), "")),
		"endless tag":    xlsxtest.Zip(t, xlsxtest.Parts(good+"<a"+strings.Repeat(` b=""`, 300)+"/>", "")),
		"endless nested": xlsxtest.Zip(t, xlsxtest.Parts(good+strings.Repeat("<a>", 100)+strings.Repeat("</a>", 100), "")),
	} {
		t.Run(name, func(t *testing.T) { wantError(t, raw, "the workbook cannot be read") })
	}
}

func TestUnzippedLimitCountsAllParts(t *testing.T) {
	var raw bytes.Buffer
	writer := zip.NewWriter(&raw)
	for _, name := range []string{"a.xml", "b.xml"} {
		_, err := writer.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: 128<<20 + 1})
		must(t, err)
	}
	must(t, writer.Close())
	wantError(t, raw.Bytes(), "limit of 256 MiB when unzipped")
}
