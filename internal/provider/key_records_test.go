package provider

import (
	"net/http"
	"testing"
)

func TestMetadataRangesAndChangesGoByTheServersNames(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		w := s.workspace().configure(`
data "marketplace_metadata" "node" {
  feed = "PJM_Da_Hourly_Lmp"
  keys = { PnodeID = "0051288,1047909" }
}
data "marketplace_timeseries_range" "yen" {
  feed = "ECB_EuroFxRef"
  keys = { Currency = "JPY" }
}
data "marketplace_timeseries_range" "none" {
  feed = "ECB_EuroFxRef"
  keys = { Currency = "ZAR" }
}
data "marketplace_timeseries_changes" "usd" {
  feed         = "ECB_EuroFxRef"
  keys         = { Currency = "USD" }
  from         = "2011-10-17T08:00:00"
  to           = "2011-10-17"
  insert_times = true
}
output "nodes" { value = data.marketplace_metadata.node.records[*].PnodeID }
output "ranges" { value = [data.marketplace_timeseries_range.yen.records, data.marketplace_timeseries_range.none.records] }
output "raw" { value = strcontains(data.marketplace_timeseries_range.yen.raw, "\"firstDate\":\"2015-07-03\"") }
output "changes" { value = data.marketplace_timeseries_changes.usd.records }`)
		w.apply().succeeds()

		w.wantOutput("nodes", `["0051288", "1047909"]`)
		w.wantOutput("ranges", `[[{"Currency": "JPY", "column": "Rate", "firstDate": "2015-07-03", "lastDate": "2015-07-07"}], []]`)
		w.wantOutput("raw", `true`)
		w.wantOutput("changes", `[{"Currency": "USD", "column": "Rate", "date": "2011-10-12", "type": "update", "value": "1.3766",
			"previousValue": "1.3755", "insertTime": "2011-10-17T09:00:00.000-0500"}]`)
		s.wantQuery(http.MethodGet, "/feeds/*/md", "PnodeID=0051288,1047909")
		s.wantQuery(http.MethodGet, "/feeds/*/ts/changes", "Currency=USD&fromDateTime=2011-10-17T08:00:00&toDateTime=2011-10-17&insertTimes=true")
	})
}
