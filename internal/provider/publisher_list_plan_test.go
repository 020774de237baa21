package provider

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestBadInputFailsOnItsAttributeAndSendsNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	list := func(name string, attributes ...string) string {
		return fmt.Sprintf("resource \"marketplace_publisher_list\" %q {\n%s\n}", name, strings.Join(attributes, "\n"))
	}
	const named, feed, columns = `name = "desk"`, `feed = "F"`, `columns = ["C"]`

	failed := s.workspace().configure(
		list("blank", `name = " "`), list("slash", `name = "a/b"`), list("dots", `name = ".."`), list("tickets", `name = "tickets"`),
		list("format", named, `format = "json"`), list("delimiter", named, `delimiter = ";"`),
		list("columns", named, `rows = { F = { keys = { A = " , ", B = null } } }`),
		list("twice", named, `rows = { F = { keys = { a = "C" } }, f = { keys = { A = "C" } } }`),
		list("null", named, `rows = { F = null }`),
		listRow("both", onNamedDesk, feed, columns, `keys = { K = "A" }`, `pattern = ".*"`),
		listRow("neither", onNamedDesk, feed, columns),
		listRow("no_columns", onNamedDesk, feed, `pattern = ".*"`, "columns = []"),
		listRow("joined", onNamedDesk, feed, `pattern = ".*"`, `columns = ["A,B"]`),
		listRow("key_twice", onNamedDesk, feed, columns, `keys = { K = "A", k = "B" }`),
	).apply()

	failed.fails(
		`name = " " A list's name cannot be blank`, `name = "a/b" "a/b" holds "/"`, `".." has another meaning`, `"tickets" has another meaning`,
		`format = "json" Attribute format value must be one of`, `delimiter = ";" A list cannot have the delimiter ";": write one of`,
		`Invalid row F "A"`, `Invalid row F "B"`, `as in "Open,High"`, `same series as F "a"`, `The feed "F" is null`,
		`pattern = ".*" A row has one of the two`, "Neither keys nor pattern is set", "columns = [] A row publishes at least one", `"A,B" is not the name of one column`,
		"A key is given twice",
	)
	if got := s.Requests(); len(got) > 0 {
		t.Errorf("%d requests were sent", len(got))
	}
}

func TestBadImportIDSaysWhatToWrite(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"))
	w := s.workspace().configure(deskList(), listRow("aud", onNamedDesk, rateOf(`"AUD"`)))
	w.run("import", listAddress, "desk/AUD").fails("its name alone")
	w.run("import", "marketplace_list_row.aud", "desk/ECB_EuroFxRef/AUD").fails("<list>/<feed>/keys/")
	if got := s.Requests(); len(got) > 0 {
		t.Errorf("%d requests were sent", len(got))
	}
	w.run("import", "marketplace_list_row.aud", "desk/ECB_EuroFxRef/keys/USD").fails("has no such row")
	w.run("import", listAddress, "other").fails("the list does not exist", "Check the list's name")
}

