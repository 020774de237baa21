package mockcmd

import (
	"fmt"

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
}

func addSampleLists(mock *mockserver.Server) error {
	for _, words := range sampleEdits {
		if _, err := applyEdit(mock, words); err != nil {
			return fmt.Errorf("-sample-lists: %w", err)
		}
	}
	return nil
}
