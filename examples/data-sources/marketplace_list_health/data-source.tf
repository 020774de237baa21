# A failed check warns in every plan and apply, and stops neither. Terraform
# reads the data source again in each apply, so its plan is never empty.
check "fx_rates_are_alive" {
  data "marketplace_list_health" "fx_rates" {
    list = "fx_rates"
  }

  assert {
    condition = length(data.marketplace_list_health.fx_rates.findings) == 0
    error_message = join("\n", [
      for f in data.marketplace_list_health.fx_rates.findings :
      "${join(" ", compact([f.feed, f.key, f.pattern]))}: ${f.detail}"
    ])
  }
}
