# Only the mock takes these credentials, so a bare `terraform test` cannot reach the
# account in your environment.
provider "marketplace" {
  username = "desk@example.com"
  password = "mock-Pa55word"

  # The mock lacks most feeds. To check feeds and columns too, give it yours with
  # `marketplace mock --data FILE -- terraform test`, and delete this line.
  validate_on_plan = false
}

# The plan fails for a sheet that cannot be read, and for a mistake in lists.yaml.
run "every_sheet_can_be_read" {
  command = plan
}
