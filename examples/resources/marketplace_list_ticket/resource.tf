# The values that arrived in October 2011. The day of "to" is left out.
resource "marketplace_list_ticket" "october" {
  list        = "fx_rates"
  from        = "2011-10-01"
  to          = "2011-11-01"
  output_path = "${path.module}/out/october.csv"

  # Change this to run the job again.
  triggers = { run = "1" }

  timeouts = { create = "1h" }
}
