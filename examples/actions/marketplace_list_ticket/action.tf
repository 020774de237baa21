resource "marketplace_publisher_list" "fx_history" {
  name = "fx_history"
  rows = {
    ECB_EuroFxRef = { keys = { AUD = "Rate", USD = "Rate" } }
  }

  # Run the list when it is new, and after each change to its rows or settings.
  lifecycle {
    action_trigger {
      events  = [after_create, after_update]
      actions = [action.marketplace_list_ticket.backfill]
    }
  }
}

# To run it at any other time:
#   terraform apply -refresh=false -invoke=action.marketplace_list_ticket.backfill
action "marketplace_list_ticket" "backfill" {
  config {
    list        = marketplace_publisher_list.fx_history.name
    from        = "2011-10-01"
    to          = "2011-11-01"
    output_path = "${path.module}/out/fx_history.csv"
  }
}
