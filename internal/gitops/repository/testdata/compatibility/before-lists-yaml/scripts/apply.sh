#!/usr/bin/env bash
# Makes the lists match this checkout, without asking.
set -euo pipefail
source "$(dirname "$0")/job.sh"

begin "The apply failed"
logged terraform apply -no-color -lock-timeout=10m -auto-approve
conclude 0 "Applied"
