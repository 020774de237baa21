package provider

import (
	"fmt"
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestPublisherListDataSourceGivesSettingsRowsAndIdentities(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		s.PutList(mockserver.List{Name: "desk #1", Settings: mockserver.Settings{
			Description: "Morning", Format: "csv", Delimiter: "\t", Header: true, DateFormat: "dd/MM/yyyy", NumberFormat: "###.##",
		}, Rows: []mockserver.Row{
			{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice", Identity: "a"},
			{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open", Identity: "c"},
			{Feed: nymex, Keys: []string{"NG5F"}, Columns: "High", Identity: "b"},
			{Feed: nymex, Pattern: "CL.*", Columns: "Low", Identity: "d"},
			{Feed: ecb, Type: "FORMULA", Columns: "Rate", Identity: "e"},
		}})
		s.PutList(mockserver.List{Name: "empty"})
		w := s.workspace().configure(`
data "marketplace_publisher_list" "desk" { name = "desk #1" }
data "marketplace_publisher_list" "empty" { name = "empty" }
output "desk" { value = merge(data.marketplace_publisher_list.desk, { json = length(jsondecode(data.marketplace_publisher_list.desk.json).rows) }) }
output "json" { value = data.marketplace_publisher_list.desk.json }
output "empty" { value = [data.marketplace_publisher_list.empty.rows, data.marketplace_publisher_list.empty.identities] }`)
		w.apply().succeeds().says(`identity "e"`)
		w.plan().isEmpty()

		w.wantOutput("desk", fmt.Sprintf(`{
			"name": "desk #1", "description": "Morning", "format": "csv", "delimiter": "tab", "header": true,
			"date_format": "dd/MM/yyyy", "number_format": "###.##", "json": 5,
			"rows": {
				%[1]q: {"keys": {"HB_NORTH;HU": "SettlementPointPrice"}, "patterns": null},
				%[2]q: {"keys": {"NG5F": "High,Open"}, "patterns": {"CL.*": "Low"}}},
			"identities": {
				"desk #1/%[1]s/keys/HB_NORTH;HU": ["a"], "desk #1/%[2]s/keys/NG5F": ["b", "c"], "desk #1/%[2]s/patterns/CL.*": ["d"]}}`, ercot, nymex))
		w.wantOutput("empty", `[{}, {}]`)
	})
}

func TestDataSourcesSeeWhatAnotherAliasHasJustWritten(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	const afterRow = "depends_on = [marketplace_list_row.aud]"
	// Only the built plugin gives each alias a process of its own.
	w := pluginWorkspace(t, s.environment()...).configure(s.providerBlock(`alias = "other"`), deskList(),
		dataBlock("publisher_list", "before", "name = marketplace_publisher_list.desk.id"),
		listRow("aud", "provider = marketplace.other", "list = data.marketplace_publisher_list.before.name", rateOf(`"AUD"`)),
		dataBlock("publisher_list", "after", `name = "desk" | `+afterRow),
		`output "rows" { value = data.marketplace_publisher_list.after.rows }`)
	w.apply().succeeds()
	w.wantOutput("rows", `{"ECB_EuroFxRef": {"keys": {"AUD": "Rate"}, "patterns": null}}`)

	s.ResetRequests()
	w.plan().isEmpty()
	s.wantRequests(2, http.MethodGet, "/lists/desk") // one for each alias
}
