package provider

import (
	"net/http"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

func TestOutagesKeepTheListInState(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace("max_retries = 0", `request_timeout = "2s"`).configure(deskList(), listRow("aud", onDesk, rateOf(`"AUD"`)))
	w.apply().succeeds()

	for advice, fault := range map[string]mockserver.Fault{
		"credentials and for a feed":      {Kind: mockserver.FaultAnswer, Status: http.StatusBadRequest},
		"Check the username":              {Kind: mockserver.FaultAnswer, Status: http.StatusUnauthorized},
		"rights and subscriptions":        {Kind: mockserver.FaultAnswer, Status: http.StatusForbidden},
		"Nothing is forgotten":            {Kind: mockserver.FaultAnswer, Status: http.StatusNotFound},
		"does not describe this list":     {Kind: mockserver.FaultAnswer, Status: http.StatusOK, Body: `{"status":"ok"}`},
		"sign-in page":                    {Kind: mockserver.FaultLoginPage},
		"Check the endpoint, the network": {Kind: mockserver.FaultCutBody},
		"or request_timeout":              {Kind: mockserver.FaultStallBefore},
	} {
		fault.Times = -1
		s.Inject(fault)
		w.apply().fails(`Cannot read the list "desk"`, "GET /", advice)
		s.ClearFaults()
	}
	w.plan().isEmpty()
}

func TestDocumentedRoutesAreEnoughToAddAndAHandFinishesTheRest(t *testing.T) {
	t.Parallel()
	s := newServer(t, "documented-only")
	hub := `ERCOT_SettlementPointPrices = { keys = { "HB_NORTH;HU" = "SettlementPointPrice" } }`
	w := s.workspace().configure(deskList(`rows = {`, hub, `CME_NymexFutures = { keys = { NG5F = "Open" } }`, `}`))
	w.converges()

	s.removeSeries("NG5F")
	w.plan().hasChanges()
	w.configure(deskList(`rows = {`, hub, `CME_NymexFutures = { keys = { NG5F = "Open,High" } }`, `}`)).converges()
	w.run("state", "rm", listAddress).succeeds()
	w.run("import", listAddress, "desk").succeeds()

	list, _ := s.List("desk")
	w.configure(deskList(`delimiter = "|"`, future("low, open, high"))).apply().fails(
		`set delimiter to "|"`, "routes.update_list",
		`ERCOT_SettlementPointPrices "HB_NORTH;HU": delete the row with identity `+list.Rows[0].Identity, "routes.delete_row")
	s.wantCells("desk", "HB_NORTH;HU SettlementPointPrice", "NG5F Open", "NG5F High", "NG5F Low")
	w.plan("-refresh=false").hasChanges().says(`"comma" -> "|"`, `- "HB_NORTH;HU"`).omits("NG5F")

	s.removeSeries("HB_NORTH", "HU")
	list.Settings.Delimiter = "|"
	s.SetSettings("desk", list.Settings)
	w.plan().isEmpty().omits("Warning")

	w.configure().apply().fails(`delete the list "desk"`, "routes.delete_list")
	s.RemoveList("desk")
	w.plan().isEmpty()
}

func TestRoutesSetToNoneWarnInThePlanAndSendNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "shared"})
	w := s.workspace(`routes = { update_list = "none", delete_list = "none", delete_row = "NONE" }`)
	w.configure(deskList(rates("AUD", "BGN")), gasRow(`list = "shared"`, `["Open", "High"]`)).apply().succeeds()

	s.ResetRequests()
	w.configure(deskList(`description = "new"`, rates("AUD")), gasRow(`list = "shared"`, `["open"]`))
	w.plan().hasChanges().says(`cannot change the settings of the list "desk"`, `columns from the list "desk"`, `columns from the list "shared"`)
	w.apply().fails(`set description to "new"`, `"BGN": delete the row`, `"NG5F": leave only the columns open`)
	w.plan("-destroy").hasChanges().says(`cannot delete the list "desk"`)
	s.wantNoWrites()

	s.PutList(mockserver.List{Name: "desk", Settings: mockserver.Settings{Description: "new", Header: true}, Rows: []mockserver.Row{rate("AUD")}})
	s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open"}}})
	w.plan().isEmpty()
}

