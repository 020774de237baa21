resource "marketplace_publisher_list" "kept" {
  name                = "kept"
  deletion_protection = true
  skip_destroy        = true

  rows = { ECB_EuroFxRef = { keys = { AUD = "Rate" } } }
}

resource "marketplace_publisher_list" "plain" {
  name = "plain"
}
