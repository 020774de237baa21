locals {
  lists = provider::marketplace::decode_lists(filebase64("${path.module}/lists.yaml"), fileset("${path.module}/lists", "**"))
}

# The lists.tf that "marketplace init" writes makes a marketplace_publisher_list of each.
output "sheets" {
  value = { for name, list in local.lists : name => list.file if list.rows == "sheet" }
}
