# This list has no rows attribute: each team adds its own in team_*.tf, and rows
# from anywhere else are left alone.
resource "marketplace_publisher_list" "shared" {
  name                = "morning_risk"
  description         = "Shared between teams; managed in Terraform"
  deletion_protection = var.deletion_protection
}
