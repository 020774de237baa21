package provider

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

// decodedRows is the function's result as Terraform stores it.
type decodedRows = map[string]map[string]map[string]string

// copyIn puts a file of the repository into the workspace.
func (w *workspace) copyIn(path string) {
	w.t.Helper()
	raw, err := os.ReadFile(filepath.Join("..", "..", path))
	if err != nil {
		w.t.Fatal(err)
	}
	w.file(filepath.Base(path), string(raw))
}

func TestDecodeRowsTakesTextAndWorkbooks(t *testing.T) {
	t.Parallel()
	w := newServer(t).workspace()
	for _, name := range []string{"desk-utf8-bom.csv", "desk-utf16.txt", "desk.xlsx"} {
		w.copyIn("internal/formats/sheet/testdata/" + name)
	}
	w.configure(
		`output "text" { value = provider::marketplace::decode_rows(file("desk-utf8-bom.csv")) }`,
		`output "utf16" { value = provider::marketplace::decode_rows(filebase64("desk-utf16.txt")) }`,
		`output "workbook" { value = provider::marketplace::decode_rows(filebase64("desk.xlsx")) }`,
	).apply().succeeds()

	want := decodedRows{
		nymex:        {"keys": {"NG5G": "Open,High,Settlement_Price"}, "patterns": nil},
		ecb:          {"keys": {"BGN": "Rate"}, "patterns": {"N.K|SEK": "Rate"}},
		"user_sites": {"keys": {"Malmö;SE": "Load", "0004711": "Load", "1047909": "Load"}, "patterns": nil},
	}
	for _, name := range []string{"text", "utf16", "workbook"} {
		if diff := cmp.Diff(want, output[decodedRows](w, name)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestDecodeRowsExampleDrivesAListAndABadSheetChangesNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace()
	w.copyIn("examples/functions/decode_rows/function.tf")
	w.copyIn("examples/functions/decode_rows/rows.csv")
	w.converges()

	w.file("rows.csv", "feed,key,columns\n"+ecb+",AUD,\n"+ecb+",BGN,Rate\n"+nymex+",NG5F,Open,High\n")
	w.apply().fails(`line 2: "AUD" has no columns`, `line 4: "High" is in column D`)
	w.file("rows.csv", "feed,key,columns\n")
	w.apply().fails("no rows")

	s.wantCells("desk_prices", "AUD Rate", "BGN Rate", "~C.* Rate", "HB_NORTH;HU SettlementPointPrice",
		"NG5F Open", "NG5F Settlement_Price", "NG5G Open", "NG5G Settlement_Price")
}

func TestDecodeRowsWaitsForContentThatIsUnknownInThePlan(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.workspace().configure(
		`resource "terraform_data" "sheet" { input = "feed,key,columns\n`+ecb+`,AUD,Rate\n" }`,
		deskList(`rows = provider::marketplace::decode_rows(terraform_data.sheet.output)`),
	).converges()
	s.wantCells("desk", "AUD Rate")
}

func TestDecodeRowsReadsTheTabThatIsNamed(t *testing.T) {
	t.Parallel()
	book := excelize.NewFile()
	_, err := book.NewSheet("Gas")
	err = errors.Join(err,
		book.SetSheetRow("Sheet1", "A1", &[]string{"feed", "key", "columns"}), book.SetSheetRow("Sheet1", "A2", &[]string{ecb, "AUD", "Rate"}),
		book.SetSheetRow("Gas", "A1", &[]string{nymex, "NG5F", "Open"}))
	w := newServer(t).workspace()
	if err := errors.Join(err, book.SaveAs(filepath.Join(w.dir, "desk.xlsx")), book.Close()); err != nil {
		t.Fatal(err)
	}
	call := func(arguments string) string {
		return `provider::marketplace::decode_rows(filebase64("desk.xlsx"), ` + arguments + `)`
	}
	w.configure(`output "rows" { value = [`+call(`""`)+`,`+call(`"Oil"`)+`,`+call(`"Sheet1", "Gas"`)+`] }`).plan().
		fails(`sheet "Gas", line 1: this tab holds rows`, `decode_rows(filebase64(…), "Sheet1")`, `has no tab "Oil"`, "only one tab")
	w.configure(`output "rows" { value = ` + call(`"Sheet1"`) + ` }`).apply().succeeds()
	w.wantOutput("rows", `{"ECB_EuroFxRef": {"keys": {"AUD": "Rate"}, "patterns": null}}`)
}
