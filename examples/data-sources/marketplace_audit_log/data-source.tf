data "marketplace_audit_log" "added_rows" {
  list       = "desk_prices"
  event_type = "publisher.add_rows"
  limit      = 20
}

output "entries" {
  value = data.marketplace_audit_log.added_rows.entries
}
