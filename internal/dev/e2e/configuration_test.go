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
	wantText(t, r.run(t, 0, "scripts/test.sh"), "1 passed, 0 failed")

	_, summary := r.job(t, "apply", 0, "Applied")
	wantText(t, summary, "9 imported, 0 added")
	r.run(t, 0, "terraform", "plan", "-detailed-exitcode")
	r.wantNoWrites(t)

	// Nor do they trap the plan once Terraform has forgotten a deleted list.
	r.mock.RemoveList("no")
	r.run(t, 0, "terraform", "apply", "-refresh-only", "-auto-approve")
	r.run(t, 0, "terraform", "apply", "-auto-approve")
	r.wantKeys(t, "no", "00123", "@CL9Z")
}

func TestNoSheetAndNoFieldIsPassedOver(t *testing.T) {
	t.Parallel()
	r := newEmptyFolder(t)
	r.run(t, 0, "marketplace", "init")
	r.copyIn(t, "../../gitops/repository/testdata/compatibility/version-1/lists", "lists")
	manifest := readFile(t, "../../gitops/repository/testdata/compatibility/version-1/lists.yaml")
	const sheet = "feed,key,columns\nECB_EuroFxRef,AUD,Rate\n"
	r.write(t, "lists.yaml", "\ufeff"+manifest)
	r.write(t, "lists/LOUD.CSV", sheet)
	r.write(t, "lists/~$book.xlsx", "Excel's lock")
	r.write(t, "lists/notes.md", "")
	r.write(t, "main.tf", readFile(t, filepath.Join(r.dir, "main.tf"))+`output "names" { value = join(" ", keys(marketplace_publisher_list.desk)) }`)
	r.write(t, "main_override.tf", `provider "marketplace" { validate_on_plan = false }`)
	r.run(t, 0, "terraform", "init")
	wantText(t, r.run(t, 0, "terraform", "plan", "-no-color"), `names = "007 LOUD a:b book odd plain"`, `"CME_NymexFutures"`)

	if err := os.Mkdir(filepath.Join(r.dir, "lists", "old"), 0o700); err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{"old/fx.csv", "gas.xls", "plain.tsv", "007.csv"} {
		r.write(t, "lists/"+file, sheet)
	}
	r.write(t, "lists.yaml", manifest+"  lost:\n    comment: x\n    number_format: ###.##\n  blank:\n    rows: empty\nstray:\n")
	wantText(t, r.run(t, 1, "terraform", "plan", "-no-color"),
		"No list reads lists/old/fx.csv", "No list reads lists/gas.xls", "No list reads lists/plain.tsv", "No list reads lists/007.csv",
		`"lost" has no sheet`, `unknown field "comment"`, `put the number_format of the list "lost" in double quotes`,
		`rows of the list "blank" must be`, `indent "stray"`)
}

func TestRepositoryFromBeforeListsYAMLWorksAndUpgrades(t *testing.T) {
	t.Parallel()
	r := newEmptyFolder(t)
	r.copyIn(t, "../../gitops/repository/testdata/compatibility/before-lists-yaml", ".")
	r.nameBackend(t)
	r.run(t, 0, "scripts/apply.sh")

	r.mock.ResetRequests()
	r.mock.PutRow("fx_rates", rate("ZAR"))
	r.run(t, 0, "marketplace", "pull")
	wantText(t, r.run(t, 0, "scripts/drift.sh"), "No drift")

	wantText(t, r.run(t, 1, "marketplace", "adopt", "--all"), "git rm -r lists.tf scripts", "marketplace init")
	r.run(t, 0, "rm", "-r", "lists.tf", "scripts")
	r.run(t, 0, "marketplace", "init")
	r.job(t, "drift", 0, "No drift")
	r.wantNoWrites(t)
}