func TestTextArrivesIntact(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	const text = `a b@+&%41#?;\"é`
	s.AddFeed(mockserver.Feed{Name: text, KeyNames: []string{"A&B", "C"}, Columns: []string{"é #1"}, Keys: [][]string{{text, "x"}}})
	key := strings.NewReplacer(`\`, `\\`, ";", `\;`).Replace(text) + ";x"
	list := func(rows string) string {
		return fmt.Sprintf("resource \"marketplace_publisher_list\" \"odd\" {\nname = %q\ndescription = %q\nrows = { %s }\n}", text, rows, rows)
	}

	w := s.workspace().configure(list(fmt.Sprintf(`%q = { keys = { %q = "é #1" } }`, text, key)))
	w.apply().succeeds().omits("Warning")
	w.plan().isEmpty()
	s.wantCells(text, text+";x é #1")
	w.configure(list("")).apply().succeeds()
	s.wantCells(text)
}

func TestUnknownValuesAreNotEmpty(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD", "BGN"), "max_removed_rows = 0"))
	w.apply().succeeds()

	for i, rows := range []string{
		`{ ECB_EuroFxRef = { keys = { for c in terraform_data.later.output.currencies : c => "Rate" } } }`,
		`{ ECB_EuroFxRef = { keys = { AUD = "Rate", BGN = terraform_data.later.output.column } } }`,
		`{ (terraform_data.later.output.feed) = { keys = { AUD = "Rate", BGN = "Rate" } } }`,
	} {
		later := fmt.Sprintf(`resource "terraform_data" "later" {
			input = { currencies = ["AUD", "BGN"], column = "Rate", feed = %q, format = "csv", run = %d }
		}`, ecb, i)
		w.configure(later, deskList("rows = "+rows, "format = terraform_data.later.output.format", "max_removed_rows = 0")).
			apply().succeeds().says("known after apply").omits("Warning")
	}
	s.wantCells("desk", "AUD Rate", "BGN Rate")
	s.wantRequests(0, http.MethodDelete, "/lists/desk/rows/*")
}

func TestUnknownEndpointStillPlans(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace()
	w.file("provider.tf", requiredProviders+strings.Replace(s.providerBlock(), fmt.Sprintf("%q", s.endpoint), "terraform_data.endpoint.output", 1))
	configure := func(endpoint, column string) {
		w.configure(fmt.Sprintf(`resource "terraform_data" "endpoint" { input = %q }`, endpoint), deskList(),
			listRow("aud", onDesk, rateOf("terraform_data.key.output")), gasRow(onDesk, column), `resource "terraform_data" "key" { input = "AUD" }`)
	}
	configure(s.endpoint, `["Open"]`)
	w.converges()

	configure(s.endpoint+"/", `["High"]`)
	w.apply().succeeds().says("Not refreshed", "0 added, 2 changed, 0 destroyed")
	s.wantCells("desk", "AUD Rate", "NG5F High")
}

func TestMistakesFailThePlanAndDoubtsWarn(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(`rows = {
			CME_NymexFutures = { keys = { NG5F = "Open,Setlement_Price" } }
			ECB_EuroFxRf     = { keys = { AUD = "Rate" } }
			user_weather     = { keys = { Austin = "LowTemp" } }
		}`), listRow("aud", `list = "shared"`, `feed = "ECB_EuroFxRef"`, `keys = { Curency = "AUD" }`, `columns = ["Rate"]`))
	w.apply().fails(`CME_NymexFutures "NG5F"`, `Did you mean "Settlement_Price"?`, `Did you mean "ECB_EuroFxRef"?`, `"<City>;<State>"`, `Correct user_weather "Austin"`, `Did you mean "Currency"?`)
	s.wantNoWrites()

	w.configure(deskList(`date_format = "YYYY-mm-DD"`, `rows = { ECB_EuroFxRef = { keys = { USDD = "Rate" }, patterns = { "*D" = "Rate" } } }`))
	w.plan().hasChanges().says(`Did you mean "USD"?`, `write ".*"`, "write MM", "write dd", "write yyyy")

	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Path: "/feeds/*", Times: -1})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Path: "/feeds/*/keys", Times: -1})
	w.configure(deskList(future("Bogus"))).plan().hasChanges().says("Rows of CME_NymexFutures were not checked")
}

func TestLargeRemovalsWarnOrFail(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(s.manyRows(10)))
	w.apply().succeeds()

	w.configure(deskList(s.manyRows(7), "max_removed_rows = 3")).plan().hasChanges().omits("Warning")
	w.configure(deskList(s.manyRows(6))).plan().hasChanges().says("Warning", "removes 4 of the 10 series")
	w.configure(deskList(s.manyRows(6), "max_removed_rows = 3")).apply().fails("max_removed_rows allows 3")
	s.wantCells("desk", manyCells(10)...)
}

func TestProtectedListIsNeitherDestroyedNorReplaced(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	protected, row := deskList("deletion_protection = true"), listRow("aud", onDesk, rateOf(`"AUD"`))
	w := s.workspace().configure(protected, row)
	w.apply().succeeds()

	s.ResetRequests()
	const refusal = `The list "desk" is protected`
	w.apply("-replace=" + listAddress).fails(refusal)
	w.apply("-replace="+listAddress, "-refresh=false").fails(refusal)
	w.apply("-destroy").fails(refusal)
	w.configure(strings.Replace(deskList(), `name = "desk"`, `name = "other"`, 1), row).apply().fails(refusal)
	w.configure(protected, row).run("taint", listAddress).succeeds()
	w.apply().fails(refusal)
	s.wantNoWrites()
	// Without a refresh the plan cannot see a tainted list, so the apply refuses.
	w.apply("-refresh=false").fails(refusal)
	s.wantRequests(0, http.MethodDelete, "/lists/desk")

	// A list that is gone has nothing left to protect.
	w.run("untaint", listAddress).succeeds()
	w.configure(deskList("deletion_protection = true", "max_removed_rows = 1"), row).apply().succeeds()
	s.RemoveList("desk")
	w.apply().succeeds()
	s.wantCells("desk", "AUD Rate")
}

func TestDestroyWarnsOfWhatGoesWithTheList(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD")))
	w.apply().succeeds()
	w.plan("-destroy").hasChanges().omits("Warning")

	w.configure(deskList()).apply().succeeds()
	s.PutList(mockserver.List{Name: "desk", Rows: []mockserver.Row{rate("AUD"), rate("BGN")}, Mappings: []string{"mapping"}})
	w.plan("-destroy").hasChanges().says("(mappings)", "2 rows that this resource does not manage")
	w.configure(strings.Replace(deskList(), `name = "desk"`, `name = "other"`, 1)).plan().hasChanges().says("(mappings)", "2 rows")
	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Path: "/lists/desk", Times: -1})
	w.plan("-destroy", "-refresh=false").hasChanges().says("was not checked before its deletion")
	s.ClearFaults()
	w.configure(deskList()).apply("-replace="+listAddress).succeeds().says(`mappings: ["mapping"]`, `"keys":"BGN"`)
}

func TestTextThatCannotBeSeenIsBlank(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	var blocks []string
	blanks := []string{`\u00a0`, `\u200b`, `\u3000\ufeff`, `\u2060\u00ad`}
	for i, blank := range blanks {
		for j, attributes := range []string{
			`rows = { F = { keys = { A = "%[1]s" } } }`, `rows = { F = { patterns = { A = "%[1]s,%[1]s" } } }`,
			`rows = { F = { keys = { "%[1]s" = "C" } } }`, `rows = { "%[1]s" = { keys = { A = "C" } } }`,
		} {
			blocks = append(blocks, deskAt(fmt.Sprintf("list%d_%d", i, j), fmt.Sprintf(attributes, blank)))
		}
		for j, attributes := range [][]string{
			{`pattern = "A"`, `columns = ["%[1]s"]`}, {`pattern = "%[1]s"`, `columns = ["C"]`}, {`keys = { K = "%[1]s" }`, `columns = ["C"]`},
		} {
			blocks = append(blocks, listRow(fmt.Sprintf("row%d_%d", i, j), onNamedDesk, `feed = "F"`, fmt.Sprintf(strings.Join(attributes, "\n"), blank)))
		}
	}
	w := s.workspace().configure(blocks...)
	if got := w.run("validate").fails("No columns are given").count("Error:"); got != len(blocks) {
		t.Errorf("there are %d errors, want one for each of the %d resources", got, len(blocks))
	}

	// A value that is known only at apply is checked then.
	w.configure(deskList(future("Open"))).apply().succeeds()
	w.configure(`resource "terraform_data" "later" { input = "\u00a0" }`,
		deskList(`rows = { CME_NymexFutures = { keys = { NG5F = terraform_data.later.output } } }`)).apply().fails("No columns are given")
	s.wantCells("desk", "NG5F Open")
}
