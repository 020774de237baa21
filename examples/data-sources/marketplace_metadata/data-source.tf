data "marketplace_metadata" "currencies" {
  feed = "ECB_EuroFxRef"
  keys = { Currency = "AUD,CAD" }
}

output "metadata" {
  value = data.marketplace_metadata.currencies.records
}
