resource "marketplace_publisher_list" "desk" {
  name = "desk"

  rows = {
    ECB_EuroFxRef = { keys = { AUD = "Rate", BGN = "Rate" } }
  }
}

removed {
  from = marketplace_list_row.rate

  lifecycle {
    destroy = false
  }
}
