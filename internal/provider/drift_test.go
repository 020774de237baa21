package provider

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/provider/wording"
)

// servers together play every variation that leaves the assumed routes working.
var servers = []string{
	"",
	"respell keys-semicolon put-replaces lose-concurrent-writes missing-tomcat-page",
	"respell keys-map put-replaces replace-rows missing-204 loose-json empty-absent root-key delimiter-names drop-bad-rows",
	"merge-rows split-columns missing-null loose-json empty-null omit-setting=header pages-from-one page-cap=7 later-keys-shape",
	"respell shared-identity missing-400 empty-string root-key omit-setting=dtformat put-replaces lag=200ms",
	"merge-rows missing-500 keys-map",
}

func onEveryServer(t *testing.T, test func(*testing.T, *server)) {
	t.Helper()
	t.Parallel()
	for _, variations := range servers {
		t.Run(variations, func(t *testing.T) {
			t.Parallel()
			test(t, newServer(t, strings.Fields(variations)...))
		})
	}
}

func TestDriftShowsAndIsRepaired(t *testing.T) {
	onEveryServer(t, func(t *testing.T, s *server) {
		cells := []string{"AUD Rate", "~C.* Rate", "NG5F Open", "NG5F High", "1047909 totalLMP", "Washington, DC;US LowTemp", "HB_NORTH;HU SettlementPointPrice"}
		w := s.workspace().configure(deskList(`format = "CSV"`, `delimiter = "|"`, `date_format = "dd/MM/yyyy"`, `rows = {
			ecb_eurofxref               = { keys = { aud = "rate" }, patterns = { "C.*" = "RATE" } }
			CME_NymexFutures            = { keys = { NG5F = "open , high" }, patterns = {} }
			PJM_Da_Hourly_Lmp           = { keys = { 1047909 = "totalLMP" } }
			user_weather                = { keys = { "Washington, DC;US" = "LowTemp" } }
			ERCOT_SettlementPointPrices = { keys = { "hb_north;hu" = "SettlementPointPrice" } }
		}`))
		w.apply().succeeds()
		s.ResetRequests()
		w.plan().isEmpty().omits("Warning")
		s.wantRequests(0, http.MethodGet, "/publisher/auditLog")

		s.removeSeries("AUD")
		s.PutRow("desk", rate("ZAR"))
		s.removeSeries("NG5F")
		s.PutRow("desk", mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,Low"})
		s.SetSettings("desk", mockserver.Settings{Delimiter: ":", DateFormat: "dd/MM/yyyy", Description: "theirs", Header: true})
		plan := w.plan().hasChanges().says(`+ "aud" = "rate"`, `- "ZAR" = "Rate" -> null`, `~ "NG5F" = "open,Low" -> "open , high"`, `"colon" -> "|"`)
		if plan.says(mockserver.Colleague).count("was changed outside Terraform") != 1 {
			t.Error("want one warning that quotes the audit log")
		}

		w.converges()
		s.wantCells("desk", cells...)
		if list, _ := s.List("desk"); list.Settings.Delimiter != "|" || list.Settings.Description != "theirs" || list.Settings.DateFormat != "dd/MM/yyyy" {
			t.Errorf("settings: %+v", list.Settings)
		}

		s.RemoveList("desk")
		w.apply().succeeds().says("1 added")
		s.wantCells("desk", cells...)
	})
}

func TestRowResourceDriftShowsAndIsRepaired(t *testing.T) {
	onEveryServer(t, func(t *testing.T, s *server) {
		s.putDesk(rate("ZAR"))
		w := s.workspace().configure(gasRow(onNamedDesk, `["open", "HIGH"]`), listRow("aud", onNamedDesk, rateOf(`"aud"`)),
			listRow("dc", onNamedDesk, `feed = "USER_WEATHER"`, `keys = { state = "US", city = "Washington, DC" }`, `columns = ["LowTemp"]`))
		w.converges()

		s.removeSeries("AUD")
		s.PutRow("desk", mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Low"})
		if w.plan().hasChanges().says("1 to add, 1 to change, 0 to destroy", `- "Low"`).count("was changed outside Terraform") != 1 {
			t.Error("want one warning for the list")
		}
		w.converges()
		s.wantCells("desk", "ZAR Rate", "AUD Rate", "NG5F Open", "NG5F High", "Washington, DC;US LowTemp")
	})
}

func TestImportGeneratesConfigurationWithAnEmptyPlan(t *testing.T) {
	onEveryServer(t, func(_ *testing.T, s *server) {
		hub := mockserver.Row{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"}
		wild := mockserver.Row{Feed: nymex, Pattern: `NG\d${x}`, Columns: "Open, High"}
		s.PutList(mockserver.List{Name: "desk", Rows: []mockserver.Row{rate("AUD"), rate("AUD"), hub, wild},
			Settings: mockserver.Settings{Format: "xml", Delimiter: "\t", Description: "Zürich"}})
		s.PutList(mockserver.List{Name: "empty"})
		s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{wild}})
		identity := s.PutRow("shared", hub).Identity

		var blocks []string
		for to, id := range map[string]string{
			listAddress: "desk", "marketplace_publisher_list.empty": "empty",
			"marketplace_list_row.hub": "shared/" + identity, "marketplace_list_row.wild": `shared/CME_NymexFutures/patterns/NG\d${x}`,
		} {
			blocks = append(blocks, fmt.Sprintf("import {\nto = %s\nid = %s\n}", to, wording.HCLString(id)))
		}
		w := s.workspace().configure(blocks...)
		w.plan("-generate-config-out=generated.tf").hasChanges().
			says("4 to import, 0 to add, 0 to change, 0 to destroy", `"HB_NORTH;HU" = "SettlementPointPrice"`, `delimiter = "tab"`).omits("outside Terraform")
		w.converges()
		s.wantNoWrites()
	})
}

func TestRespellingSendsNoWrite(t *testing.T) {
	t.Parallel()
	s := newServer(t, "respell")
	s.PutList(mockserver.List{Name: "shared"})
	w := s.workspace().configure(deskList(`format = "xml"`, `header = false`, future("Open,High")), gasRow(`list = "shared"`, `["Open"]`))
	w.apply().succeeds()

	s.ResetRequests()
	w.configure(deskList(`format = "XML"`, `delimiter = ","`, `rows = { cme_nymexfutures = { keys = { ng5f = "HIGH, open" }, patterns = {} } }`),
		listRow("gas", `list = "shared"`, `feed = "cme_nymexfutures"`, `keys = { symbol = "ng5f" }`, `columns = ["OPEN"]`)).converges()
	s.wantNoWrites()
}

func TestDriftThatIsUndoneElsewhereLeavesNoTrace(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(`delimiter = "|"`, rates("aud")))
	w.apply().succeeds()
	original, _ := s.List("desk")

	s.putDesk(mockserver.Row{Feed: nymex, Pattern: ".*", Columns: "Open"})
	w.apply("-refresh-only").succeeds()
	original.Rows = []mockserver.Row{rate("AUD")}
	s.PutList(original)
	w.plan().isEmpty().omits("Warning")
}

