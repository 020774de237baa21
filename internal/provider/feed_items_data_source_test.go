package provider

import (
	"net/http"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestFeedItemsAreListedAndDownloaded(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(t *testing.T, s *server) {
		s.AddItems(mockserver.Item{Feed: weather, ID: "../a+b #1?.zip", Type: "delta", Data: []byte("abc"), Stored: time.Date(2020, 3, 1, 18, 0, 0, 0, time.UTC)})
		w := s.workspace().configure(`
data "marketplace_feed_items" "second" {
  feed  = "ECB_EuroFxRef"
  type  = "SRC"
  from  = "2011-10-14T10:00+02:00"
  to    = "2011-10-19"
  skip  = 1
  limit = 1
}
data "marketplace_feed_items" "none" { feed = "CME_NymexFutures" }
data "marketplace_feed_items" "odd" { feed = "user_weather" }
data "marketplace_feed_item" "held" {
  feed    = "user_weather"
  item_id = data.marketplace_feed_items.odd.items[0].id
}
data "marketplace_feed_item" "saved" {
  feed        = "user_weather"
  item_id     = data.marketplace_feed_items.odd.items[0].id
  md5         = upper(data.marketplace_feed_items.odd.items[0].md5)
  output_path = "${path.cwd}/new/folder/item.zip"
}
output "ids" { value = [data.marketplace_feed_items.second.items[*].id, data.marketplace_feed_items.none.items] }
output "odd" { value = data.marketplace_feed_items.odd.items }
output "items" { value = [for item in [data.marketplace_feed_item.held, data.marketplace_feed_item.saved] : [item.content_base64, item.size, item.sha256 == sha256("abc")]] }`)
		w.apply().succeeds()

		w.wantOutput("ids", `[["src_LIM_ECB_EuroFxRef_csv_20111017_074413.zip"], []]`)
		w.wantOutput("odd", `[{"id": "../a+b #1?.zip", "type": "delta", "length": 3, "md5": "900150983cd24fb0d6963f7d28e17f72",
			"store_time": "2020-03-01T12:00:00-06:00", "url": "`+s.endpoint+`/feeds/user_weather/items/..%2Fa%2Bb%20%231%3F.zip"}]`)
		w.wantOutput("items", `[["YWJj", 3, true], [null, 3, true]]`)
		if got := w.read("new/folder/item.zip"); got != "abc" {
			t.Errorf("the file holds %q, want abc", got)
		}
		s.wantQuery(http.MethodGet, "/feeds/ECB_EuroFxRef/items", "type=src&time=2011-10-14T10:00%2B02:00&endtime=2011-10-19&skip=1&limit=1")
	})
}
