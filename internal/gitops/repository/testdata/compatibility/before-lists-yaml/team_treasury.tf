resource "marketplace_list_row" "treasury" {
  for_each = toset(["GBP", "USD"])

  list    = marketplace_publisher_list.shared.id
  feed    = "ECB_EuroFxRef"
  keys    = { Currency = each.key }
  columns = ["Rate"]
}
