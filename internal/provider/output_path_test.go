package provider

import (
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestFailedDownloadLeavesTheEarlierFile(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("USD"))
	s.SetContentSize("desk", 1<<20)
	s.AddItems(mockserver.Item{Feed: weather, ID: "a.zip", Data: []byte("corrupt")})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultCutBody, Path: "/lists/desk/content"})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Path: "/feeds/ECB_EuroFxRef/ts"})
	w := s.workspace("max_retries = 0").configure(`
data "marketplace_list_content" "cut" {
  list        = "desk"
  from        = "2020-01-01"
  output_path = "${path.cwd}/cut"
}
data "marketplace_feed_item" "corrupt" {
  feed        = "user_weather"
  item_id     = "a.zip"
  md5         = md5("sound")
  output_path = "${path.cwd}/corrupt"
}
data "marketplace_timeseries" "login" {
  feed        = "ECB_EuroFxRef"
  keys        = { Currency = "USD" }
  output_path = "${path.cwd}/login"
}
data "marketplace_timeseries" "folder" {
  feed        = "ECB_EuroFxRef"
  keys        = { Currency = "USD" }
  output_path = path.cwd
}`)
	names := []string{"cut", "corrupt", "login"}
	for _, name := range names {
		w.file(name, "earlier")
	}
	w.plan().fails("the connection failed", "does not have the expected MD5", "it is a web page", "a folder or a device has that name")
	for _, name := range names {
		if got := w.read(name); got != "earlier" {
			t.Errorf("%s holds %.40q, want what it held before", name, got)
		}
	}
}

func TestResultTooLargeForStateSaysToUseOutputPath(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	s.SetContentSize("desk", 300<<20)
	s.workspace().configure(`
data "marketplace_list_content" "all" {
  list = "desk"
  from = "2020-01-01"
}`).plan().fails("256 MiB", "set output_path")
}
