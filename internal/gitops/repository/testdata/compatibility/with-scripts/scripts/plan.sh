#!/usr/bin/env bash
# Reports what a merge would change, and writes to no list.
# If PULL_REQUEST holds a number, the report also becomes a comment there.
set -euo pipefail
source "$(dirname "$0")/job.sh"
export MARKETPLACE_READ_ONLY=true

begin "The plan failed"
# Without the lock, so that a cancelled run cannot leave it held.
save_plan -lock=false
review || conclude 1 "$heading" "The log and the job summary have the errors."
conclude 0 "Plan"
