package provider

import (
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestListHealthGivesEachFindingAndFailsOnlyForTheList(t *testing.T) {
	t.Parallel()
	s := newServer(t, looseServer...)
	s.PutList(mockserver.List{Name: "healthy", Rows: []mockserver.Row{rate("USD")}})
	s.PutList(mockserver.List{Name: "desk", Rows: []mockserver.Row{
		rate("USD"), rate("JPY"), {Feed: ecb, Pattern: "X.*", Columns: "Rate"},
		{Feed: weather, Keys: []string{"Austin", "TX"}, Columns: "HighTemp"},
		{Feed: weather, Keys: []string{"Chicago", "IL"}, Columns: "HighTemp"},
		{Feed: "CME_NymexFutures", Keys: []string{"NG5F"}, Columns: "Open"},
	}})
	s.RemoveFeed(weather)
	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: 403, Path: "/feeds/CME_NymexFutures/ts", Times: -1})

	w := s.workspace().configure(dataBlock("list_health", "desk", `list = "desk"`), dataBlock("list_health", "healthy", `list = "healthy"`), `
output "healthy" { value = data.marketplace_list_health.healthy }
output "checked" { value = data.marketplace_list_health.desk.checked }
output "findings" { value = [for f in data.marketplace_list_health.desk.findings : [f.list, f.feed, f.key, f.pattern, f.status, f.last_value, f.rows]] }`)
	w.apply().succeeds()
	w.wantOutput("healthy", `{"list": "healthy", "findings": [], "checked": 1}`)
	w.wantOutput("checked", "5")
	w.wantOutput("findings", `[
		["desk", "user_weather", null, null, "feed_gone", null, 2],
		["desk", "ECB_EuroFxRef", null, "X.*", "no_match", null, 1],
		["desk", "ECB_EuroFxRef", "JPY", null, "stale", "2015-07-07", 1],
		["desk", "CME_NymexFutures", "NG5F", null, "unknown", null, 1]]`)
	s.wantNoWrites()

	s.RemoveList("healthy")
	w.plan().fails().says(`check the list "healthy"`)
}
