resource "marketplace_list_row" "power" {
  for_each = toset(["HB_NORTH", "HB_WEST"])

  list    = marketplace_publisher_list.shared.id
  feed    = "ERCOT_SettlementPointPrices"
  keys    = { SettlementPointName = each.key, SettlementPointType = "HU" }
  columns = ["SettlementPointPrice"]
}
