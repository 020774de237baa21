name: Terraform
description: Installs the marketplace command, and the one version of Terraform or OpenTofu that every workflow uses.

inputs:
  cli:
    description: terraform or tofu. Change the default here, so that the workflows agree.
    default: terraform

runs:
  using: composite
  steps:
    # The wrappers would add their own lines to the plan's JSON.
    - if: inputs.cli == 'terraform'
      uses: hashicorp/setup-terraform@v3
      with:
        terraform_version: 1.15.9
        terraform_wrapper: false
    - if: inputs.cli == 'tofu'
      uses: opentofu/setup-opentofu@v1
      with:
        tofu_version: 1.12.6
        tofu_wrapper: false
    - shell: bash
      env:
        CLI: ${{ inputs.cli }}
      run: |
        mkdir -p "$RUNNER_TEMP/bin"
        tar -xzf terraform.d/marketplace_*_linux_amd64.tar.gz -C "$RUNNER_TEMP/bin"
        echo "$RUNNER_TEMP/bin" >>"$GITHUB_PATH"
        echo "TERRAFORM=$CLI" >>"$GITHUB_ENV"
