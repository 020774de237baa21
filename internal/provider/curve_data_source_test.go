package provider

import (
	"net/http"
	"testing"
)

func TestCurveIsGroupedByContractAndSortedByExpiry(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		w := s.workspace().configure(`
data "marketplace_curve" "winter" {
  feed          = "CME_NymexFutures"
  root          = "NG"
  columns       = ["settlement_price", "Volume"]
  date          = "2018-08-28"
  key_filter    = "NG5[FG]"
  delivery_type = "MONTH"
}
data "marketplace_curve" "holiday" {
  feed    = "CME_NymexFutures"
  root    = "NG"
  columns = ["Open"]
  date    = "2018-12-25"
}
output "curves" { value = [data.marketplace_curve.winter.contracts, data.marketplace_curve.holiday.contracts] }`)
		w.apply().succeeds()

		w.wantOutput("curves", `[[
			{"key": "NG5F", "expiration_date": "2024-12-27", "delivery_start": "2025-01-01", "delivery_end": "2025-01-31", "values": {"settlement_price": "2.81", "Volume": "1200"}},
			{"key": "NG5G", "expiration_date": "2025-01-27", "delivery_start": "2025-02-01", "delivery_end": "2025-02-28", "values": {"settlement_price": "2.82", "Volume": "1100"}}], []]`)
		s.wantQuery(http.MethodGet, "/feeds/*/curve", "root=NG&cols=settlement_price,Volume&date=2018-08-28&keyFilter=NG5[FG]&deliveryType=Month")
	})
}
