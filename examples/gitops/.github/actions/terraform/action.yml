name: Terraform
description: Installs the one version of Terraform or OpenTofu that every workflow uses.

inputs:
  cli:
    description: terraform or tofu. Change the default here, so that the workflows agree.
    default: terraform

runs:
  using: composite
  steps:
    # The wrappers would add their own lines to the CLI's output.
    - if: inputs.cli == 'terraform'
      uses: hashicorp/setup-terraform@v4
      with:
        terraform_version: 1.15.9
        terraform_wrapper: false
    - if: inputs.cli == 'tofu'
      uses: opentofu/setup-opentofu@v2
      with:
        tofu_version: 1.12.6
        tofu_wrapper: false
    - shell: bash
      env:
        CLI: ${{ inputs.cli }}
      run: echo "TERRAFORM=$CLI" >>"$GITHUB_ENV"
