package provider

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// afterFirst calls edit once, between the first request with a method and its answer.
func (s *server) afterFirst(method string, edit func()) {
	var once sync.Once
	s.OnRequest(func(r mockserver.Request) {
		if r.Method == method {
			once.Do(edit)
		}
	})
}

// adopt imports the list "desk" as the server holds it.
func (w *workspace) adopt(config string) *workspace {
	w.t.Helper()
	w.configure(config).run("import", listAddress, "desk").succeeds()
	return w
}

// contracts gives the list "desk" the contracts C0 and up, and returns their rows
// attribute for any columns.
func (s *server) contracts(count int, columns, companyMdColumns string) (rows func(columns string) string) {
	feed := mockserver.Feed{Name: "Gas", KeyNames: []string{"Symbol"}, Columns: []string{"Open", "High", "Low"}}
	var held []mockserver.Row
	for i := range count {
		key := []string{fmt.Sprint("C", i)}
		feed.Keys = append(feed.Keys, key)
		held = append(held, mockserver.Row{Feed: "Gas", Keys: key, Columns: columns, CompanyMdColumns: companyMdColumns})
	}
	s.AddFeed(feed)
	s.putDesk(held...)
	return func(columns string) string {
		return fmt.Sprintf(`rows = { Gas = { keys = { for i in range(%d) : "C${i}" => %q } } }`, count, columns)
	}
}

func contractCells(count int, columns ...string) (cells []string) {
	for i := range count {
		for _, column := range columns {
			cells = append(cells, fmt.Sprint("C", i, " ", column))
		}
	}
	return cells
}

func TestIdentitiesThatArePositionsTakeNoWantedRow(t *testing.T) {
	t.Parallel()
	s := newServer(t, "identity-positions").putDesk(rate("USD"), rate("CAD"), rate("GBP"), rate("CHF"), rate("JPY"), rate("ZAR"), rate("BGN"), rate("AUD"))
	s.workspace().adopt(deskList(rates("USD", "GBP", "JPY", "ZAR"))).converges()
	s.wantCells("desk", "USD Rate", "GBP Rate", "JPY Rate", "ZAR Rate")
	s.wantRequests(0, http.MethodPost, "/lists/desk/rows")
}

func TestRowThatAColleagueRemovesStaysRemoved(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("ZAR"), rate("USD"))
	w := s.workspace().configure(listRow("aud", onNamedDesk, rateOf(`"AUD"`)), listRow("bgn", onNamedDesk, rateOf(`"BGN"`)))
	w.apply().succeeds()

	s.afterFirst(http.MethodDelete, func() { s.removeSeries("ZAR") })
	w.configure().apply().succeeds()
	s.wantCells("desk", "USD Rate")
}

func TestTwoTeamsRemoveTheirRowsAtTheSameTime(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("USD"))
	var teams []*workspace
	for _, currency := range []string{"AUD", "BGN"} {
		w := s.workspace().configure(listRow("own", onNamedDesk, rateOf(`"`+currency+`"`)))
		w.apply().succeeds()
		teams = append(teams, w.configure())
	}

	// Neither hears of its deletion before both have been made.
	var deletions atomic.Int32
	both := make(chan struct{})
	s.OnRequest(func(r mockserver.Request) {
		if r.Method != http.MethodDelete {
			return
		}
		if deletions.Add(1) == 2 {
			close(both)
		}
		<-both
	})
	outcomes := make(chan outcome)
	for _, w := range teams {
		go func() { outcomes <- w.apply() }()
	}
	first, second := <-outcomes, <-outcomes
	first.succeeds()
	second.succeeds()
	s.wantCells("desk", "USD Rate")
}

func TestOneRemovalByHandIsNotTakenForAServerThatReplaces(t *testing.T) {
	t.Parallel()
	s := newServer(t, "delete-row=405")
	rows := s.contracts(20, "Open", "")
	w := s.workspace().adopt(deskList(rows("Open,High")))
	old, _ := s.List("desk")

	s.afterFirst(http.MethodPost, func() { s.RemoveRow("desk", old.Rows[0].Identity) })
	w.converges()
	s.wantCells("desk", contractCells(20, "Open", "High")...)
}

func TestEachRefreshNamesAColumnThatIsPublishedTwice(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "shared"})
	w := s.workspace().configure(deskList(rates("AUD")), listRow("usd", `list = "shared"`, rateOf(`"USD"`)))
	w.apply().succeeds()

	s.PutRow("desk", rate("AUD"))
	s.PutRow("shared", rate("USD"))
	for range 2 {
		w.apply().succeeds().says(`"desk" publishes columns twice`, `"AUD": delete the row`, `"shared" publishes columns twice`, `"USD": delete the row`)
	}
}

