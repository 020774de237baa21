data "marketplace_timeseries_range" "usd" {
  feed = "ECB_EuroFxRef"
  keys = { Currency = "USD" }
}

output "range" {
  value = data.marketplace_timeseries_range.usd.records
}
