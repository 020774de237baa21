name: Drift

# No concurrency group: in that of Apply, this would cancel an apply that waits.
on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: write
  pull-requests: write

jobs:
  drift:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          # The branch's tip, so that running an old job again rolls nothing back.
          ref: ${{ github.event.repository.default_branch || github.ref }}
          persist-credentials: false
      - uses: ./.github/actions/marketplace
        with:
          folder: "."
      - name: Offer the edits that were made elsewhere
        run: exec marketplace drift --pull-request -- -lock-timeout=10m
        env:
          GITHUB_TOKEN: ${{ github.token }}
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
          BACKEND_CONFIG: ${{ secrets.BACKEND_CONFIG }}
      - name: Save every list
        if: ${{ !cancelled() }}
        run: exec marketplace backup --to backups
        env:
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
      - name: Look for dead rows
        if: ${{ !cancelled() }}
        # Status 3 is a finding, which does not fail the job. A check that could not be made does.
        run: |
          marketplace check && exit
          [ $? = 3 ] || exit 1
          echo "::warning::Some rows have gone dead. The summary names them."
        env:
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: backups-${{ github.run_attempt }}
          path: "backups/"
          if-no-files-found: ignore
