#!/usr/bin/env bash
# Compares the lists with this checkout, and writes nothing.
# Exits with 0 for no drift, 2 for drift, and 1 when it cannot tell.
set -euo pipefail
source "$(dirname "$0")/job.sh"
export MARKETPLACE_READ_ONLY=true

begin "The check could not be made"

# From a lost state, a plan would show every list as new.
logged terraform state list -no-color
if ! grep -Eq '^(module\.[[:alnum:]_-]+(\[.*\])?\.)*marketplace_' "$scratch/output"; then
  give_up "The state holds no list. Check the backend's settings, or run the first apply."
fi

# The lock keeps the check from seeing half of an apply.
code=0
logged terraform plan -no-color -lock-timeout=10m -detailed-exitcode -out="$scratch/plan" || code=$?

# A crash can also exit with 2, but leaves no plan.
if [[ $code == 0 ]]; then
  conclude 0 "No drift"
elif [[ $code == 2 && -s $scratch/plan ]]; then
  conclude 2 "Drift found" "To keep a change, put it in this repository. To undo it, run the Apply workflow."
fi
conclude 1 "$heading" "This run says nothing about the lists."
