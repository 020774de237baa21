package provider

import (
	"fmt"
	"testing"

	"terraform-provider-marketplace/internal/mockserver"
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
