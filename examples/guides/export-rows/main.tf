variable "list" {
  description = "The publisher list to export."
  type        = string
  default     = "fx_rates"
}

data "marketplace_publisher_list" "exported" {
  name = var.list
}

output "csv" {
  value = provider::marketplace::encode_rows(data.marketplace_publisher_list.exported.rows)
}
