data "marketplace_timeseries" "as_reported" {
  feed  = "ECB_EuroFxRef"
  keys  = { Currency = "USD" }
  from  = "2011-10-10"
  to    = "2011-10-12"
  as_of = "2011-10-12T23:00:00Z"
}

output "as_reported" {
  value = zipmap(data.marketplace_timeseries.as_reported.dates, data.marketplace_timeseries.as_reported.series[0].values)
}
