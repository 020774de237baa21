import {
  to       = marketplace_publisher_list.prices
  identity = { name = "morning_prices" }
}
