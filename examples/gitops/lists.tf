# Makes a list of each sheet in lists/ and each entry in lists.yaml. Edit those, not this.

locals {
  lists = provider::marketplace::decode_lists(filebase64("${path.module}/lists.yaml"), fileset("${path.module}/lists", "**"))

  # A protected list that is taken out of the repository stays on the server.
  guards = { for name, list in local.lists : name => {
    max_removed_rows    = list.max_removed_rows
    deletion_protection = var.deletion_protection && list.deletion_protection
    skip_destroy        = var.deletion_protection && list.deletion_protection
  } }
}

resource "marketplace_publisher_list" "desk" {
  for_each = local.lists

  name          = each.key
  description   = each.value.description
  format        = each.value.format
  delimiter     = each.value.delimiter
  header        = each.value.header
  date_format   = each.value.date_format
  number_format = each.value.number_format

  rows = (
    each.value.rows == "sheet"
    ? provider::marketplace::decode_rows(filebase64("${path.module}/lists/${each.value.file}"), each.value.tab)
    : each.value.rows == "none" ? {} : null
  )

  max_removed_rows    = local.guards[each.key].max_removed_rows
  deletion_protection = local.guards[each.key].deletion_protection
  skip_destroy        = local.guards[each.key].skip_destroy
}

# A list is imported only while the server has it. Otherwise, as on an empty mock, it is created.
data "marketplace_publisher_lists" "importable" {
  among = [for name, list in local.lists : name if list.imported]
}

import {
  for_each = { for name in data.marketplace_publisher_lists.importable.names : name => jsonencode(local.guards[name]) }
  to       = marketplace_publisher_list.desk[each.key]
  id       = "${each.key}/${each.value}"
}