func TestDeletionThatTakesMoreIsStoppedAndUndone(t *testing.T) {
	t.Parallel()
	s := newServer(t, "delete-row-wipes")
	w := s.workspace().configure(deskList(rates("AUD", "BGN", "USD")))
	w.apply().succeeds()

	w.configure(deskList(rates("USD"))).apply().fails("removed rows that it was not meant to (2), and they were put back", `routes = { delete_row = "none" }`)
	s.wantCells("desk", "BGN Rate", "USD Rate")
	s.wantRequests(1, http.MethodDelete, "/lists/desk/rows/*")
}

func TestHalfMadeListIsTaintedAndCanBeFinished(t *testing.T) {
	t.Parallel()
	for variation, message := range map[string]string{"": "rejected the row", "drop-bad-rows": "does not hold it when read back"} {
		t.Run(variation, func(t *testing.T) {
			t.Parallel()
			s := newServer(t, strings.Fields(variation)...)
			list := func(column string) string {
				return deskList("deletion_protection = true", "rows = { ECB_EuroFxRef = { keys = {", `AUD = "Rate"`, `BGN = "`+column+`"`, "} } }")
			}
			w := s.workspace("validate_on_plan = false").configure(list("Bogus"))
			w.apply().fails(`Cannot put ECB_EuroFxRef "BGN"`, message, "terraform untaint")
			s.wantCells("desk", "AUD Rate")

			w.configure(list("Rate")).plan().hasChanges().says("is tainted")
			w.run("untaint", listAddress).succeeds()
			w.plan("-refresh=false").hasChanges().says(`+ "BGN"`).omits(`"AUD"`)
			w.converges()
			s.wantCells("desk", "AUD Rate", "BGN Rate")
			s.wantRequests(1, http.MethodPost, "/lists")
		})
	}
}

func TestUnclearWritesAreNotDoubled(t *testing.T) {
	t.Parallel()
	s := newServer(t, "lag=300ms")
	s.Inject(mockserver.Fault{Kind: mockserver.FaultDropAfter, Method: http.MethodPost, Path: "/lists"})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorAfter, Method: http.MethodPost, Path: "/lists/desk/rows"})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultThrottle, Method: http.MethodGet, Skip: 2})
	s.workspace().configure(deskList(rates("AUD", "BGN"))).converges()

	s.wantCells("desk", "AUD Rate", "BGN Rate")
	s.wantRequests(1, http.MethodPost, "/lists")
	s.wantRequests(1, http.MethodPost, "/lists/desk/rows")
}

func TestReadOnlyPlansAndRefusesToWrite(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD")))
	w.apply().succeeds()

	s.ResetRequests()
	w.file("provider.tf", requiredProviders+s.providerBlock("read_only = true"))
	for _, config := range []string{deskList(`description = "new"`, rates("BGN")), deskList("rows = {}"), ""} {
		w.configure(config).apply().fails("Plan:", "read_only is set")
	}
	s.wantNoWrites()
	w.configure(deskList(rates("AUD"))).plan("-refresh=false").isEmpty()
}

func TestEachBadRowIsReportedOnItsOwnPath(t *testing.T) {
	t.Parallel()
	var diags diag.Diagnostics
	wording.ReportResult(&diags, "desk", publisher.Result{Result: reconcile.Result{Failed: []reconcile.RowError{
		{Series: series.Series{Feed: ecb, Kind: series.Keyed, Text: "AUD"}, Err: reconcile.ErrRejected},
		{Series: series.Series{Feed: ecb, Kind: series.Pattern, Text: "C.*"}, Err: reconcile.ErrDropped},
	}}}, rowsattr.Path)

	for i, want := range []string{`rows["ECB_EuroFxRef"].keys["AUD"]`, `rows["ECB_EuroFxRef"].patterns["C.*"]`} {
		if d, ok := diags[i].(diag.DiagnosticWithPath); !ok || d.Path().String() != want {
			t.Errorf("got %v, want an error on %s", diags[i], want)
		}
	}
}
