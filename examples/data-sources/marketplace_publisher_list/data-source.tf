data "marketplace_publisher_list" "desk" {
  name = "desk_prices"
}

# A second list that follows the first, in another format.
resource "marketplace_publisher_list" "as_xml" {
  name   = "desk_prices_xml"
  format = "xml"
  rows   = data.marketplace_publisher_list.desk.rows
}
