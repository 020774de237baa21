terraform {
  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}

resource "marketplace_publisher_list" "prices" {
  name        = "demo_prices"
  description = "Prices for the morning run"

  rows = {
    ECB_EuroFxRef = {
      keys = { AUD = "Rate", GBP = "Rate", USD = "Rate" }
    }
    ERCOT_SettlementPointPrices = {
      keys = { "HB_NORTH;HU" = "SettlementPointPrice" }
    }
    CME_NymexFutures = {
      patterns = { "NG.*" = "Open,Settlement_Price" }
    }
  }
}
