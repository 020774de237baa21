name: Terraform
description: Installs the one version of Terraform that every workflow uses.

runs:
  using: composite
  steps:
    - uses: hashicorp/setup-terraform@v3
      with:
        terraform_version: 1.11.4
        # The wrapper turns exit status 2 into 0, which would hide drift.
        terraform_wrapper: false
