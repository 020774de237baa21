package provider

import (
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestSettingEditedSinceThePlanStopsTheApply(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(`description = "old"`, rates("AUD")))
	w.apply().succeeds()

	w.configure(deskList(`description = "ours"`, `delimiter = "tab"`, rates("AUD", "BGN"))).plan("-out=saved").hasChanges()
	s.SetSettings("desk", mockserver.Settings{Description: "theirs", Delimiter: "|"})
	s.ResetRequests()
	w.apply("saved").fails(`description: the plan changes "old" to "ours", but the server now has "theirs"`, `delimiter: the plan changes "comma" to "tab", but the server now has "pipe"`)
	s.wantNoWrites()
	w.plan(unrefreshed).hasChanges().says(`"old" -> "ours"`, `+ "BGN"`)
	w.apply().succeeds().says(`"theirs" -> "ours"`)
}

func TestRowWhoseKeyHoldsACommaIsDrift(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD")))
	w.apply().succeeds()

	s.PutRow("desk", mockserver.Row{Feed: weather, Keys: []string{"Washington, DC", "US"}, Columns: "LowTemp"})
	unreadable := s.PutRow("desk", mockserver.Row{Feed: weather, Keys: []string{"a,b", "c"}, Columns: "LowTemp"})
	s.workspace().configure(dataBlock("publisher_list", "desk", `name = "desk"`), `output "rows" { value = data.marketplace_publisher_list.desk.rows }`).
		plan().says(`"Washington, DC;US" = "LowTemp"`)
	w.apply().succeeds().says(`"Washington, DC;US" = "LowTemp"`, "was changed outside Terraform", unreadable.Identity)
	s.wantCells("desk", "AUD Rate", "a,b;c LowTemp")
	w.plan().isEmpty().says(unreadable.Identity)
}

func TestNewSeriesWarnsOfAFieldThatItsNeighboursHave(t *testing.T) {
	t.Parallel()
	mapped := func(row mockserver.Row) mockserver.Row {
		row.CompanyMdColumns = "book"
		return row
	}
	rows := []mockserver.Row{mapped(gas("Open")), rate("AUD"), mapped(rate("BGN"))}
	s := newServer(t).putDesk(rows...)
	s.PutList(mockserver.List{Name: "shared", Rows: rows})
	plan := s.workspace().configure(importTo(listAddress, "desk"), deskList(`rows = {
			cme_nymexfutures = { keys = { NG5G = "Open" } }
			ECB_EuroFxRef    = { keys = { AUD = "Rate", BGN = "Rate", USD = "Rate" } }
			user_weather     = { keys = { "Austin;TX" = "LowTemp" } }
		}`),
		listRow("gas", onShared, `feed = "CME_NymexFutures"`, `pattern = "CL.*"`, `columns = ["Open"]`), listRow("usd", onShared, rateOf(`"USD"`)),
	).plan().hasChanges()
	plan.says(`New rows of the list "desk" get no companyMdColumns`, `- cme_nymexfutures "NG5G"`,
		`New rows of the list "shared" get no companyMdColumns`, `- CME_NymexFutures pattern "CL.*"`).omits("similar warning")
	if got := plan.count("Warning"); got != 2 {
		t.Errorf("there are %d warnings, want one for each list", got)
	}
}

func TestImportWithItsGuardsNeedsNoUpdate(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"))
	w := s.workspace().configure(deskList(rates("AUD"), protected, forgets, "max_removed_rows = 5"),
		importTo(listAddress, `desk/{"deletion_protection":true,"max_removed_rows":5,"skip_destroy":true}`))
	w.apply().succeeds().says("1 imported, 0 added, 0 changed")
	s.wantRequests(1, http.MethodGet, "/lists/desk")

	s.PutList(mockserver.List{Name: "morning_prices"})
	w.copyIn("examples/resources/marketplace_publisher_list/import-by-string-id.tf")
	w.configure(`resource "marketplace_publisher_list" "prices" {`, `name = "morning_prices"`, "rows = {}", "max_removed_rows = 2", "}").
		plan().hasChanges().says("1 to import, 0 to add, 0 to change")

	p := s.session()
	for _, id := range []string{"desk/", "desk/null", "desk/{} x", `desk/{"rows":{}}`, `desk/{"skip_destroy":"yes"}`, "/{}"} {
		p.printed(p.importBy("marketplace_publisher_list", id).Diagnostics).fails("Invalid import id")
	}
}

func TestWriteThatWasSentTwiceIsNamed(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "shared"})
	for _, list := range []string{"desk", "shared"} {
		s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPost, Path: "/lists/" + list + "/rows", Status: http.StatusBadGateway})
	}
	s.workspace().configure(deskList(rates("AUD")), listRow("bgn", onShared, rateOf(`"BGN"`))).apply().succeeds().
		says(`A request to the list "desk" was sent twice`, `A request to the list "shared" was sent twice`)
}