func TestOnlySettingsThatMayBeConfiguredAreDrift(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	w := s.workspace().configure(deskList(`delimiter = "comma"`, "rows = {}"))
	w.run("import", listAddress, "desk").succeeds()
	s.SetSettings("desk", mockserver.Settings{Delimiter: "|"})
	w.apply().succeeds().says("was changed outside Terraform", "1 changed")

	s.SetSettings("desk", mockserver.Settings{Description: "theirs"})
	w.plan().isEmpty().omits("Warning")
}

func TestFailingAuditLogChangesNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace("max_retries = 0").configure(deskList(rates("AUD")))
	w.apply().succeeds()

	s.PutRow("desk", rate("ZAR"))
	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/publisher/auditLog", Times: -1})
	w.plan().hasChanges().says(`- "ZAR"`).omits("Warning")
	if len(s.requests(http.MethodGet, "/publisher/auditLog")) == 0 {
		t.Error("the audit log was never asked for")
	}
}

func TestOnlyWhatThePlanShowedIsRemoved(t *testing.T) {
	onEveryServer(t, func(_ *testing.T, s *server) {
		w := s.workspace().configure(deskList())
		w.apply().succeeds()
		s.PutRow("desk", rate("USD"))
		odd := s.PutRow("desk", mockserver.Row{Type: "FORMULA", Feed: ecb, Keys: []string{"CHF"}, Columns: "Rate"})

		w.configure(deskList(rates("AUD"))).apply().succeeds().says("The next plan takes 1 series")
		s.wantCells("desk", "AUD Rate", "USD Rate", "CHF Rate")

		w.plan("-out=saved").hasChanges().says(`- "USD"`, odd.Identity).omits(`"CHF" =`)
		s.PutRow("desk", rate("ZAR"))
		w.apply("saved").succeeds()
		s.wantCells("desk", "AUD Rate", "ZAR Rate", "CHF Rate")
		w.plan().hasChanges().says(`- "ZAR"`)

		w.configure(deskList()).apply().succeeds().says("stay as they are")
		s.wantCells("desk", "AUD Rate", "ZAR Rate", "CHF Rate")
	})
}

func TestUnreadableRowsAreNamedAndLeftAlone(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD", "BGN")))
	w.apply().succeeds()

	var identities []string
	for _, row := range []mockserver.Row{
		{Type: "WILD", Feed: ecb, Columns: "Rate"},
		{Feed: weather, Keys: []string{"a,b", "c"}, Columns: "LowTemp"},
		{Feed: ecb, Keys: []string{"AUD"}, Columns: "Rate", TSID: "another"},
	} {
		identities = append(identities, s.PutRow("desk", row).Identity)
	}
	w.plan().isEmpty().says(identities...)
	w.configure(deskList("rows = {}")).converges()
	s.wantCells("desk", " Rate", "a,b;c LowTemp", "AUD Rate", "AUD Rate")
}

func TestSettingsChangeInPlaceAndKeepTheRest(t *testing.T) {
	onEveryServer(t, func(t *testing.T, s *server) {
		row := rate("AUD")
		row.CompanyMdColumns = "book"
		w := s.workspace().configure(deskList(`date_format = "dd/MM/yyyy"`))
		w.apply().succeeds()
		list, _ := s.List("desk")
		list.Rows, list.Mappings, list.PubCols = []mockserver.Row{row}, []string{"mapping"}, []string{"PUBVAL", "PUBDATE"}
		s.PutList(list)
		before, _ := s.List("desk")

		w.configure(deskList(`description = "new"`)).converges()
		before.Settings.Description = "new"
		if after, _ := s.List("desk"); !cmp.Equal(after, before) {
			t.Errorf("(-want +got):\n%s", cmp.Diff(before, after))
		}
		s.wantRequests(0, http.MethodDelete, "/lists/desk")
	})
}
