data "marketplace_list_tickets" "desk" {
  list = "desk_prices"
}

output "running" {
  value = [for ticket in data.marketplace_list_tickets.desk.tickets : ticket.id if ticket.status == "PENDING"]
}
