locals {
  currencies = { AUD = ["Rate"], BGN = ["Rate"] }
}

# rows is now left out.
resource "marketplace_publisher_list" "desk" {
  name = "desk"
}

resource "marketplace_list_row" "rate" {
  for_each = local.currencies

  list    = marketplace_publisher_list.desk.id
  feed    = "ECB_EuroFxRef"
  keys    = { Currency = each.key }
  columns = each.value
}

import {
  for_each = local.currencies

  to = marketplace_list_row.rate[each.key]
  id = "desk/ECB_EuroFxRef/keys/${each.key}"
}
