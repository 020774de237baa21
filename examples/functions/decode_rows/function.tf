# rows.csv has the headers feed, key, pattern and columns. An xlsx file works the same way.
resource "marketplace_publisher_list" "prices" {
  name = "desk_prices"
  rows = provider::marketplace::decode_rows(filebase64("${path.module}/rows.csv"))

  # The sheet has six series. This stops the plan if someone saves only a part of it.
  max_removed_rows = 2
}
