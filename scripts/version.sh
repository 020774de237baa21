#!/usr/bin/env bash
# Prints the version of this checkout, or $VERSION if that is set.
#
# Terraform sees the part before "+". That is never a prerelease by default,
# because Terraform picks one only where a configuration names it exactly.
set -euo pipefail
cd "$(dirname "$0")/.."

from_git() {
  # A copy unpacked inside another repository must not take that one's tags.
  if [[ ! -e .git ]] || ! commit=$(git rev-parse --short=12 HEAD 2>/dev/null); then
    echo 0.0.1
    return
  fi
  dirty=$(git status --porcelain)
  build="+g$commit${dirty:+.dirty}"

  if ! tag=$(git describe --tags --abbrev=0 --match 'v[0-9]*.[0-9]*.[0-9]*' --exclude 'v*[!0-9.]*' 2>/dev/null); then
    # Each commit gets a version of its own, so earlier lock files stay good.
    echo "0.0.$(git rev-list --count HEAD)$build"
  elif [[ -z $dirty && $(git rev-list --count "$tag..HEAD") == 0 ]]; then
    echo "$tag"
  else
    echo "$tag$build"
  fi
}

version=${VERSION:-$(from_git)}
version=${version#v}
number='(0|[1-9][0-9]*)'
pattern="^$number\\.$number\\.$number(-[0-9A-Za-z.-]+)?(\\+[0-9A-Za-z.-]+)?\$"
if [[ ! $version =~ $pattern || ${version%%+*} == 0.0.0 ]]; then
  echo "Terraform cannot use \"$version\" as a version: give one such as VERSION=0.1.0." >&2
  exit 1
fi
echo "$version"
