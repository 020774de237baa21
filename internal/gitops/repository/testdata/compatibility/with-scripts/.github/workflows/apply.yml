name: Apply

on:
  push:
    branches: [main]
  workflow_dispatch:
    inputs:
      fingerprint:
        description: To undo edits that were made elsewhere, give the fingerprint of the report that shows them.
        required: false

permissions:
  contents: read

# One at a time, and never cut short.
concurrency:
  group: apply
  cancel-in-progress: false

jobs:
  apply:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    environment: production
    steps:
      - uses: actions/checkout@v5
        with:
          # The newest main, so that running an old job again rolls nothing back.
          ref: main
          persist-credentials: false
      - uses: ./.github/actions/terraform
      - run: scripts/apply.sh "$FINGERPRINT"
        env:
          FINGERPRINT: ${{ inputs.fingerprint }}
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
          BACKEND_CONFIG: ${{ secrets.BACKEND_CONFIG }}
      # The provider saves a list here before it takes anything from it.
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: backups-${{ github.run_attempt }}
          path: backups/
          if-no-files-found: ignore
