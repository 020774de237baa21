name: Plan

on: pull_request

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: plan-${{ github.ref }}
  cancel-in-progress: true

jobs:
  plan:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: ./.github/actions/terraform
      - run: scripts/plan.sh
        env:
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
          BACKEND_CONFIG: ${{ secrets.BACKEND_CONFIG }}
          GH_TOKEN: ${{ github.token }}
          PULL_REQUEST: ${{ github.event.pull_request.number }}
