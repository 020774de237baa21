resource "marketplace_publisher_list" "prices" {
  name        = "morning_prices"
  description = "Prices for the morning run"

  rows = {
    ECB_EuroFxRef = {
      keys     = { AUD = "Rate", BGN = "Rate" }
      patterns = { "C.*" = "Rate" }
    }
    # A feed with several keys takes their values joined by ";".
    ERCOT_SettlementPointPrices = {
      keys = { "HB_NORTH;HU" = "SettlementPointPrice" }
    }
    CME_NymexFutures = {
      keys = { for symbol in ["NG5F", "NG5G"] : symbol => "Open,Settlement_Price" }
    }
  }

  # A plan that removes more than two of these six series fails.
  max_removed_rows = 2
}
