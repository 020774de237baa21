package sheet_test

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/sheet"
)

func workbookWithNumber(t *testing.T, number float64, style excelize.Style) []byte {
	t.Helper()
	return savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Sheet1", "feed,key,columns", "Fx,,Rate")
		must(t, file.SetCellFloat("Sheet1", "B2", number, -1, 64))
		id, err := file.NewStyle(&style)
		must(t, err)
		must(t, file.SetCellStyle("Sheet1", "B2", "B2", id))
	})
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
			wantRows(t, workbookWithNumber(t, 51288, excelize.Style{CustomNumFmt: &format}), rateOf(want))
		})
	}
}

func TestNumbersThatHideWhatWasTypedAreErrors(t *testing.T) {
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
			wantError(t, workbookWithNumber(t, test.number, test.style), `sheet "Sheet1", line 2: the key cell (column B) holds `+test.want)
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
		inline("1.05E+06"):                       "1.05E+06",
		inline(" A&amp;B_x000D_\n"):              "A&B",
		inline("_x005F_x0041_"):                  "_x0041_",
		`<x:c xmlns:x="main"><x:v>7</x:v></x:c>`: "7",
	} {
		t.Run(stored, func(t *testing.T) {
			wantRows(t, zipped(t, workbookParts(rowWithKey(stored), richText)), rateOf(want))
		})
	}
}

func TestCellsWithoutAUsableValueAreErrors(t *testing.T) {
	for stored, want := range map[string]string{
		`<c t="e"><f>A1</f><v>#N/A</v></c>`: `holds the error "#N/A"`,
		`<c t="d"><v>2024-01-01</v></c>`:    "holds a date",
		`<c t="str"><f>A1</f></c>`:          "formula without a saved result",
		`<c><f>A1</f><v></v></c>`:           "formula without a saved result",
		`<c><f>Z9</f><v>0</v></c>`:          "formula that gives 0",
		`<c t="str"><f>""</f><v/></c>`:      "neither a key nor a pattern",
		`<c t="s"><v>5</v></c>`:             "a text that the workbook lacks",
		`<c><v>many</v></c>`:                "a number that cannot be read",
	} {
		t.Run(stored, func(t *testing.T) { wantError(t, zipped(t, workbookParts(rowWithKey(stored), "")), want) })
	}
}

func TestTheOneSheetWithHeadersIsReadInFull(t *testing.T) {
	raw := savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Sheet1", "Read me", "feed,key")
		setLines(t, file, "Rows", "Morning run", "", ",feed,key,columns,,checked", ",Fx,AUD,Rate", "", ",Fx,BGN,Rate,,,a remark")
		must(t, file.MergeCell("Rows", "A1", "D1"))
		must(t, file.MergeCell("Rows", "D4", "E4"))
		must(t, file.MergeCell("Rows", "A5", "F5"))
		must(t, file.SetCellFormula("Rows", "F4", "TODAY()"))
		must(t, file.SetRowVisible("Rows", 6, false))
	})
	wantRows(t, raw, sheet.Rows{"Fx": {Keys: columnsBy{"AUD": "Rate", "BGN": "Rate"}}})
}

func TestAmbiguousWorkbooksAreErrors(t *testing.T) {
	tests := map[string]func(*testing.T, *excelize.File){
		"the sheet is empty": func(*testing.T, *excelize.File) {},
		`several sheets have the headers: "Sheet1", "Old"`: func(t *testing.T, file *excelize.File) {
			setLines(t, file, "Sheet1", "feed,key,columns", "Fx,AUD,Rate")
			setLines(t, file, "Old", "feed,pattern,columns", "Fx,C.*,Rate")
			must(t, file.SetSheetVisible("Old", false))
		},
		`sheet "Rows", line 1: the header has no "columns"`: func(t *testing.T, file *excelize.File) {
			setLines(t, file, "Sheet1", "Read me")
			setLines(t, file, "Rows", "feed,key", "Fx,AUD")
		},
		`line 2: "Ask" is in column D, which has no header`: func(t *testing.T, file *excelize.File) {
			setLines(t, file, "Sheet1", "feed,key,columns", "Fx,AUD,Bid,Ask")
		},
		"line 2: the cells B2:B3 are merged": func(t *testing.T, file *excelize.File) {
			setLines(t, file, "Sheet1", "feed,key,pattern,columns", "Fx,AUD,,Rate", "Fx,,C.*,Rate")
			must(t, file.MergeCell("Sheet1", "B2", "B3"))
		},
	}
	for want, fill := range tests {
		t.Run(want, func(t *testing.T) {
			wantError(t, savedWorkbook(t, func(file *excelize.File) { fill(t, file) }), want)
		})
	}
}

func TestASparseSheetIsReadToItsLastCell(t *testing.T) {
	last := `<row r="1048576">` + inline("Fx") + inline("AUD") + inline("Rate") + `<c r="XFD1048576"><v>1</v></c></row>`
	wantRows(t, zipped(t, workbookParts(last, "")), rateOf("AUD"))
}

func TestDamageNeverPassesForTheEndOfTheSheet(t *testing.T) {
	good := rowWithKey(inline("AUD"))
	cut := workbookParts(good, "")
	cut["xl/rows.xml"] = strings.TrimSuffix(cut["xl/rows.xml"], "</sheetData></worksheet>")
	missing := workbookParts(good, "")
	delete(missing, "xl/strings.xml")
	twice := workbookParts(good, "")
	twice["XL/Rows.xml"] = twice["xl/rows.xml"]
	whole := zipped(t, workbookParts(good, ""))

	for name, raw := range map[string][]byte{
		"cut archive":    whole[:len(whole)/2],
		"cut sheet":      zipped(t, cut),
		"missing part":   zipped(t, missing),
		"part twice":     zipped(t, twice),
		"syntax error":   zipped(t, workbookParts(good+rowWithKey(inline("A&B")), "")),
		"row twice":      zipped(t, workbookParts(good+`<row r="2"/>`, "")),
		"row too far":    zipped(t, workbookParts(good+`<row r="1048577"/>`, "")),
		"cell twice":     zipped(t, workbookParts(good+`<row><c r="A3"/><c r="A3"/></row>`, "")),
		"endless value":  zipped(t, workbookParts(rowWithKey(inline(strings.Repeat("x", 2<<20))), "")),
		"endless tag":    zipped(t, workbookParts(good+"<a"+strings.Repeat(` b=""`, 300)+"/>", "")),
		"endless nested": zipped(t, workbookParts(good+strings.Repeat("<a>", 100)+strings.Repeat("</a>", 100), "")),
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

func TestARepeatedTextCountsTowardsTheSizeLimitEachTime(t *testing.T) {
	rows := strings.Repeat(rowWithKey(`<c t="s"><v>0</v></c>`), 200)
	wantError(t, zipped(t, workbookParts(rows, "<si><t>"+strings.Repeat("x", 512<<10)+"</t></si>")), "limit of 64 MiB")
}
