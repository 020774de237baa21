package provider

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

const (
	unrefreshed = "-refresh=false"
	onShared    = `list = "shared"`
)

func gas(columns string) mockserver.Row {
	return mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: columns}
}

// notice is a diagnostic as the command reads it.
type notice struct {
	Kind contract.Notice
	List string
}

// wantNotices compares the diagnostics of a -json run that the command recognises.
func (o outcome) wantNotices(want ...notice) outcome {
	o.t.Helper()
	var got []notice
	for line := range strings.Lines(o.text) {
		var message struct{ Diagnostic struct{ Summary string } }
		if err := json.Unmarshal([]byte(line), &message); err != nil {
			o.t.Fatal(err)
		}
		if kind := contract.Classify(message.Diagnostic.Summary); kind != contract.Other {
			list, _ := contract.ListOf(message.Diagnostic.Summary)
			got = append(got, notice{kind, list})
		}
	}
	slices.SortFunc(got, func(a, b notice) int { return strings.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	if diff := cmp.Diff(want, got); diff != "" {
		o.t.Errorf("notices (-want +got):\n%s", diff)
	}
	return o
}

func TestEditsThatWerePulledTripNothingAndSendNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "shared"})
	w := s.workspace(`routes = { update_list = "none", delete_row = "none" }`).configure(
		deskList(s.manyRows(10), "max_removed_rows = 1"), gasRow(onShared, `["Open", "High"]`), listRow("aud", onShared, rateOf(`"AUD"`)))
	w.apply().succeeds()

	s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{gas("Open,Retired")}})
	s.PutList(mockserver.List{Name: "desk", Settings: mockserver.Settings{Format: "csvnoheader", Header: true}, Rows: []mockserver.Row{
		{Feed: "Many", Keys: []string{"K0"}, Columns: "Price,Retired"},
		{Feed: "Many", Keys: []string{"expired"}, Columns: "Price"},
		{Feed: weather, Keys: []string{"Washington, DC", "US"}, Columns: "LowTemp"},
	}})
	s.ResetRequests()
	w.configure(gasRow(onShared, `["Open", "Retired"]`), deskList("max_removed_rows = 1", `format = "csvnoheader"`, `rows = {
		Many         = { keys = { K0 = "Price,Retired", expired = "Price" } }
		user_weather = { keys = { "Washington, DC;US" = "LowTemp" } }
	}`)).apply(unrefreshed).succeeds().says("0 added, 2 changed, 1 destroyed").omits("Warning")
	s.wantNoWrites()
	w.plan().isEmpty().omits("Warning")
}

func TestOnlyRemovalsThatAreLeftCountAgainstTheLimit(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(s.manyRows(10)))
	w.apply().succeeds()
	for i := 6; i < 10; i++ {
		s.removeSeries(fmt.Sprint("K", i))
	}

	w.configure(deskList(s.manyRows(4), "max_removed_rows = 1"))
	w.plan(unrefreshed, "-json").fails("removes 2 of the 6 series", "raise that limit to 2").wantNotices(notice{contract.TooManyRemoved, "desk"})
	s.ResetRequests()
	w.plan().fails("removes 2 of the 6 series")
	s.wantRequests(1, http.MethodGet, "/lists/desk")

	// What cannot be read is not taken for done.
	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Path: "/lists/desk", Times: -1})
	w.plan(unrefreshed).fails("removes 6 of the 10 series")
}

func TestUnrefreshedApplyLeavesEveryEditAsDrift(t *testing.T) {
	t.Parallel()
	for _, variations := range servers[:3] {
		t.Run(variations, func(t *testing.T) {
			t.Parallel()
			s := newServer(t, strings.Fields(variations)...)
			s.PutList(mockserver.List{Name: "shared"})
			configuration := func(description, currencies, columns string) []string {
				return []string{
					deskList(fmt.Sprintf("description = %q", description), `date_format = "dd/MM/yyyy"`, fmt.Sprintf(`rows = {
						ECB_EuroFxRef    = { keys = { for c in split(",", %q) : c => "Rate" } }
						CME_NymexFutures = { keys = { NG5F = %q } }
					}`, currencies, columns)),
					gasRow(onShared, fmt.Sprintf(`split(",", %q)`, columns)), listRow("aud", onShared, rateOf(`"AUD"`)),
				}
			}
			w := s.workspace().configure(configuration("old", "AUD,BGN,CAD", "Open,High")...)
			w.apply().succeeds()

			theirs := mockserver.Settings{Description: "old", DateFormat: "yyyy/MM/dd", Delimiter: "|", Format: "csv", NumberFormat: "#.#"}
			s.PutList(mockserver.List{Name: "desk", Settings: theirs, Rows: []mockserver.Row{rate("AUD"), rate("CAD"), rate("ZAR"), gas("Open,Settlement_Price")}})
			s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{gas("Open,Settlement_Price")}})
			w.configure(configuration("ours", "AUD,BGN,USD", "Open,High,Low")...).apply(unrefreshed).succeeds()

			theirs.Description = "ours"
			s.wantSettings("desk", theirs)
			s.wantCells("desk", "AUD Rate", "USD Rate", "ZAR Rate", "NG5F Open", "NG5F Low", "NG5F Settlement_Price")
			s.wantCells("shared", "NG5F Open", "NG5F Low", "NG5F Settlement_Price")
			w.plan(unrefreshed).isEmpty()
			w.plan().hasChanges().says("1 to add, 2 to change", `"yyyy/MM/dd" -> "dd/MM/yyyy"`, `+ "BGN"`, `- "ZAR"`, `-> "Open,High,Low"`, `+ "High"`).omits(`"USD" =`, `"ours"`)
		})
	}
}

