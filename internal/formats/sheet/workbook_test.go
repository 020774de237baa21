package sheet_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"path"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/formats/xlsx/xlsxtest"
)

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

func TestACellsFaultIsAnErrorWithItsPlace(t *testing.T) {
	wantError(t, savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Sheet1", "feed,key,columns", "Fx,,Rate")
		must(t, file.SetCellValue("Sheet1", "B2", time.Date(2026, 3, 26, 0, 0, 0, 0, time.UTC)))
	}), `sheet "Sheet1", line 2: the key cell (column B) holds a date or a time`)
}

func TestADamagedTabFailsTheWorkbook(t *testing.T) {
	filler := strings.Repeat("\nFx,AUD,Rate", 1500)
	for name, test := range map[string]struct{ rows, other, part string }{
		"above the header": {rows: "A title", part: "sheet1.xml"},
		"below the header": {rows: "feed,key,columns" + filler, part: "sheet1.xml"},
		"in the other tab": {rows: "feed,key,columns" + filler, other: strings.Repeat("text\n", 200), part: "sheet2.xml"},
	} {
		t.Run(name, func(t *testing.T) {
			wantError(t, withPartCut(t, test.part, savedWorkbook(t, func(file *excelize.File) {
				setLines(t, file, "Sheet1", strings.Split(test.rows, "\n")...)
				setLines(t, file, "Other", strings.Split(test.other, "\n")...)
			})), "the workbook cannot be read")
		})
	}
}

// withPartCut takes the last tag off one part of a workbook.
func withPartCut(t *testing.T, part string, raw []byte) []byte {
	t.Helper()
	reader, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	must(t, err)
	var cut bytes.Buffer
	writer := zip.NewWriter(&cut)
	for _, file := range reader.File {
		content, err := fs.ReadFile(reader, file.Name)
		must(t, err)
		if path.Base(file.Name) == part {
			content = content[:bytes.LastIndexByte(content, '<')]
		}
		w, err := writer.Create(file.Name)
		must(t, err)
		_, err = w.Write(content)
		must(t, err)
	}
	must(t, writer.Close())
	return cut.Bytes()
}

func TestARepeatedTextCountsTowardsTheSizeLimitEachTime(t *testing.T) {
	header := xlsxtest.Row(xlsxtest.Inline("feed"), xlsxtest.Inline("key"), xlsxtest.Inline("columns"))
	rows := strings.Repeat(xlsxtest.Row(xlsxtest.Inline("Fx"), `<c t="s"><v>0</v></c>`, xlsxtest.Inline("Rate")), 200)
	wantError(t, xlsxtest.Zip(t, xlsxtest.Parts(header+rows, "<si><t>"+strings.Repeat("x", 512<<10)+"</t></si>")), "limit of 64 MiB")
}
