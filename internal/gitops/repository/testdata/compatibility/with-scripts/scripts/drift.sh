#!/usr/bin/env bash
# Compares the lists with this checkout, and writes to none of them.
# Exits with 0 for no drift, 2 for drift, and 1 when it cannot tell.
# If DRIFT_BRANCH names a branch, edits that were made elsewhere become a pull request from it.
set -euo pipefail
source "$(dirname "$0")/job.sh"
source "$(dirname "$0")/edits.sh"
export MARKETPLACE_READ_ONLY=true

begin "The check could not be made"

# From a lost state, a plan would show every list as new.
logged "$terraform" state list -no-color
if ! grep -Eq '^(module\.[[:alnum:]_-]+(\[.*\])?\.)*marketplace_' "$scratch/output"; then
  give_up "The state holds no list. Check the backend's settings, or run the first apply."
fi

# The lock keeps the check from seeing half of an apply.
save_plan -lock-timeout=10m
verdict=0
review --expect-unchanged || verdict=$?

# Many rows that were added by hand fail the plan through max_removed_rows. That is still drift.
if [[ $plan_failed ]]; then
  marketplace pull --plan "$scratch/plan.json" --check >/dev/null || verdict=$?
fi

case $verdict in
  0) status=0 heading="No drift" ;;
  3) status=2 heading="Drift found" ;;
  *) conclude 1 "$heading" "This run says nothing about the lists." ;;
esac

if [[ ${DRIFT_BRANCH:-} ]]; then
  offer_edits "$DRIFT_BRANCH"
elif [[ $status == 2 ]]; then
  advice="To keep an edit, run marketplace pull and commit. To undo it, run the Apply workflow with the fingerprint of this report."
fi
conclude "$status" "$heading" "$advice"
