# The guards are deletion_protection, skip_destroy and max_removed_rows.
import {
  to = marketplace_publisher_list.prices
  id = "morning_prices/${jsonencode({ max_removed_rows = 2 })}"
}
