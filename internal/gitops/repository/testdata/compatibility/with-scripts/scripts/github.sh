# shellcheck shell=bash
# All the calls to GitHub, through its gh command. On another host, rewrite these.

# update_comment NUMBER: makes standard input the plan's one comment on a pull request.
update_comment() {
  local marker='<!-- marketplace plan -->' issues='repos/{owner}/{repo}/issues' ids
  ids=$(gh api --paginate "$issues/$1/comments" \
    --jq ".[] | select(.user.type == \"Bot\" and (.body | startswith(\"$marker\"))) | .id") || return
  local target=(--method POST "$issues/$1/comments")
  if [[ $ids ]]; then target=(--method PATCH "$issues/comments/${ids%%$'\n'*}"); fi
  { echo "$marker" && cat; } | gh api --silent "${target[@]}" --field body=@-
}

# find_pull_request BRANCH: prints the number of the branch's open pull request, if it has one.
find_pull_request() {
  gh pr list --head "$1" --json number,isCrossRepository --jq 'map(select(.isCrossRepository | not))[0].number // empty'
}

# open_pull_request BRANCH TITLE and update_pull_request NUMBER read the text from standard input.
open_pull_request() { gh pr create --head "$1" --title "$2" --body-file -; }
update_pull_request() { gh pr edit "$1" --body-file -; }

# close_pull_request NUMBER COMMENT
close_pull_request() { gh pr close "$1" --comment "$2"; }