func TestSavedPlanWritesOnlyWhatItShowed(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD", "BGN")))
	w.apply().succeeds()

	w.configure(deskList(`description = "new"`, rates("AUD", "BGN"), "lifecycle { ignore_changes = [rows] }"))
	w.plan("-out=saved").hasChanges()
	s.removeSeries("BGN")
	w.apply("saved").succeeds()
	s.wantCells("desk", "AUD Rate")
}

func TestSeriesIsWrittenInTheServersNormalForm(t *testing.T) {
	t.Parallel()
	const decomposed = "Zu\u0308rich"
	s := newServer(t).putDesk(
		mockserver.Row{Feed: weather, Keys: []string{decomposed, "ZH"}, Columns: "LowTemp"},
		mockserver.Row{Feed: weather, Keys: []string{decomposed + ", Ost", "ZH"}, Columns: "LowTemp"})
	rows := func(columns string) string {
		return deskList(fmt.Sprintf(`rows = { user_weather = { keys = { "Zürich;ZH" = %q, "Zürich, Ost;ZH" = %[1]q } } }`, columns))
	}
	s.workspace().adopt(rows("LowTemp,HighTemp")).converges()
	s.wantCells("desk", decomposed+";ZH LowTemp", decomposed+";ZH HighTemp", decomposed+", Ost;ZH LowTemp", decomposed+", Ost;ZH HighTemp")
}

func TestDeletionThatDoesNothingEndsWhereIdentitiesAreRenewed(t *testing.T) {
	t.Parallel()
	s := newServer(t, "identity-renewed", "delete-row=ignored").putDesk(rate("AUD"), rate("BGN"))
	var deletions atomic.Int32
	s.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodDelete && deletions.Add(1) == 10 { // so that a loop fails the test, and does not hang it
			s.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Status: http.StatusUnauthorized, Times: -1})
		}
	})
	s.workspace().adopt(deskList(rates("BGN"))).apply().fails("reading back shows no change", `"AUD": delete the row`)
	s.wantRequests(1, http.MethodDelete, "/lists/desk/rows/*")
}

func TestRefusedDeletionLeavesOnlyItsOwnRow(t *testing.T) {
	t.Parallel()
	s := newServer(t, "locked-key=AUD", "locked-key=GBP").putDesk(rate("AUD"), rate("BGN"), rate("CAD"), rate("GBP"), rate("USD"), rate("ZAR"))
	s.workspace().adopt(deskList(rates("ZAR"))).apply().fails("This row is locked", `"AUD": delete the row`, `"GBP": delete the row`)
	s.wantCells("desk", "AUD Rate", "GBP Rate", "ZAR Rate")
}

func TestSeriesThatCouldNotComeBackIsNotNarrowed(t *testing.T) {
	t.Parallel()
	s := newServer(t, "merge-rows", "drop-bad-rows", "strict-keys").putDesk(mockserver.Row{Feed: nymex, Keys: []string{"NG4Z"}, Columns: "Open,High"})
	w := s.workspace().adopt(deskList(`rows = { CME_NymexFutures = { keys = { NG4Z = "Open" } } }`))
	w.apply().fails(`no longer has the key "NG4Z"`, "in the web interface")
	s.wantCells("desk", "NG4Z Open", "NG4Z High")
}

func TestFailedApplyKeepsOtherPeoplesEditsOutOfState(t *testing.T) {
	t.Parallel()
	s := newServer(t, "delete-row=405").putDesk(rate("AUD"), rate("BGN"))
	w := s.workspace().adopt(deskList(rates("BGN", "USD")))
	s.afterFirst(http.MethodPost, func() { s.PutRow("desk", rate("ZAR")) })
	w.apply().fails(`"AUD": delete the row`)

	w.plan("-refresh=false").hasChanges().says(`- "AUD"`).omits("ZAR", `+ "USD"`)
	w.plan().hasChanges().says("was changed outside Terraform", `- "ZAR"`)
}

func TestRowsAddedDuringASettingsChangeAreWarnedOf(t *testing.T) {
	t.Parallel()
	s := newServer(t, "put-replaces").putDesk(rate("AUD"))
	s.PutRow("desk", rate("BGN"))
	w := s.workspace().adopt(deskList(`description = "first"`))
	w.apply().succeeds().omits("Someone added")

	s.OnRequest(func(r mockserver.Request) {
		if r.Query.Has("withMappings") && !slices.ContainsFunc(s.requests(http.MethodPut, "/lists/desk"), func(put mockserver.Request) bool {
			return strings.Contains(string(put.Body), "second")
		}) {
			s.PutRow("desk", rate("ZAR"))
		}
	})
	w.configure(deskList(`description = "second"`)).apply().succeeds().says("Someone added rows", "ZAR").omits("BGN")

	s.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodPut {
			s.removeSeries("AUD")
		}
	})
	w.configure(deskList(`description = "third"`)).apply().succeeds().says("also mentions the rows that this apply put back").omits("Someone added")
}
