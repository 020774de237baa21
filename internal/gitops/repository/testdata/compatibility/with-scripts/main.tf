terraform {
  required_version = ">= 1.8"

  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}

# The endpoint and the credentials come from the MARKETPLACE_* variables. Leave
# read_only out too: set here, it would override what the scripts ask for.
provider "marketplace" {}

variable "deletion_protection" {
  description = "Refuse a plan that deletes a list. The tests turn it off to clean up."
  type        = bool
  default     = true
}
