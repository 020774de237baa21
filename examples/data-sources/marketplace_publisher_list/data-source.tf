data "marketplace_publisher_list" "fx" {
  name = "fx_rates"
}

# A second list that follows the first, in another format.
resource "marketplace_publisher_list" "as_xml" {
  name   = "fx_rates_xml"
  format = "xml"
  rows   = data.marketplace_publisher_list.fx.rows
}
