data "marketplace_feed_items" "sources" {
  feed = "ECB_EuroFxRef"
  type = "src"
  from = "2011-10-17"
}

output "arrivals" {
  value = { for item in data.marketplace_feed_items.sources.items : item.id => item.store_time }
}
