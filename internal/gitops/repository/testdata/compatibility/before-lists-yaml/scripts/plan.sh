#!/usr/bin/env bash
# Shows what a merge would change, and writes nothing.
set -euo pipefail
source "$(dirname "$0")/job.sh"
export MARKETPLACE_READ_ONLY=true

begin "The plan failed"
# Without the lock, so that a cancelled run cannot leave it held.
logged terraform plan -no-color -lock=false
conclude 0 "Plan"
