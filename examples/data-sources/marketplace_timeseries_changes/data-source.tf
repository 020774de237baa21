data "marketplace_timeseries_changes" "usd" {
  feed         = "ECB_EuroFxRef"
  keys         = { Currency = "USD" }
  from         = "2011-10-17"
  to           = "2011-10-18"
  insert_times = true
}

output "changes" {
  value = data.marketplace_timeseries_changes.usd.records
}
