# Run: terraform query -generate-config-out=found.tf
# This finds the lists that the audit log has mentioned in the last 90 days.
list "marketplace_publisher_list" "found" {
  provider = marketplace
  limit    = 1000

  config {
    # To look further back, set: since = "2024-01-01"
    # To choose lists yourself:  names = ["fx_rates", "gas_futures"]
  }
}
