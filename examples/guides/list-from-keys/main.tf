data "marketplace_keys" "gas" {
  feed   = "CME_NymexFutures"
  filter = { Symbol = "NG" }
}

resource "marketplace_publisher_list" "gas" {
  name = "gas_contracts"

  rows = {
    CME_NymexFutures = {
      keys = { for key in data.marketplace_keys.gas.keys : key => "Settlement_Price" }
    }
  }

  # There are twelve contracts. This stops the plan if most of them vanish at once.
  max_removed_rows = 6
}
