terraform {
  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}

locals {
  now = plantimestamp()
}

data "marketplace_timeseries" "usd" {
  feed = "ECB_EuroFxRef"
  keys = { Currency = "USD" }
  from = timeadd(local.now, "-168h")
}

data "marketplace_audit_log" "demo" {
  list = "demo_prices"
  from = formatdate("YYYY-MM-DD", timeadd(local.now, "-24h"))
  to   = formatdate("YYYY-MM-DD", local.now)
}

output "dollars_per_euro" {
  value = data.marketplace_timeseries.usd.series[0].latest
}

# These field names are the mock's: the API guide gives none.
output "audit_log" {
  value = [for entry in reverse(data.marketplace_audit_log.demo.entries) : "${entry.user}: ${entry.detail}"]
}
