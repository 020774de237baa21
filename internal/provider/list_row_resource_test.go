package provider

import (
	"bufio"
	"cmp"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/terraform"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// onDesk puts a row on the list resource; onNamedDesk on a list made elsewhere.
const (
	onDesk      = "list = marketplace_publisher_list.desk.id"
	onNamedDesk = `list = "desk"`
)

func listRow(name string, attributes ...string) string {
	return fmt.Sprintf("resource \"marketplace_list_row\" %q {\n%s\n}\n", name, strings.Join(attributes, "\n"))
}

// rateOf gives a row the rate of a currency, which is an HCL expression.
func rateOf(currency string) string {
	return fmt.Sprintf("feed = %q\nkeys = { Currency = %s }\ncolumns = [\"Rate\"]", ecb, currency)
}

func gasRow(list, columns string) string {
	return listRow("gas", list, fmt.Sprintf(`feed = %q`, nymex), `keys = { Symbol = "NG5F" }`, "columns = "+columns)
}

func (s *server) putDesk(rows ...mockserver.Row) *server {
	s.PutList(mockserver.List{Name: "desk", Rows: rows})
	return s
}

func TestRowLifecycle(t *testing.T) {
	t.Parallel()
	s := newServer(t, "respell", "put-replaces", "lose-concurrent-writes").putDesk(rate("ZAR"))
	others := listRow("hub", onNamedDesk, fmt.Sprintf(`feed = %q`, ercot), `columns = ["SettlementPointPrice"]`,
		`keys = { SettlementPointType = "HU", SettlementPointName = "HB_NORTH" }`) +
		listRow("wild", onNamedDesk, fmt.Sprintf(`feed = %q`, ecb), `pattern = "C.*/?"`, `columns = ["Rate"]`)
	has := func(row, name, want string) statecheck.StateCheck {
		return statecheck.ExpectKnownValue("marketplace_list_row."+row, tfjsonpath.New(name), knownvalue.StringExact(want))
	}
	gas := func() (rows []mockserver.Row) {
		list, _ := s.List("desk")
		for _, row := range list.Rows {
			if row.Feed == nymex {
				rows = append(rows, row)
			}
		}
		return rows
	}

	s.steps(resource.TestStep{
		Config: gasRow(onNamedDesk, `["Open"]`) + others,
		ConfigStateChecks: []statecheck.StateCheck{
			has("hub", "id", "desk/ERCOT_SettlementPointPrices/keys/HB_NORTH;HU"), has("hub", "type", "TS"),
			has("wild", "id", "desk/ECB_EuroFxRef/patterns/C.*/?"), has("wild", "type", "WILD"),
		},
		Check: func(state *terraform.State) error {
			return resource.ComposeAggregateTestCheckFunc(
				resource.TestCheckResourceAttr("marketplace_list_row.gas", "identity", gas()[0].Identity),
				resource.TestCheckResourceAttr("marketplace_list_row.gas", "tsid", gas()[0].TSID),
			)(state)
		},
	}, resource.TestStep{
		ResourceName: "marketplace_list_row.hub", ImportState: true, ImportStateVerify: true,
	}, resource.TestStep{
		ResourceName: "marketplace_list_row.wild", ImportState: true, ImportStateVerify: true,
	}, resource.TestStep{
		ResourceName: "marketplace_list_row.gas", ImportState: true, ImportStateVerify: true,
		ImportStateIdFunc: func(*terraform.State) (string, error) { return "desk/" + gas()[0].Identity, nil },
	}, resource.TestStep{
		Config: gasRow(onNamedDesk, `["Open", "High"]`) + others,
		ConfigPlanChecks: resource.ConfigPlanChecks{PreApply: []plancheck.PlanCheck{
			plancheck.ExpectResourceAction("marketplace_list_row.gas", plancheck.ResourceActionUpdate),
		}},
		Check: func(state *terraform.State) error {
			first, second := min(gas()[0].Identity, gas()[1].Identity), max(gas()[0].Identity, gas()[1].Identity)
			return resource.ComposeAggregateTestCheckFunc(
				resource.TestCheckResourceAttr("marketplace_list_row.gas", "identity", first),
				resource.TestCheckResourceAttr("marketplace_list_row.gas", "identities.1", second),
			)(state)
		},
		PostApplyFunc: func() {
			s.wantCells("desk", "ZAR Rate", "NG5F Open", "NG5F High", "HB_NORTH;HU SettlementPointPrice", "~C.*/? Rate")
		},
	})
	s.wantCells("desk", "ZAR Rate")
}

// applyWithSlowPosts holds each POST of rows until Terraform has started as many of
// the row resources as it can, so that batches do not depend on the machine's speed.
func (s *server) applyWithSlowPosts(w *workspace, rows int) outcome {
	s.t.Helper()
	const parallelism = 10
	starts := make(chan struct{}, rows)
	var mu sync.Mutex
	var started, posted int
	s.OnRequest(func(r mockserver.Request) {
		if r.Method != http.MethodPost || r.Path != "/lists/desk/rows" {
			return
		}
		mu.Lock()
		defer mu.Unlock()
		for ; started < min(posted+parallelism, rows); started++ {
			<-starts
		}
		posted += strings.Count(string(r.Body), `"feedName"`)
	})

	apply := w.command("apply", "-auto-approve")
	printed, err := apply.StdoutPipe()
	if apply.Stderr = apply.Stdout; cmp.Or(err, apply.Start()) != nil {
		s.t.Fatal("terraform did not start")
	}
	var text strings.Builder
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		fmt.Fprintln(&text, lines.Text())
		if strings.HasPrefix(lines.Text(), rowType) && strings.HasSuffix(lines.Text(), "Creating...") {
			starts <- struct{}{}
		}
	}
	close(starts)
	_ = apply.Wait()
	s.t.Log(text.String())
	return outcome{t: s.t, text: text.String(), code: apply.ProcessState.ExitCode()}
}

