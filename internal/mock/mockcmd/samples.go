package mockcmd

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// sampleEdits make the lists that a firm might have before it comes to Terraform.
var sampleEdits = [][]string{
	{"create", "fx_rates", "-description", "Euro reference rates for the morning run"},
	{"add", "fx_rates", "ECB_EuroFxRef", "AUD", "Rate"},
	{"add", "fx_rates", "ECB_EuroFxRef", "GBP", "Rate"},
	{"add", "fx_rates", "ECB_EuroFxRef", "USD", "Rate"},

	{"create", "gas_futures", "-description", "Natural gas settlements for the risk system"},
	{"add", "gas_futures", "CME_NymexFutures", "NG5F", "Open,Settlement_Price", "-company-columns", "Book"},
	{"add", "gas_futures", "CME_NymexFutures", "NG5G", "Open,Settlement_Price", "-company-columns", "Book"},
	{"add", "gas_futures", "CME_NymexFutures", "NG5H", "Settlement_Price"},
	{"map", "gas_futures", "Commodity", "'Natural gas'"},

	{"create", "power_prices", "-description", "Hub prices for settlement"},
	{"set", "power_prices", "delimiter=pipe"},
	{"add", "power_prices", "ERCOT_SettlementPointPrices", "HB_NORTH;HU", "SettlementPointPrice"},
	{"add", "power_prices", "ERCOT_SettlementPointPrices", "HB_SOUTH;HU", "SettlementPointPrice"},
	{"add", "power_prices", "PJM_Da_Hourly_Lmp", "10.*", "totalLMP", "-pattern"},

	// The January contracts have expired, so gas_futures has a dead row.
	{"end", "CME_NymexFutures", "NG5F", "30d"},
	{"end", "CME_NymexFutures", "CL5F", "30d"},
}

// samplePrices move for every key of their feed but the withdrawn.
var samplePrices = []mockserver.MovingSeries{
	{Feed: "ECB_EuroFxRef", Rhythm: mockserver.BusinessDays},
	{Feed: "CME_NymexFutures", Rhythm: mockserver.BusinessDays},
	{Feed: "ERCOT_SettlementPointPrices", Rhythm: mockserver.QuarterHourly},
	{Feed: "PJM_Da_Hourly_Lmp", Rhythm: mockserver.Hourly, DaysLate: -1},
}

// withdrawn are currencies that have ended, and JPY, whose last rate is the API guide's.
var withdrawn = strings.Fields("CYP EEK HRK JPY LTL LVL MTL ROL SIT SKK TRL")

func addSamplePrices(mock *mockserver.Server) error {
	for _, prices := range samplePrices {
		feed, err := mock.Feed(prices.Feed)
		if err != nil {
			return err
		}
		prices.Keys = slices.DeleteFunc(feed.Keys, func(key []string) bool { return slices.Contains(withdrawn, key[0]) })
		if err := mock.AddMovingSeries(prices); err != nil {
			return err
		}
	}
	return nil
}

func addSampleLists(mock *mockserver.Server) error {
	if err := addSamplePrices(mock); err != nil {
		return fmt.Errorf("-sample-lists: %w", err)
	}
	for _, words := range sampleEdits {
		if _, err := applyEdit(mock, words); err != nil {
			return fmt.Errorf("-sample-lists: %w", err)
		}
	}
	return nil
}
