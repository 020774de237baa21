package provider

import (
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestKeysAreCompleteSortedAndSpelledForRows(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		s.AddFeed(mockserver.Feed{Name: "Odd & ends", KeyNames: []string{"A", "B"}, Columns: []string{"Price"},
			Keys: [][]string{{"z", "007"}, {"a;b", `c\d`}, {"a+ü", "12"}}})
		w := s.workspace().configure(`
data "marketplace_keys" "all" { feed = "ECB_EuroFxRef" }
data "marketplace_keys" "odd" { feed = "Odd & ends" }
data "marketplace_keys" "first" {
  feed   = "CME_NymexFutures"
  filter = { Symbol = "NG" }
  limit  = 9
}
data "marketplace_keys" "none" {
  feed   = "ECB_EuroFxRef"
  filter = { Currency = "Q" }
}
output "all" { value = [length(distinct(data.marketplace_keys.all.keys)), data.marketplace_keys.all.keys[0], data.marketplace_keys.all.keys[40]] }
output "odd" { value = [data.marketplace_keys.odd.key_names, data.marketplace_keys.odd.keys] }
output "first" { value = join(" ", data.marketplace_keys.first.keys) }
output "none" { value = [data.marketplace_keys.none.key_names, data.marketplace_keys.none.keys] }`)
		w.apply().succeeds()

		w.wantOutput("all", `[41, "AUD", "ZAR"]`)
		w.wantOutput("odd", `[["A", "B"], ["a+ü;12", "a\\;b;c\\\\d", "z;007"]]`)
		w.wantOutput("first", `"NG5F NG5G NG5H NG5J NG5K NG5M NG5N NG5Q NG5U"`)
		w.wantOutput("none", `[["Currency"], []]`)
		s.wantQuery(http.MethodGet, "/feeds/CME_NymexFutures/keys", "Symbol=NG&limit=9")
		s.wantQuery(http.MethodGet, "/feeds/ECB_EuroFxRef/keys", "limit=10000&page=1")
	})
}
