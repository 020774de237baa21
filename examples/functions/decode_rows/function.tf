# rows.csv has the headers feed, key, pattern and columns. An xlsx file works the same way.
resource "marketplace_publisher_list" "prices" {
  name = "desk_prices"
  rows = provider::marketplace::decode_rows(filebase64("${path.module}/rows.csv"))

  # Stops the plan if someone saves only a part of the sheet.
  max_removed_rows = 50
}
