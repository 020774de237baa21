#!/usr/bin/env bash
# Breaks the named packages of internal/lists one operator at a time, and lists the
# breaks that the package's own tests do not notice.
#
# WORKERS is how many breaks are tried at once. GREMLINS names a built gremlins.
set -euo pipefail
cd "$(dirname "$0")/.."

if (($# == 0)); then
  echo "Name the packages of internal/lists to break, as in: $0 reconcile publisher" >&2
  exit 1
fi
for package in "$@"; do
  if ! compgen -G "internal/lists/$package/*_test.go" >/dev/null; then
    echo "internal/lists/$package is not a package with tests. Name one such as reconcile or publisher." >&2
    exit 1
  fi
done
gremlins=${GREMLINS:-$(go tool -modfile=tools/go.mod -n gremlins)}
PATH=$PWD/scripts/gremlins:$PATH

# gremlins' first test run takes in every folder below a package, so it gets a copy
# without the slow simulation.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -R go.mod go.sum internal "$copy"
rm -r "$copy/internal/lists/reconcile/simulation"
cd "$copy"

# A break can turn a loop into one that allocates without end.
ulimit -d $((2 * 1024 * 1024)) 2>/dev/null || true

# A break's time limit is a multiple of gremlins' first test run. That run must not come
# from the cache, or survivors would pass as timed out. Nor may it compile all that the
# package imports, or one endless break would stall the rest.
export GOFLAGS="${GOFLAGS:-} -count=1 -vet=off"
for package in "$@"; do
  echo "== $package"
  go test -run '^$' "./internal/lists/$package" >/dev/null
  "$gremlins" unleash "./internal/lists/$package" --workers "${WORKERS:-1}" --timeout-coefficient 15 \
    --invert-logical --invert-loopctrl --output-statuses lt
done
