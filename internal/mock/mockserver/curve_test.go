package mockserver

import (
	"net/http"
	"strings"
	"testing"
)

const gasCurve = "/feeds/CME_NymexFutures/curve?root=NG&date=2018-08-28&cols=Settlement_Price"

func TestCurveIsFlat(t *testing.T) {
	f := start(t)
	equal(t, f.get(gasCurve+"&keyFilter=NG5F"), `[{"col":"Settlement_Price","value":"2.81","expirationDate":"2024-12-27",`+
		`"deliveryStartDate":"2025-01-01","deliveryEndDate":"2025-01-31","keys":[{"Symbol":"NG5F"}]}]`)
	equal(t, f.get("/feeds/CME_NymexFutures/contractroots"), `{"root":["CL","NG"]}`)
	f.refused(http.MethodGet, "/feeds/CME_NymexFutures/curve?root=NG&cols=Open", "", "date is required")
}

func TestCurveFilters(t *testing.T) {
	f := start(t)
	f.AddContracts(Contract{Feed: feedNymex, Root: "NG", Key: "@NGQ125", DeliveryType: "Quarter"})
	equal(t, f.AddValues(Value{Feed: feedNymex, Keys: []string{"@NGQ125"}, Column: "Settlement_Price", Date: "2018-08-28", Value: "3"}), nil)
	for filter, want := range map[string]int{
		"": 13, ",Open": 25, "&keyFilter=@": 1, "&keyFilter=N.*": 12, "&deliveryType=Quarter": 1, "&deliveryType=Year": 0,
	} {
		equal(t, strings.Count(f.get(gasCurve+filter), `"col"`), want)
	}
}
