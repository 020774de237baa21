package sheet_test

import (
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// inBothForms returns lines as a CSV file and as a workbook.
func inBothForms(t *testing.T, lines string) [][]byte {
	t.Helper()
	return [][]byte{[]byte(lines), workbookOf(t, lines)}
}

func workbookOf(t *testing.T, lines string) []byte {
	t.Helper()
	return savedWorkbook(t, func(file *excelize.File) { setLines(t, file, "Sheet1", strings.Split(lines, "\n")...) })
}

func TestABlockOfRowsBesideTheTableIsAnError(t *testing.T) {
	for name, test := range map[string]struct{ lines, want string }{
		"on the left":       {",,,,feed,key,columns\nFx,USD,Rate,,Fx,AUD,Rate", `line 2: "Fx", "USD", "Rate" in columns A to C look like a row`},
		"under near names":  {"feed,key,columns,,Source,Symbol,Fields\nFx,AUD,Rate,,CME_NymexFutures,NG5F,Yield", "line 2: \"CME_NymexFutures\""},
		"under other names": {"feed,key,columns,a,b,c\nFx,AUD,Rate,Fx,USD,Rate", "in columns D to F"},
		"beside the header": {"feed,key,columns,,Fx,USD,Rate\nFx,AUD,Rate", `line 1: "Fx", "USD", "Rate"`},
		"beside the title":  {"Prices,,,,Fx,USD,Rate\nfeed,key,columns\nFx,AUD,Rate", `line 1: "Fx", "USD", "Rate"`},
	} {
		t.Run(name, func(t *testing.T) {
			for _, raw := range inBothForms(t, test.lines) {
				wantError(t, raw, test.want)
			}
		})
	}
	for lines, want := range map[string]string{
		"feed,key,columns\nFx,AUD,Rate,,Fx,USD,Rate":                      "in columns E to G",
		"feed,key,columns,note\nFx,AUD,Rate,spot,,CME_Futures,NG5F,Yield": "in columns F to H",
		"feed,key,columns\nFx,AUD,Rate\n,,,,Gas,NG5F,,Open":               "in columns E to H",
		"feed,key,columns\nFx,AUD,Rate,,USD,Rate":                         "in columns E to F",
	} {
		wantError(t, workbookOf(t, lines), want)
		wantError(t, []byte(lines), "which has no header")
	}
}

func TestNumberedHeadersAreNotTakenForNotes(t *testing.T) {
	for header, want := range map[string]string{
		"column 2": "put all of a line's columns in one cell", "Column2": "in one cell", "columns.1": "in one cell", "Columns (2)": "in one cell",
		"more columns": "in one cell", "column_B": "in one cell", "key 2": `joined by ";"`, "KEY #2": `joined by ";"`, "2nd key": `joined by ";"`,
		"Second key": `joined by ";"`, "pattern 2": "a line of its own", "feed 2": "a line of its own",
	} {
		t.Run(header, func(t *testing.T) {
			for _, raw := range inBothForms(t, "feed,key,columns,"+header+"\nFx,AUD,Rate\nFx,BGN,Rate,X\nFx,USD,Rate,X") {
				wantError(t, raw, `line 3: "X" under the header "`+header+`" (column D) would be ignored as a note`)
				wantError(t, raw, want)
			}
		})
	}
}

func TestNotesAndOwnersStayIgnored(t *testing.T) {
	for _, lines := range []string{
		"feed,key,columns,note,owner,desk\nFx,AUD,Rate,Fx,AB,Rate",
		"feed,key,columns,feed owner,key account,column notes,note 2\nFx,AUD,Rate,Anna,ACME,Open,again",
		"feed,key,columns,source,ticker,field\nFx,AUD,Rate,Vendor,EURAUD,Bid",
		"feed,key,columns,Region,ID,Price\nFx,AUD,Rate,Asia,7,1.5",
		"feed,key,columns,curve,book,needed for\nFx,AUD,Rate,EU_Spot_Curve,B7,Settlement",
		"feed,key,columns,old feed,old key,old columns\nFx,AUD,Rate,Fx,A$,Rate",
		"feed,key,columns,Column1\nFx,AUD,Rate,",
		"no,feed,key,columns,added,by,ticket\n1,Fx,AUD,Rate,26-Mar,j_smith,#N/A",
	} {
		for _, raw := range inBothForms(t, lines) {
			wantRows(t, raw, rateOf("AUD"))
		}
	}
	wantRows(t, workbookOf(t, "feed,key,columns\nFx,AUD,Rate,,checked,AB,ok,,AUD,Australian dollar"), rateOf("AUD"))
}

func TestAKeyRetypedAsADateIsAnErrorUnlessItIsMarkedAsText(t *testing.T) {
	for _, key := range []string{"26-Mar", "Mar-26", "26. Mrz", "3/26/2026", "2026-03-26"} {
		wantError(t, []byte(plainHeader+"Fx,"+key+",Rate"), `line 2: the key cell (column B) holds "`+key+`", which looks like a date that a spreadsheet has made`)
		wantError(t, []byte(fullHeader+"Fx,,"+key+",Rate"), `write ="`+key+`"`)
		wantRows(t, []byte(plainHeader+`Fx,="`+key+`",Rate`), rateOf(key))
		wantRows(t, workbookOf(t, plainHeader+"Fx,"+key+",Rate"), rateOf(key))
	}
}

func TestAnErrorTextIsNoValue(t *testing.T) {
	for line, want := range map[string]string{
		"Fx,#N/A Invalid Security,Rate":   `key cell (column B) holds the error "#N/A Invalid Security"`,
		"Fx,HB;#N/A Requesting Data,Rate": `holds the error "#N/A Requesting Data"`,
		"Fx,Retrieving...,Rate":           `holds the error "Retrieving..."`,
		"Fx,AUD,Err:502":                  `columns cell (column C) holds the error "Err:502"`,
		"#¡VALOR!,AUD,Rate":               `feed cell (column A) holds the error`,
	} {
		for _, raw := range inBothForms(t, plainHeader+line) {
			wantError(t, raw, want)
		}
	}
	wantRows(t, []byte(plainHeader+`Fx,="#N/A",Rate`), rateOf("#N/A"))
}

func TestTheErrorNamesWhatGitLeftAndWhatToRename(t *testing.T) {
	for text, want := range map[string]string{
		plainHeader + "<<<<<<< ours\nFx,AUD,Rate\n=======\nFx,BGN,Rate\n>>>>>>> theirs\n":                  "line 2 is a marker of an unresolved Git merge conflict",
		plainHeader + "Fx,BGN,Rate\r\n>>>>>>> theirs":                                                      "line 3 is a marker",
		"version https://git-lfs.github.com/spec/v1\noid sha256:" + strings.Repeat("a", 64) + "\nsize 7\n": "run git lfs pull",
		"Prices\nFeed;Name;Symbol;Fields\nFx;Aussie;AUD;Rate":                                              `line 2: the header has no "key" or "pattern" and no "columns"; rename "Symbol" to "key" and "Fields" to "columns"`,
		"Data Source\tkey 1\tColumn Names\nFx\tAUD\tRate":                                                  `rename "Data Source" to "feed", "key 1" to "key" and "Column Names" to "columns"`,
		"fede,key,columns\nFx,AUD,Rate":                                                                    `rename "fede" to "feed"`,
		"feed,regex,columns\nFx,C.*,Rate":                                                                  `rename "regex" to "pattern"`,
	} {
		wantError(t, []byte(text), want)
	}
}
