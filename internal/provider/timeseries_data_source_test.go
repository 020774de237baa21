package provider

import (
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestTimeseriesGivesValuesAlignedToDates(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		w := s.workspace().configure(`
data "marketplace_timeseries" "rates" {
  feed         = "ECB_EuroFxRef"
  keys         = { Currency = "AUD,CAD" }
  columns      = ["Rate"]
  from         = "2014-05-07"
  to           = "2014-05-09T23:59:59+02:00"
  insert_times = true
  descriptions = true
}
data "marketplace_timeseries" "before_correction" {
  feed        = "ECB_EuroFxRef"
  keys        = { currency = "USD" }
  as_of       = "2011-10-13"
  descending  = true
  max_results = 2
  delimiter   = "PIPE"
  date_format = "dd/MM/yyyy"
}
data "marketplace_timeseries" "hourly" {
  feed             = "ERCOT_SettlementPointPrices"
  keys             = { SettlementPointName = "HB_NORTH", SettlementPointType = "HU" }
  to               = "2015-07-19T08:00Z"
  timezone         = "UTC"
  skip             = "any_nan"
  fill             = "forward"
  force_date_range = true
  time_units       = "hour"
}
data "marketplace_timeseries" "none" {
  feed = "ECB_EuroFxRef"
  keys = { Currency = "ZAR" }
}
output "rates" { value = [data.marketplace_timeseries.rates.dates, data.marketplace_timeseries.rates.series] }
output "before_correction" { value = [data.marketplace_timeseries.before_correction.csv, data.marketplace_timeseries.before_correction.series[0].latest * 2] }
output "hourly" { value = [data.marketplace_timeseries.hourly.series[0].key, data.marketplace_timeseries.hourly.series[0].values] }
output "none" { value = [data.marketplace_timeseries.none.dates, data.marketplace_timeseries.none.series, data.marketplace_timeseries.none.csv] }`)
		w.apply().succeeds()

		w.wantOutput("rates", `[["2014-05-07", "2014-05-08"], [
			{"column": "Rate", "key": "AUD", "requested_key": "AUD", "description": "ECB European Central Bank, Currency: AUD - Australian Dollar per Euro",
			 "values": ["1.4909", "1.4861"], "latest": "1.4861", "insert_times": ["2014-05-07T07:30:17.578-0500", "2014-05-08T07:31:00.000-0500"]},
			{"column": "Rate", "key": "CAD", "requested_key": "CAD", "description": "ECB European Central Bank, Currency: CAD - Canadian Dollar per Euro",
			 "values": ["1.5164", null], "latest": "1.5164", "insert_times": ["2014-05-07T07:30:17.578-0500", "2014-05-08T07:31:00.000-0500"]}]]`)
		w.wantOutput("before_correction", `["Date|rate\n12/10/2011|1.3755\n11/10/2011|1.3607\n", 2.751]`)
		w.wantOutput("hourly", `["HB_NORTH;HU", ["21.15", "19.3", "19.16", "19.16"]]`)
		w.wantOutput("none", `[[], [], ""]`)

		s.wantQuery(http.MethodGet, "/feeds/*/ts", "Currency=AUD,CAD&cols=Rate&fromDateTime=2014-05-07&toDateTime=2014-05-09T23:59:59%2B02:00&insertTimes=true&desc=true")
		s.wantQuery(http.MethodGet, "/feeds/*/ts", "currency=USD&asOfDateTime=2011-10-13&descending=true&maxResults=2&delimiter=|&dateFormat=dd/MM/yyyy")
		s.wantQuery(http.MethodGet, "/feeds/*/ts", "SettlementPointName=HB_NORTH&SettlementPointType=HU&toDateTime=2015-07-19T08:00Z&timezone=UTC"+
			"&skip=ANY_NAN&fill=FORWARD&forceDateRange=true&numUnits=1&timeUnits=HOUR")
	})
}

func TestKeysAreTakenAndGivenAsTheUserSpellsThem(t *testing.T) {
	t.Parallel()
	s := newServer(t, "later-answers")
	s.AddFeed(mockserver.Feed{Name: "holidays", KeyNames: []string{"TimeZone"}, Columns: []string{"Closed"}, Keys: [][]string{{"CET"}}})
	w := s.workspace().configure(
		dataBlock("timeseries", "rates", `feed = "ECB_EuroFxRef" | keys = { Currency = "aud,Cad" } | to = "2014-05-05"`),
		dataBlock("timeseries", "hub", `feed = "ERCOT_SettlementPointPrices" | keys = { SettlementPointType = "hu", SettlementPointName = "hb_north" }`),
		dataBlock("metadata", "zone", `feed = "holidays" | keys = { TimeZone = "CET" }`),
		`output "keys" { value = { for s in concat(data.marketplace_timeseries.rates.series, data.marketplace_timeseries.hub.series) : s.requested_key => s.key } }`,
		`output "zones" { value = data.marketplace_metadata.zone.records[*].TimeZone }`)
	w.apply().succeeds()
	w.wantOutput("keys", `{"aud": "AUD", "Cad": "CAD", "hb_north;hu": "HB_NORTH;HU"}`)
	w.wantOutput("zones", `["CET"]`)
}
