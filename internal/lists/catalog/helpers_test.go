package catalog

import (
	"net/url"
	"strings"
	"testing"
	"testing/synctest"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const (
	ecb     = "ECB_EuroFxRef"
	ercot   = "ERCOT_SettlementPointPrices"
	nymex   = "CME_NymexFutures"
	weather = "user_weather"
)

// world is a mock that is reached without sockets.
type world struct{ *mockserver.Server }

func newWorld(variations mockserver.Variations) *world {
	return &world{mockserver.New(mockserver.Options{Variations: variations})}
}

func (w *world) catalog() *Catalog {
	return New(mpclient.New(mpclient.Config{
		Endpoint:  &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath},
		Username:  mockserver.Username,
		Password:  mockserver.Password,
		Transport: w.Transport(),
	}))
}

// onFakeClock runs a test once for each of the variations, given by their names.
func onFakeClock(t *testing.T, variations []string, test func(*testing.T, mockserver.Variations)) {
	t.Helper()
	for _, names := range variations {
		played, err := mockserver.ParseVariations(strings.Fields(names)...)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(names, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { test(t, played) })
		})
	}
}

func keyed(feed, text string) series.Series {
	return series.Series{Feed: feed, Kind: series.Keyed, Text: text}
}
