data "marketplace_timeseries" "rates" {
  feed    = "ECB_EuroFxRef"
  keys    = { Currency = "AUD,CAD" }
  columns = ["Rate"]
  from    = "2014-05-05"
  to      = "2014-05-09"
}

output "latest" {
  value = { for series in data.marketplace_timeseries.rates.series : series.requested_key => series.latest }
}

output "aud_by_date" {
  value = zipmap(data.marketplace_timeseries.rates.dates, data.marketplace_timeseries.rates.series[0].values)
}
