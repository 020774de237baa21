resource "marketplace_publisher_list" "desk" {
  name = "desk"
  rows = {
    ECB_EuroFxRef    = { keys = { aud = "rate" } }
    CME_NymexFutures = { keys = { NG5F = "Open" } }
  }
}

resource "marketplace_list_row" "gas" {
  list    = "shared"
  feed    = "CME_NymexFutures"
  keys    = { Symbol = "NG5F" }
  columns = ["Open"]
}