func TestPlanWithoutARefreshWarnsOfAKeyThatLostItsZeros(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	node := func(key string) string {
		return deskList(fmt.Sprintf(`rows = { PJM_Da_Hourly_Lmp = { keys = { %q = "totalLMP" } } }`, key))
	}
	w := s.workspace().configure(node("0051288"))
	w.apply().succeeds()
	w.configure(node("51288")).plan(unrefreshed).hasChanges().says(`Unknown key PJM_Da_Hourly_Lmp "51288"`, `Did you mean "0051288"?`)
}

func TestEveryCreationOfWhatExistsIsAnnounced(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{rate("AUD"), rate("BGN"), gas("Open")}})
	exists := notice{contract.SeriesExists, "shared"}
	for _, validate := range []bool{false, true} { // a mistake in the same resource hides nothing
		s.workspace(fmt.Sprint("validate_on_plan = ", validate)).configure(deskList(future("Bogus")), gasRow(onShared, `["Bogus"]`),
			listRow("rate", onShared, `for_each = toset(["AUD", "BGN", "USD"])`, rateOf("each.key"))).
			plan(unrefreshed, "-json").wantNotices(notice{contract.ListExists, "desk"}, exists, exists, exists).
			says(`marketplace adopt desk\n`, `id = \"desk\"`, `id = \"shared/ECB_EuroFxRef/keys/BGN\"`)
	}
}

func TestRefreshCanBeLimitedToSomeLists(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "shared"})
	s.PutList(mockserver.List{Name: "gone"})
	s.PutList(mockserver.List{Name: "adopted", Rows: []mockserver.Row{rate("CAD")}})
	named := func(name string, attributes ...string) string {
		return strings.Replace(deskAt(name, attributes...), `"desk"`, fmt.Sprintf("%q", name), 1)
	}
	configuration := []string{
		deskList(rates("AUD")), named("other", rates("AUD")), listRow("aud", onShared, rateOf(`"AUD"`)),
		listRow("rate", `list = "gone"`, `for_each = toset(["AUD", "BGN"])`, rateOf("each.key")),
	}
	w := pluginWorkspace(t, s.environment()...).configure(configuration...)
	w.apply().succeeds()

	for _, name := range []string{"desk", "other", "shared"} {
		s.PutList(mockserver.List{Name: name, Rows: []mockserver.Row{rate("ZAR")}})
	}
	s.RemoveList("gone")
	w.env = append(w.env, contract.RefreshListsVariable+`=["gone"]`, contract.NameAccountVariable+"=true")
	w.plan("-json").hasChanges().says(mockserver.Username).omits(mockserver.Password).
		wantNotices(notice{contract.ListGone, "gone"}, notice{contract.Edited, "gone"}, notice{Kind: contract.Account})

	s.ResetRequests()
	w.env = append(w.env, contract.RefreshListsVariable+`=["desk"]`)
	w.configure(append(configuration, named("adopted", rates("CAD")), importTo("marketplace_publisher_list.adopted", "adopted"))...)
	w.apply().succeeds().says("1 imported, 0 added, 1 changed, 0 destroyed")
	for _, name := range []string{"other", "shared", "gone"} {
		s.wantRequests(0, http.MethodGet, "/lists/"+name)
	}
	s.wantCells("desk", "AUD Rate")

	w.env = append(w.env, contract.RefreshListsVariable+"=desk")
	w.plan().fails("must be a JSON array")
}
