# shellcheck shell=bash
# What plan.sh, apply.sh and drift.sh share. A job calls begin, and ends in conclude.
#
# Terraform's output quotes sheets and the audit log, which anyone with an account
# can write to. So it moves only through files and pipes, never through the shell.

export TF_IN_AUTOMATION=1 TF_INPUT=0

# OpenTofu is used where TERRAFORM names it, or where there is no Terraform.
terraform=${TERRAFORM:-$(command -v terraform || command -v tofu || echo terraform)}

source "$(dirname "$0")/github.sh"

on_github() { [[ ${GITHUB_ACTIONS:-} == true ]]; }

# begin HEADING: whatever ends the job before it concludes gives this heading and status 1.
begin() {
  heading=$1 status=1 advice=""
  cd "$(dirname "$0")/.." || exit 1
  scratch=$(mktemp -d)
  touch "$scratch/output" "$scratch/report"
  # Until the log repeats this token, the runner takes no line for a command.
  token=$(od -An -N16 -tx1 /dev/urandom | tr -d ' \n')
  if on_github; then echo "::stop-commands::$token"; fi
  trap finish EXIT

  printf '%s\n' "${BACKEND_CONFIG:-}" >"$scratch/secret.tfbackend"
  command -v marketplace >/dev/null || give_up "The marketplace command is not on the PATH."
  logged "$terraform" init -no-color ${BACKEND_CONFIG:+"-backend-config=$scratch/secret.tfbackend"}
  # Terraform writes this file only for a backend.
  if on_github && [[ ! -e ${TF_DATA_DIR:-.terraform}/terraform.tfstate ]]; then
    give_up "State would be lost with this runner. Name a backend in backend.tf."
  fi
}

# logged COMMAND...: shows a command's output, and keeps it for the summary.
logged() { "$@" 2>&1 | tee -i "$scratch/output"; }

# save_plan OPTION...: leaves the plan in $scratch/plan, and as JSON beside it.
# Sets plan_failed if there is a plan, but one with errors.
save_plan() {
  plan_failed=""
  logged "$terraform" plan -no-color -out="$scratch/plan" "$@" || plan_failed=yes
  [[ -s $scratch/plan ]] || conclude 1 "$heading" "This run says nothing about the lists."
  "$terraform" show -json "$scratch/plan" >"$scratch/plan.json"
}

# review GATE...: reports on the saved plan. Its status is 3 if a gate stops it.
review() { marketplace review "$scratch/plan.json" --format markdown "$@" | tee -i "$scratch/report"; }

# outcome: how the job ended, with the report, as Markdown.
outcome() {
  printf '## %s\n\n%s\n\n' "$heading" "$advice"
  cat "$scratch/report"
}

# conclude STATUS HEADING [ADVICE]
conclude() {
  status=$1 heading=$2 advice=${3:-}
  exit
}

# give_up ADVICE
give_up() {
  : >"$scratch/output"
  conclude 1 "$heading" "$1"
}

finish() {
  set +e
  if [[ -n ${PULL_REQUEST:-} ]]; then
    outcome | update_comment "$PULL_REQUEST" || echo "The comment could not be written. The job summary has the report."
  fi
  if on_github; then printf '\n::%s::\n' "$token"; fi
  printf '\n%s.%s\n' "$heading" "${advice:+ $advice}"
  if [[ -n ${GITHUB_STEP_SUMMARY:-} ]]; then
    {
      outcome
      [[ -s $scratch/output ]] && printf '\n## The output of Terraform\n\n'
      as_code_block "$scratch/output"
    } >>"$GITHUB_STEP_SUMMARY"
  fi
  rm -rf "$scratch"
  exit "$status"
}

# as_code_block FILE: indents each line, as no text can end such a block the way it
# can a fence. A summary holds 1 MiB, so a long file keeps only its start and its
# end, where Terraform puts the totals and the warnings.
as_code_block() {
  # Control characters go, since a carriage return would start an unindented line.
  LC_ALL=C tr -d '\000-\010\013-\037' <"$1" | LC_ALL=C awk -v head=600000 -v tail=300000 '
    { line[NR] = "    " $0; start[NR] = size; size += length(line[NR]) + 1 }
    END {
      for (i = 1; i <= NR; i++) {
        if (size <= head + tail || start[i] + length(line[i]) < head || size - start[i] <= tail) print line[i]
        else if (!cut++) print "\n**Too long for a summary: read the lines that are left out here in the log.**\n"
      }
    }'
}
