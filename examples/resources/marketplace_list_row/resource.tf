# This list leaves rows out, so each series belongs to whoever adds it.
resource "marketplace_publisher_list" "shared" {
  name = "shared_prices"
}

resource "marketplace_list_row" "aud" {
  list    = marketplace_publisher_list.shared.id
  feed    = "ECB_EuroFxRef"
  keys    = { Currency = "AUD" }
  columns = ["Rate"]
}

resource "marketplace_list_row" "gas" {
  list    = marketplace_publisher_list.shared.id
  feed    = "CME_NymexFutures"
  pattern = "NG.*"
  columns = ["Open", "Settlement_Price"]
}
