package provider

import (
	"testing"
)

func TestFeedsAndTheirDefinitions(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		w := s.workspace().configure(`
data "marketplace_feeds" "all" {}
data "marketplace_feed" "weather" { name = "USER_WEATHER" }
data "marketplace_feed" "rates" { name = "ECB_EuroFxRef" }
output "feeds" { value = data.marketplace_feeds.all.feeds }
output "definitions" { value = [data.marketplace_feed.weather, data.marketplace_feed.rates] }`)
		w.apply().succeeds()

		w.wantOutput("feeds", `[{"name": "CME_NymexFutures", "data_source": "CME"}, {"name": "ECB_EuroFxRef", "data_source": "ECB"},
			{"name": "ERCOT_SettlementPointPrices", "data_source": "ERCOT"}, {"name": "PJM_Da_Hourly_Lmp", "data_source": "PJM"},
			{"name": "user_weather", "data_source": "LIM"}]`)
		w.wantOutput("definitions", `[
			{"name": "USER_WEATHER", "data_source": "LIM", "key_names": ["City", "State"], "columns": ["HighTemp", "LowTemp"]},
			{"name": "ECB_EuroFxRef", "data_source": "ECB", "key_names": ["Currency"], "columns": ["Rate"]}]`)
	})
}

func TestFeedWithoutADefinitionGivesItsKeysAndWarns(t *testing.T) {
	t.Parallel()
	w := newServer(t, "documented-only").workspace().configure(`
data "marketplace_feed" "weather" { name = "user_weather" }
output "weather" { value = data.marketplace_feed.weather }`)
	w.apply().succeeds().says(`The columns of the feed "user_weather" are not known`)
	w.wantOutput("weather", `{"name": "user_weather", "data_source": null, "key_names": ["City", "State"], "columns": null}`)
}
