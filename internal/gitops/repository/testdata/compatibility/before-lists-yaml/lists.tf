locals {
  # To delete a list, name it here and merge; then delete its file and merge.
  retiring_lists = []
}

# Each file in lists/ is a list of that name, and holds all of its rows.
resource "marketplace_publisher_list" "desk" {
  for_each = { for file in fileset("${path.module}/lists", "*.csv") : trimsuffix(file, ".csv") => file }

  name        = each.key
  description = "Managed in Terraform: edit lists/${each.value}"
  rows        = provider::marketplace::decode_rows(filebase64("${path.module}/lists/${each.value}"))

  # Stops the plan if someone saves only a part of a sheet.
  max_removed_rows    = 25
  deletion_protection = var.deletion_protection && !contains(local.retiring_lists, each.key)
}
