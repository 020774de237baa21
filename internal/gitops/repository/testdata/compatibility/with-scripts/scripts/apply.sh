#!/usr/bin/env bash
# Makes the lists match this checkout, without asking. It saves a plan, reviews it,
# and applies that very plan. If the plan would undo an edit that was made elsewhere,
# it exits with 3 instead.
#
# To undo such edits, pass the fingerprint of the report that shows them.
set -euo pipefail
source "$(dirname "$0")/job.sh"
export MARKETPLACE_BACKUP_DIR=${MARKETPLACE_BACKUP_DIR:-backups}

gate=(--keep-edits)
stopped="The plan would undo an edit that was made elsewhere. To keep the edit, run the Drift workflow and merge its pull request. To undo it, run the Apply workflow with the fingerprint of this report."
if [[ ${1:-} ]]; then
  gate=(--expect "$1")
  stopped="This is no longer the plan that the fingerprint came from. Read this report, and run the Apply workflow with its fingerprint."
fi

begin "The apply failed"
save_plan -lock-timeout=10m
review "${gate[@]}" || case $? in
  3) conclude 3 "Nothing was applied" "$stopped" ;;
  *) conclude 1 "$heading" "No list was changed." ;;
esac

advice="The report shows what was planned, and a part of it may have been done."
logged "$terraform" apply -no-color -lock-timeout=10m "$scratch/plan"
conclude 0 "Applied"
