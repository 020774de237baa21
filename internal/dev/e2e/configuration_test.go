package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestAdoptedTextStaysTextAndADeletedListComesBack(t *testing.T) {
	t.Parallel()
	r := newEmptyFolder(t)
	descriptions := map[string]string{
		"no": "yes", "007": "1e3", "2024-01-31": "2024-01-31", "CON": "${path.module} %{if}", "con": "a: b # c\r\n\t\"\\\u2028\U0001F4C8 ", "[a]*{b}": "~",
	}
	for name, description := range descriptions {
		r.mock.PutList(mockserver.List{Name: name, Settings: mockserver.Settings{Description: description}, Rows: []mockserver.Row{rate("@CL9Z"), rate("00123")}})
	}
	r.mock.PutList(mockserver.List{Name: "empty", Settings: mockserver.Settings{Delimiter: "\t", Format: "csvnoheader"}})
	r.mock.PutList(mockserver.List{Name: "odd", Rows: []mockserver.Row{rate("AUD ")}})
	r.mock.PutList(mockserver.List{Name: "weather", Rows: []mockserver.Row{{Feed: "user_weather", Keys: []string{"Washington, DC", "US"}, Columns: "HighTemp"}}})
	r.run(t, 0, "marketplace", "adopt", "--all")
	r.nameBackend(t)

	// The imports do not break the tests, whose own mock is empty.
	r.run(t, 0, "terraform", "init", "-backend-config=path="+r.state)
	wantText(t, r.run(t, 0, "marketplace", "mock", "--", "terraform", "test"), "1 passed, 0 failed")

	// An import with an update has the whole state written again. Only "odd" needs one, to let go of its rows.
	wantText(t, r.run(t, 0, "terraform", "apply", "-auto-approve"), "9 imported, 0 added, 1 changed")
	r.run(t, 0, "terraform", "plan", "-detailed-exitcode")
	r.wantNoWrites(t)

	// Nor do they trap the plan once Terraform has forgotten a deleted list.
	r.mock.RemoveList("no")
	r.run(t, 0, "terraform", "apply", "-refresh-only", "-auto-approve")
	r.run(t, 0, "terraform", "apply", "-auto-approve")
	r.wantKeys(t, "no", "00123", "@CL9Z")
}

func TestNoSheetIsPassedOver(t *testing.T) {
	t.Parallel()
	r := newEmptyFolder(t)
	r.run(t, 0, "marketplace", "init")
	r.copyIn(t, releases+"version-1/lists", "lists")
	manifest := readFile(t, releases+"version-1/lists.yaml")
	const sheet = "feed,key,columns\nECB_EuroFxRef,AUD,Rate\n"
	r.write(t, "lists.yaml", "\ufeff"+manifest+"  NO:\n")
	r.write(t, "lists/NO.csv", sheet)
	r.write(t, "lists/LOUD.CSV", sheet)
	r.write(t, "lists/~$book.xlsx", "Excel's lock")
	r.write(t, "lists/notes.md", "")
	r.write(t, "main.tf", readFile(t, filepath.Join(r.dir, "main.tf"))+`output "names" { value = join(" ", keys(marketplace_publisher_list.desk)) }`)
	r.write(t, "main_override.tf", `provider "marketplace" { validate_on_plan = false }`)
	r.run(t, 0, "terraform", "init")
	wantText(t, r.run(t, 0, "terraform", "plan", "-no-color"), `names = "007 LOUD NO a:b book odd plain"`, `"CME_NymexFutures"`)

	if err := os.Mkdir(filepath.Join(r.dir, "lists", "old"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"old/fx.csv", "gas.xls", "plain.tsv", "007.csv"} {
		r.write(t, "lists/"+file, sheet)
	}
	r.write(t, "lists.yaml", manifest+"  lost:\n")
	wantText(t, r.run(t, 1, "terraform", "plan", "-no-color"),
		"no list reads lists/old/fx.csv", "no list reads lists/gas.xls", "no list reads lists/plain.tsv", "no list reads lists/007.csv", `"lost" has no sheet`)
}
