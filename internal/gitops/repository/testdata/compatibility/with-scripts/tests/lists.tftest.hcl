# A test can create and delete lists. Only the mock takes these credentials, so a
# bare `terraform test` cannot change the account in your environment.
provider "marketplace" {
  username  = "desk@example.com"
  password  = "mock-Pa55word"
  read_only = false
}

# Lets Terraform clean up after a run that applies.
variables {
  deletion_protection = false
}

# The plan also checks every feed and column against the mock.
run "lists_hold_what_the_morning_run_needs" {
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
  assert {
    condition     = marketplace_list_row.treasury["USD"].columns == toset(["Rate"])
    error_message = "The treasury's rows in morning_risk must include the rate of USD."
  }
}
