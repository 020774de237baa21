variable "currency" {
  description = "The currency to watch."
  type        = string
  default     = "USD"
}

check "recent_rate" {
  data "marketplace_timeseries" "recent" {
    feed = "ECB_EuroFxRef"
    keys = { Currency = var.currency }
    from = timeadd(plantimestamp(), "-120h")
  }

  assert {
    condition     = anytrue([for series in data.marketplace_timeseries.recent.series : series.latest != null])
    error_message = "${var.currency} has had no rate for five days."
  }
}
