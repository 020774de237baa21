# Run: terraform query -generate-config-out=rows.tf
list "marketplace_list_row" "shared" {
  provider = marketplace
  limit    = 1000

  config {
    list = "power_prices"
    # To keep the series of one feed, set: feed = "PJM_Da_Hourly_Lmp"
  }
}
