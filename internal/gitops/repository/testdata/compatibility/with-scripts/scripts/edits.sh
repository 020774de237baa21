# shellcheck shell=bash
# shellcheck disable=SC2154,SC2034 # The variables are those of job.sh.
# Keeps one pull request that holds the edits made elsewhere. Merging it keeps them.

author=drift-workflow@localhost
title="Keep the edits that were made elsewhere"

# offer_edits BRANCH: opens, updates or closes the pull request. It works in a copy
# of the last commit, so the checkout stays as it is.
offer_edits() {
  local branch=$1 copy=$scratch/edits verdict=$status number by_hand=""
  # A night without drift must not hide that this part is broken.
  status=$((verdict ? verdict : 1)) advice="The pull request could not be brought up to date. The log says why."

  git worktree prune
  git worktree add --quiet --detach "$copy"
  marketplace pull --plan "$scratch/plan.json" --dir "$copy/$(git rev-parse --show-prefix)" ||
    by_hand=" The log names edits that can only be kept by hand."
  git -C "$copy" add --all
  number=$(find_pull_request "$branch")
  if [[ $number ]]; then git -C "$copy" fetch --quiet origin "$branch"; fi

  local undo="To undo the edits, run the Apply workflow with the fingerprint of this report."
  if [[ $number && $(git -C "$copy" log -1 --format=%ae FETCH_HEAD) != "$author" ]]; then
    advice="Someone has added a commit to the open pull request, so it was left as it is."
  elif git -C "$copy" diff --cached --quiet; then
    if [[ $number ]]; then close_pull_request "$number" "No edit is left for this pull request to keep."; fi
    advice=""
    if [[ $verdict == 2 ]]; then advice="No edit could be put in a pull request.$by_hand To make the lists match the repository, run the Apply workflow with the fingerprint of this report."; fi
  else
    if [[ -z $number ]] || ! git -C "$copy" diff --cached --quiet FETCH_HEAD; then
      git -C "$copy" -c user.name="Drift workflow" -c user.email="$author" commit --quiet --message "$title"
      git -C "$copy" push --quiet --force origin "HEAD:refs/heads/$branch"
    fi
    {
      echo "Someone has edited lists outside this repository. Merge this to keep the edits.$by_hand $undo"
      printf '\nThe report shows what an apply would do without this pull request.\n\n'
      cat "$scratch/report"
    } >"$scratch/body"
    if [[ $number ]]; then update_pull_request "$number"; else open_pull_request "$branch" "$title"; fi <"$scratch/body"
    advice="To keep the edits, merge the pull request that holds them.$by_hand $undo"
  fi
  git worktree remove --force "$copy"
  status=$verdict
}
