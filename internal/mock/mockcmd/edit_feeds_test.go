package mockcmd

import (
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
)

// deadRows returns the status of each dead series, and of each feed that is gone.
func deadRows(t *testing.T, mock *mockserver.Server) map[string]health.Status {
	t.Helper()
	endpoint, _ := url.Parse("http://127.0.0.1" + mockserver.BasePath)
	client := mpclient.New(mpclient.Config{Endpoint: endpoint, Username: mockserver.Username, Password: mockserver.Password, Transport: mock.Transport()})
	dead := map[string]health.Status{}
	for _, name := range mock.ListNames() {
		list, err := publisher.NewManager(client).Read(t.Context(), name)
		if err != nil {
			t.Fatal(err)
		}
		targets := health.TargetsOf(list, nil)
		verdicts, err := health.NewChecker(client, catalog.New(client)).Check(t.Context(), targets)
		if err != nil {
			t.Fatal(err)
		}
		for _, finding := range health.FindingsOf(targets, verdicts) {
			dead[finding.Series.Feed+" "+finding.Series.Text] = finding.Status
		}
	}
	return dead
}

func TestSampleListsHaveOneDeadRowUntilTheVendorEdits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC))) // past the seeded values
		mock, err := newMock(Options{SampleLists: true})
		if err != nil {
			t.Fatal(err)
		}
		time.Sleep(40 * 24 * time.Hour)
		if diff := cmp.Diff(map[string]health.Status{"CME_NymexFutures NG5F": health.Stale}, deadRows(t, mock)); diff != "" {
			t.Errorf("after 40 days (-want +got):\n%s", diff)
		}

		for _, words := range []string{
			"publish CME_NymexFutures NG5F monthly -days-late 60 -first 2024-01-01", "drop-column cme_nymexfutures open",
			"end ECB_EuroFxRef gbp 21d", "drop-key ERCOT_SettlementPointPrices HB_SOUTH;HU", "retire PJM_Da_Hourly_Lmp",
			"remove gas_futures CME_NymexFutures NG5F", "add gas_futures CME_NymexFutures NG5F High",
		} {
			if _, err := applyEdit(mock, strings.Fields(words)); err != nil {
				t.Fatalf("%s: %v", words, err)
			}
		}
		want := map[string]health.Status{
			"CME_NymexFutures NG5G": health.ColumnGone, "ECB_EuroFxRef GBP": health.Stale,
			"ERCOT_SettlementPointPrices HB_SOUTH;HU": health.KeyGone, "PJM_Da_Hourly_Lmp ": health.FeedGone,
		}
		if diff := cmp.Diff(want, deadRows(t, mock)); diff != "" {
			t.Errorf("after the edits (-want +got):\n%s", diff)
		}
	})
}

func TestBadEditOfAFeedSaysWhy(t *testing.T) {
	mock := mockserver.New(mockserver.Options{})
	for words, want := range map[string]string{
		"publish ECB_EuroFxRef USD often":                "business-days",
		"publish ECB_EuroFxRef USD daily -days-late 1e3": "invalid value",
		"publish user_weather Bern daily":                "City, State",
		"end ECB_EuroFxRef USD yesterday":                "30d for 30 days ago",
		"end ECB_EuroFxRef XXX 3d":                       `no key "XXX"`,
		"drop-key ECB_EuroFxRef":                         "drop-key FEED KEY",
		"drop-column ECB_EuroFxRef Rate":                 "retire the feed",
		"retire ECB":                                     "unknown feed",
	} {
		_, err := applyEdit(mock, strings.Fields(words))
		wantError(t, err, want)
	}
}
