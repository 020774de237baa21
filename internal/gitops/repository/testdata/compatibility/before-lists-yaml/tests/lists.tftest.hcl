# A test creates and deletes lists. Only the mock takes these credentials, so a
# bare `terraform test` cannot change the account in your environment.
provider "marketplace" {
  username  = "desk@example.com"
  password  = "mock-Pa55word"
  read_only = false
}

variables {
  deletion_protection = false
}

# The plan also checks every feed and column against the mock.
run "sheets_hold_what_the_morning_run_needs" {
  command = plan

  assert {
    condition     = can(marketplace_publisher_list.desk["fx_rates"].rows.ECB_EuroFxRef.keys.AUD)
    error_message = "fx_rates must publish AUD."
  }
  assert {
    condition = alltrue([
      for columns in marketplace_publisher_list.desk["gas_futures"].rows.CME_NymexFutures.keys :
      contains(split(",", columns), "Settlement_Price")
    ])
    error_message = "Every gas future must publish its settlement price."
  }
}

# The apply fails unless the mock then holds every row, each with one owner.
run "both_teams_rows_reach_the_shared_list" {
  command = apply

  assert {
    condition = alltrue([
      for row in concat(values(marketplace_list_row.power), values(marketplace_list_row.treasury)) :
      row.list == "morning_risk" && length(row.identities) > 0
    ])
    error_message = "Each team's rows must be in morning_risk."
  }
}
