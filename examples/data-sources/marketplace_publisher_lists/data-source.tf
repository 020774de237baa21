# The lists that anyone has run or changed in the last 90 days.
data "marketplace_publisher_lists" "active" {}

# Which of these two exist, however long they have been quiet.
data "marketplace_publisher_lists" "ours" {
  among = ["fx_rates", "fx_rates_old"]
}

output "not_ours" {
  value = setsubtract(data.marketplace_publisher_lists.active.names, data.marketplace_publisher_lists.ours.names)
}
