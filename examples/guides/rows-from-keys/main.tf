data "marketplace_keys" "hubs" {
  feed   = "ERCOT_SettlementPointPrices"
  filter = { SettlementPointName = "HB_" }
}

resource "marketplace_publisher_list" "power" {
  name = "hub_prices"
}

resource "marketplace_list_row" "hub" {
  # Terraform plans a large for_each much faster over a map than over a set.
  for_each = { for key in data.marketplace_keys.hubs.keys : key => split(";", key) }

  list    = marketplace_publisher_list.power.id
  feed    = data.marketplace_keys.hubs.feed
  keys    = zipmap(data.marketplace_keys.hubs.key_names, each.value)
  columns = ["SettlementPointPrice"]
}
