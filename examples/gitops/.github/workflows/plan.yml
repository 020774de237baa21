name: Plan

on:
  pull_request:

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
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: ./.github/actions/marketplace
        with:
          folder: "."
      - run: exec marketplace plan --comment "$PULL_REQUEST"
        env:
          PULL_REQUEST: ${{ github.event.pull_request.number }}
          GITHUB_TOKEN: ${{ github.token }}
          MARKETPLACE_ENDPOINT: ${{ vars.MARKETPLACE_ENDPOINT }}
          MARKETPLACE_USERNAME: ${{ secrets.MARKETPLACE_USERNAME }}
          MARKETPLACE_PASSWORD: ${{ secrets.MARKETPLACE_PASSWORD }}
          BACKEND_CONFIG: ${{ secrets.BACKEND_CONFIG }}
