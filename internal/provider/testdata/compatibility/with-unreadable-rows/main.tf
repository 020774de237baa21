resource "marketplace_publisher_list" "desk" {
  name = "desk"
  rows = { ECB_EuroFxRef = { keys = { AUD = "Rate" } } }
}
