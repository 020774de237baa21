data "marketplace_keys" "hubs" {
  feed   = "ERCOT_SettlementPointPrices"
  filter = { SettlementPointName = "HB_" }
}

resource "marketplace_publisher_list" "power" {
  name = "power_prices"
}

resource "marketplace_list_row" "hub" {
  for_each = toset(data.marketplace_keys.hubs.keys)

  list    = marketplace_publisher_list.power.id
  feed    = data.marketplace_keys.hubs.feed
  keys    = zipmap(data.marketplace_keys.hubs.key_names, split(";", each.key))
  columns = ["SettlementPointPrice"]
}
