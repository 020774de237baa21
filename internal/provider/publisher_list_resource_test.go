package provider

import (
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-testing/helper/resource"
	"github.com/hashicorp/terraform-plugin-testing/knownvalue"
	"github.com/hashicorp/terraform-plugin-testing/plancheck"
	"github.com/hashicorp/terraform-plugin-testing/statecheck"
	"github.com/hashicorp/terraform-plugin-testing/tfjsonpath"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const listAddress = "marketplace_publisher_list.desk"

// deskList is the list "desk" with the given attributes.
func deskList(attributes ...string) string {
	return "resource \"marketplace_publisher_list\" \"desk\" {\nname = \"desk\"\n" + strings.Join(attributes, "\n") + "\n}\n"
}

// rates is a rows attribute with the rate of each currency.
func rates(currencies ...string) string {
	return fmt.Sprintf(`rows = { %s = { keys = { for c in compact(split(",", %q)) : c => "Rate" } } }`, ecb, strings.Join(currencies, ","))
}

// future is a rows attribute with one contract.
func future(columns string) string {
	return fmt.Sprintf(`rows = { %s = { keys = { NG5F = %q } } }`, nymex, columns)
}

// manyRows is a rows attribute with the keys K0 to K<count-1> of the feed "Many".
func (s *server) manyRows(count int) string {
	feed := mockserver.Feed{Name: "Many", KeyNames: []string{"ID"}, Columns: []string{"Price"}}
	var keys strings.Builder
	for i := range count {
		feed.Keys = append(feed.Keys, []string{fmt.Sprint("K", i)})
		fmt.Fprintf(&keys, "K%d = \"Price\"\n", i)
	}
	s.AddFeed(feed)
	return "rows = { Many = { keys = {\n" + keys.String() + "} } }"
}

func manyCells(count int) []string {
	cells := make([]string, count)
	for i := range cells {
		cells[i] = fmt.Sprintf("K%d Price", i)
	}
	return cells
}

func (s *server) wantSettings(list string, want mockserver.Settings) {
	s.t.Helper()
	held, _ := s.List(list)
	if diff := cmp.Diff(want, held.Settings); diff != "" {
		s.t.Errorf("the settings of %q (-want +got):\n%s", list, diff)
	}
}

func TestListLifecycle(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	has := func(name string, check knownvalue.Check) statecheck.StateCheck {
		return statecheck.ExpectKnownValue(listAddress, tfjsonpath.New(name), check)
	}
	plans := func(checks ...plancheck.PlanCheck) resource.ConfigPlanChecks {
		return resource.ConfigPlanChecks{PreApply: checks}
	}

	s.steps(resource.TestStep{
		Config: deskList(`rows = {
			ECB_EuroFxRef               = { keys = { AUD = "Rate", BGN = "Rate" }, patterns = { "C.*" = "Rate" } }
			ERCOT_SettlementPointPrices = { keys = { "HB_NORTH;HU" = "SettlementPointPrice" } }
			CME_NymexFutures            = { keys = { NG5F = "Open,Settlement_Price" } }
		}`),
		ConfigPlanChecks: plans(plancheck.ExpectUnknownValue(listAddress, tfjsonpath.New("id"))),
		ConfigStateChecks: []statecheck.StateCheck{
			has("id", knownvalue.StringExact("desk")),
			has("description", knownvalue.StringExact("")),
			has("format", knownvalue.StringExact("csv")),
			has("delimiter", knownvalue.StringExact("comma")),
			has("header", knownvalue.Bool(true)),
			has("date_format", knownvalue.StringExact("yyyy-MM-dd")),
			has("number_format", knownvalue.StringExact("###.##########")),
			has("deletion_protection", knownvalue.Bool(false)),
		},
		PostApplyFunc: func() {
			s.wantCells("desk", "AUD Rate", "BGN Rate", "~C.* Rate", "HB_NORTH;HU SettlementPointPrice", "NG5F Open", "NG5F Settlement_Price")
		},
	}, resource.TestStep{
		ResourceName: listAddress, ImportState: true, ImportStateVerify: true,
	}, resource.TestStep{
		Config: deskList(`format = "csvnoheader"`, `delimiter = "tab"`, future("Open,High")),
		ConfigPlanChecks: plans(
			plancheck.ExpectResourceAction(listAddress, plancheck.ResourceActionUpdate),
			plancheck.ExpectKnownValue(listAddress, tfjsonpath.New("id"), knownvalue.StringExact("desk")),
			plancheck.ExpectKnownValue(listAddress, tfjsonpath.New("header"), knownvalue.Bool(false)),
		),
		PostApplyFunc: func() {
			s.wantCells("desk", "NG5F Open", "NG5F High")
			s.wantSettings("desk", mockserver.Settings{Format: "csvnoheader", Delimiter: "\t", DateFormat: "yyyy-MM-dd", NumberFormat: "###.##########"})
		},
	}, resource.TestStep{
		Config:           strings.Replace(deskList("rows = {}"), `name = "desk"`, `name = "other"`, 1),
		ConfigPlanChecks: plans(plancheck.ExpectResourceAction(listAddress, plancheck.ResourceActionDestroyBeforeCreate)),
		PostApplyFunc:    func() { s.wantCells("other") },
	})

	if names := s.ListNames(); len(names) > 0 {
		t.Errorf("the lists %q outlived the destroy", names)
	}
}

func TestDocumentedPostsAreAsInTheGuide(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.workspace().configure(`resource "marketplace_publisher_list" "new" {
		name          = "newlist1"
		description   = "my new list"
		number_format = "###.##"
		rows          = { ECB_EuroFxRef = { keys = { AUD = "Rate", BGN = "Rate" }, patterns = { "C.*" = "Rate" } } }
	}`).apply().succeeds()

	for path, want := range map[string]string{
		"/lists": `{"delimiter":",","description":"my new list","dtformat":"yyyy-MM-dd","header":"true","name":"newlist1","numberformat":"###.##","pubFormat":"csv"}`,
		"/lists/newlist1/rows": `[{"columns":"Rate","feedName":"ECB_EuroFxRef","keysMap":{"Currency":"AUD"},"type":"TS"},` +
			`{"columns":"Rate","feedName":"ECB_EuroFxRef","keysMap":{"Currency":"BGN"},"type":"TS"},` +
			`{"columns":"Rate","feedName":"ECB_EuroFxRef","pattern":"C.*","type":"WILD"}]`,
	} {
		posts := s.requests(http.MethodPost, path)
		if len(posts) != 1 || string(posts[0].Body) != want || posts[0].Header.Get("Content-Type") != "application/json" {
			t.Errorf("POST %s: got %s, want one with the JSON %s", path, posts, want)
		}
	}
}

func TestPlanShowsOneLineForEachChangedRow(t *testing.T) {
	t.Parallel()
	s := newServer(t, "respell")
	currencies := strings.Fields("AUD BGN BRL CAD CHF CNY CYP CZK DKK EEK GBP HKD HRK HUF IDR ILS INR ISK JPY KRW LTL LVL MTL MXN MYR NOK NZD PHP PLN ROL USD")
	w := s.workspace()
	w.configure(deskList(rates(currencies[:30]...))).apply().succeeds()

	plan := w.configure(deskList(rates(currencies[1:]...))).plan().hasChanges()
	// OpenTofu's legend, which comes first, has an arrow too.
	_, actions, _ := strings.Cut(plan.text, "the following actions:")
	changed := regexp.MustCompile(`(?m)^ +([+-] \S+ +=.*|~ .* -> .*)$`).FindAllStringSubmatch(actions, -1)
	var got []string
	for _, line := range changed {
		got = append(got, line[1])
	}
	if diff := cmp.Diff([]string{`- "AUD" = "Rate" -> null`, `+ "USD" = "Rate"`}, got); diff != "" {
		t.Errorf("changed lines (-want +got):\n%s", diff)
	}
}

func TestInlineRowsCostFewRequests(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(s.manyRows(1000)))
	w.apply().succeeds()
	s.wantRequests(1, http.MethodPost, "/lists/desk/rows")
	s.wantCells("desk", manyCells(1000)...)

	s.ResetRequests()
	w.plan().isEmpty().omits("Warning")
	s.wantRequests(1, http.MethodGet, "/lists/desk")
	if got := s.Requests(); len(got) > 2 {
		t.Errorf("a plan without changes took %d requests, want the list and at most its feed", len(got))
	}

	s.ResetRequests()
	w.configure(deskList(s.manyRows(1001))).apply().succeeds()
	s.wantRequests(1, http.MethodPost, "/lists/desk/rows")
	s.wantRequests(0, http.MethodPut, "/lists/desk")
}
