#!/bin/sh
# Stands in for GitHub's gh. In $FAKE_GITHUB it keeps one comment, one open pull
# request, and a line for each change to them.
set -eu
cd "$FAKE_GITHUB"
case "$*" in
  "api --paginate "*) if [ -e comment ]; then echo 41; fi ;;
  "api --silent --method POST repos/{owner}/{repo}/issues/7/comments "*) cat >comment && echo commented >>changes ;;
  "api --silent --method PATCH repos/{owner}/{repo}/issues/comments/41 "*) cat >comment && echo edited-comment >>changes ;;
  "pr list --head edits "*) if [ -e pull-request ]; then echo 8; fi ;;
  "pr create --head edits "*) cat >pull-request && echo opened >>changes ;;
  "pr edit 8 "*) cat >pull-request && echo updated >>changes ;;
  "pr close 8 "*) rm pull-request && echo closed >>changes ;;
  *) echo "unexpected call: gh $*" >&2 && exit 1 ;;
esac
