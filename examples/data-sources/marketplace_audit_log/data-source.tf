data "marketplace_audit_log" "added_rows" {
  list       = "fx_rates"
  event_type = "publisher.add_rows"
  limit      = 20
}

output "entries" {
  value = data.marketplace_audit_log.added_rows.entries
}
