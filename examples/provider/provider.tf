terraform {
  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}

# The endpoint and credentials come from MARKETPLACE_ENDPOINT,
# MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD.
provider "marketplace" {}
