data "marketplace_list_content" "corrections" {
  list        = "fx_rates"
  from        = "2011-10-17"
  to          = "2011-10-19"
  corrections = "update"
}

output "corrected" {
  value = [for record in data.marketplace_list_content.corrections.records : "${record.Keys} ${record.PUBDATE}: ${record.PUBVAL}"]
}

# A large run goes to a file, not into state.
data "marketplace_list_content" "history" {
  list        = "fx_rates"
  from        = "2011-01-01"
  history     = true
  output_path = "${path.module}/out/history.csv"
}
