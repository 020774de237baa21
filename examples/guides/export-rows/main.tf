variable "list" {
  description = "The publisher list to export."
  type        = string
  default     = "desk_prices"
}

data "marketplace_publisher_list" "exported" {
  name = var.list
}

locals {
  lines = concat([["feed", "key", "pattern", "columns"]], [
    for feed, series in data.marketplace_publisher_list.exported.rows : concat(
      [for key, columns in coalesce(series.keys, {}) : [feed, key, "", columns]],
      [for pattern, columns in coalesce(series.patterns, {}) : [feed, "", pattern, columns]],
    )
  ]...)
}

# Every cell is quoted, and a quote within it is doubled.
output "csv" {
  value = join("", [
    for line in local.lines : "${join(",", [for cell in line : "\"${replace(cell, "\"", "\"\"")}\""])}\n"
  ])
}