func TestRowResourcesShareTheirRequests(t *testing.T) {
	t.Parallel()
	s := newServer(t, "lose-concurrent-writes")
	s.manyRows(25)
	w := s.workspace().configure(deskList(), listRow("many", onDesk, "count = 25", `feed = "Many"`, `keys = { ID = "K${count.index}" }`, `columns = ["Price"]`))
	s.applyWithSlowPosts(w, 25).succeeds()
	s.wantCells("desk", manyCells(25)...)
	// Two POSTs in a row carry ten rows, so six are enough. Two more are for rows
	// that Terraform has announced but not yet handed over.
	if posts := len(s.requests(http.MethodPost, "/lists/desk/rows")); posts > 8 {
		t.Errorf("25 rows took %d POSTs", posts)
	}

	s.ResetRequests()
	w.plan().isEmpty()
	s.wantRequests(1, http.MethodGet, "/lists/desk")
	if got := len(s.Requests()); got > 2 {
		t.Errorf("a plan without changes took %d requests", got)
	}
}

func TestOnlyTheBadRowResourceFails(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	w := s.workspace("validate_on_plan = false").configure(
		listRow("good", onNamedDesk, `for_each = toset(["AUD", "BGN", "USD"])`, rateOf("each.key")), gasRow(onNamedDesk, `["Bogus"]`))

	if w.apply().fails("with marketplace_list_row.gas", "Bogus").count("Error:") != 1 {
		t.Error("more than the bad row failed")
	}
	s.wantCells("desk", "AUD Rate", "BGN Rate", "USD Rate")
	w.plan().says("1 to add, 0 to change, 0 to destroy")
}

const audRow = `{"list": "desk", "feed": "ECB_EuroFxRef", "keys": {"Currency": "AUD"}, "columns": ["Rate"]}`

// Beside a list resource, that one's error would hide a row that drops out of state.
func TestOutageKeepsARowInState(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	row := s.session().change(rowType, jsonValue("null"), nil, audRow)

	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Times: -1})
	p := s.session()
	resp, err := p.provider.ReadResource(t.Context(), &tfprotov6.ReadResourceRequest{TypeName: rowType, CurrentState: row.NewState})
	p.check(err)
	if p.printed(resp.Diagnostics).fails(`Cannot read the list "desk"`); p.stateOf(rowType, resp.NewState)["id"] != rateID("AUD") {
		t.Error("the row has left state")
	}
}

func TestRowThatWentWithItsListIsDeletedQuietly(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	row := s.session().change(rowType, jsonValue("null"), nil, audRow)

	s.RemoveList("desk")
	s.ResetRequests()
	s.session().destroy(rowType, row.NewState).succeeds()
	s.wantNoWrites()
}

func TestRowResourcesComeBackWithTheirList(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(), listRow("aud", onDesk, rateOf(`"AUD"`)))
	w.apply().succeeds()

	s.RemoveList("desk")
	w.apply().succeeds().says("2 added")
	s.wantCells("desk", "AUD Rate")

	w.apply("-replace=" + listAddress).succeeds().says("2 added, 0 changed, 2 destroyed")
	s.wantCells("desk", "AUD Rate")
	w.plan().isEmpty()
}
