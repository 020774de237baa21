resource "marketplace_list_row" "treasury" {
  for_each = { GBP = ["Rate"], USD = ["Rate"] }

  list    = marketplace_publisher_list.shared.id
  feed    = "ECB_EuroFxRef"
  keys    = { Currency = each.key }
  columns = each.value
}
