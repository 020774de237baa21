data "marketplace_feed_items" "sources" {
  feed = "ECB_EuroFxRef"
  type = "src"
}

locals {
  newest = reverse(data.marketplace_feed_items.sources.items)[0]
}

data "marketplace_feed_item" "newest" {
  feed        = "ECB_EuroFxRef"
  item_id     = local.newest.id
  md5         = local.newest.md5
  output_path = "${path.module}/out/rates.zip"
}
