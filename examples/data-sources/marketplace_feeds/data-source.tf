data "marketplace_feeds" "subscribed" {}

output "feed_names" {
  value = data.marketplace_feeds.subscribed.feeds[*].name
}
