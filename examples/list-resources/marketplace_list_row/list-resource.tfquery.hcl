# Run: terraform query -generate-config-out=rows.tf
list "marketplace_list_row" "shared" {
  provider = marketplace
  limit    = 1000

  config {
    list = "shared_prices"
    # To keep the series of one feed, set: feed = "ECB_EuroFxRef"
  }
}
