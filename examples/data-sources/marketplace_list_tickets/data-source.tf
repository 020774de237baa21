data "marketplace_list_tickets" "fx" {
  list = "fx_rates"
}

output "running" {
  value = [for ticket in data.marketplace_list_tickets.fx.tickets : ticket.id if ticket.status == "PENDING"]
}
