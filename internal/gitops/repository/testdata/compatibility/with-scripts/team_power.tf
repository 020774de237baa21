resource "marketplace_list_row" "power" {
  for_each = { HB_NORTH = "HU", HB_WEST = "HU" }

  list    = marketplace_publisher_list.shared.id
  feed    = "ERCOT_SettlementPointPrices"
  keys    = { SettlementPointName = each.key, SettlementPointType = each.value }
  columns = ["SettlementPointPrice"]
}
