#!/usr/bin/env bash
# Runs `terraform test` against a fresh mock. Arguments go to the mock.
set -euo pipefail
source "$(dirname "$0")/job.sh"
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
mkfifo "$scratch/exports"
marketplace mock "$@" >"$scratch/exports" &
mock=$!
trap 'kill "$mock" 2>/dev/null || true; rm -rf "$scratch"' EXIT

# The mock prints its endpoint first, once it listens.
if ! IFS="=" read -r _ endpoint <"$scratch/exports"; then
  echo "The mock did not start. It is a part of the marketplace command, which must be on your PATH." >&2
  exit 1
fi

"$terraform" init -backend=false -input=false
MARKETPLACE_ENDPOINT=$endpoint "$terraform" test