func TestSettingThatCouldNotBeSentIsNamed(t *testing.T) {
	t.Parallel()
	s := newServer(t, "omit-setting=dtformat").putDesk()
	s.workspace().configure(importTo(listAddress, "desk"), deskList(`description = "new"`, "rows = {}")).apply().succeeds().
		says("- date_format will be left out", "may have been reset")
}

func TestRepairThatTheServerRefusesCanBeGivenUp(t *testing.T) {
	t.Parallel()
	s := newServer(t, "merge-rows")
	rows := s.contracts(1, "Open,High", "book")
	w := s.workspace("max_retries = 0").adopt(deskList(rows("Open"), forgets))
	s.failAfterDeletion(1)
	w.apply().fails("has repairs pending", "take that series or column out")
	s.ClearFaults()
	s.PutRow("desk", mockserver.Row{Feed: "Gas", Keys: []string{"C9"}, Columns: "Low", CompanyMdColumns: "book"})
	w.plan().hasChanges().omits("get no companyMdColumns") // the repair brings them
	w.configure().plan().hasChanges().says(`The pending repairs of the list "desk" will not be made`)

	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPost, Status: http.StatusBadRequest, Times: -1})
	w.configure(deskList("rows = {}")).apply().succeeds().says("were given up", `Gas "C0": Open with {"companyMdColumns":"book"}`)
	w.plan().isEmpty()
}

func TestPlanNamesTheUnshownSettingsThatItMayOverwrite(t *testing.T) {
	t.Parallel()
	s := newServer(t, "omit-setting=delimiter")
	w := s.workspace().configure(deskList(`description = "old"`))
	w.apply().succeeds().omits("Warning")

	s.SetSettings("desk", mockserver.Settings{Description: "old", Delimiter: "|"})
	w.configure(deskList(`description = "new"`)).plan().hasChanges().says(`- delimiter will be sent as "comma"`).omits("- date_format")
	w.configure(deskList(`description = "new"`, `delimiter = "pipe"`)).apply().succeeds().omits("may overwrite")
	if list, _ := s.List("desk"); list.Settings.Delimiter != "|" {
		t.Errorf("the delimiter is %q, want the colleague's", list.Settings.Delimiter)
	}
}

func TestUnshownSettingCanBeChangedByHand(t *testing.T) {
	t.Parallel()
	s := newServer(t, "omit-setting=delimiter", "update-list=405")
	w := s.workspace().configure(deskList())
	w.apply().succeeds()

	w.configure(deskList(`delimiter = "tab"`, `description = "new"`)).apply().fails(`routes = { update_list = "METHOD /path" }`,
		`- set delimiter to "tab", and take it out of lists.yaml or the resource`).omits(`"new", and take it out`)
	s.SetSettings("desk", mockserver.Settings{Description: "new", Delimiter: "\t"})
	w.configure(deskList(`description = "new"`)).plan().isEmpty()
}

func TestNewListWithOtherSettingsNamesThemAsTheConfigurationDoes(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodPost {
			s.SetSettings("desk", mockserver.Settings{Format: "xml", Header: true, NumberFormat: "#.#"})
		}
	})
	w := s.workspace().configure(deskList())
	w.apply().fails(`- format is "xml" instead of "csv"`, `- number_format is "#.#" instead of "###.##########"`)
	w.configure(deskList(`format = "xml"`, `number_format = "#.#"`)).apply().succeeds()
}

func TestReplacementQuotesTheFieldsThatItDrops(t *testing.T) {
	t.Parallel()
	mapped := gas("Open")
	mapped.CompanyMdColumns = "book"
	s := newServer(t).putDesk(mapped)
	s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{mapped}})
	const row = "marketplace_list_row.gas"
	w := s.workspace().configure(importTo(listAddress, "desk"), deskList(future("Open")), importTo(row, "shared/"+nymex+"/keys/NG5F"), gasRow(onShared, `["Open"]`))
	w.apply().succeeds()

	w.plan("-destroy").hasChanges().says("the fields, such as companyMdColumns, that were entered for 1 row")
	replaced := w.apply("-replace="+row, "-replace="+listAddress).succeeds().says(`A replaced row of the list "shared" held more`, `The list "desk" held more`)
	if got := replaced.count(`"companyMdColumns":"book"`); got != 2 {
		t.Errorf("the fields are quoted %d times, want once for each list", got)
	}
}

func TestExpiredKeyThatCannotBeNarrowedHasAWayOut(t *testing.T) {
	t.Parallel()
	s := newServer(t, "strict-keys").putDesk(gas("Open,High"))
	w := s.workspace().configure(importTo(listAddress, "desk"), deskList(future("Open")))
	if err := s.RemoveKey(nymex, []string{"NG5F"}); err != nil {
		t.Fatal(err)
	}
	w.apply().fails("If its key has left the feed, take the series out")
	s.wantCells("desk", "NG5F Open", "NG5F High")
}
