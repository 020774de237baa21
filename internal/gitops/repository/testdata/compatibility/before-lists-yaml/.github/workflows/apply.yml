name: Apply

on:
  push:
    branches: [main]
  workflow_dispatch:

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
      - run: scripts/apply.sh
        env:
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
          BACKEND_CONFIG: ${{ secrets.BACKEND_CONFIG }}
