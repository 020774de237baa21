name: MarketPlace
description: Installs the marketplace command that a configuration carries, and Terraform.

inputs:
  folder:
    description: The configuration's folder.
    required: true

runs:
  using: composite
  steps:
    - uses: ./.github/actions/terraform
    - shell: bash
      working-directory: ${{ inputs.folder }}
      run: |
        mkdir -p "$RUNNER_TEMP/marketplace"
        tar -xzf terraform.d/marketplace_*_linux_amd64.tar.gz -C "$RUNNER_TEMP/marketplace" ||
          { echo '::error::The command is missing. Run "marketplace init --with FOLDER", and commit terraform.d/.'; exit 1; }
        echo "$RUNNER_TEMP/marketplace" >>"$GITHUB_PATH"
