name: Apply

on:
  push:
    branches: ["**"] # The job runs only for the default branch, whatever its name.
  workflow_dispatch:
    inputs:
      fingerprint:
        description: To undo edits that were made elsewhere, give the fingerprint of the report that shows them.
        required: false
      list:
        description: To undo them in one list only, give its name.
        required: false

permissions:
  contents: read

jobs:
  apply:
    if: github.event_name != 'push' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    timeout-minutes: 60
    environment: production
    # One at a time, and never cut short.
    concurrency:
      group: apply
      cancel-in-progress: false
    steps:
      - uses: actions/checkout@v7
        with:
          # The branch's tip, so that running an old job again rolls nothing back.
          ref: ${{ github.event.repository.default_branch || github.ref }}
          persist-credentials: false
      - uses: ./.github/actions/marketplace
        with:
          folder: "."
      # With exec, a cancel reaches the command, which then waits until state is saved.
      - run: exec marketplace apply --yes ${FINGERPRINT:+--undo "$FINGERPRINT"} ${LIST:+"$LIST"} -- -lock-timeout=10m
        env:
          FINGERPRINT: ${{ inputs.fingerprint }}
          LIST: ${{ inputs.list }}
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
          BACKEND_CONFIG: ${{ secrets.BACKEND_CONFIG }}
      # A list is saved here before anything is taken from it.
      - if: always()
        uses: actions/upload-artifact@v7
        with:
          name: backups-${{ github.run_attempt }}
          path: "backups/"
          if-no-files-found: ignore
