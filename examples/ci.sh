#!/bin/sh
# Solve a market, and publish the result only if an independent audit proves it stable.
# Usage: ci.sh MARKET RESULT.json
set -u
market=$1
result=$2
draft=$(mktemp) || exit 70
trap 'rm -f "$draft"' EXIT

floormatch solve "$market" --json >"$draft" &&
    floormatch check-stability "$market" - --json <"$draft" >/dev/null
status=$?

case $status in
0) cp "$draft" "$result" || exit 70; echo "published $result" ;;
1) echo "no: the floors can't be met, or the matching is blocked" >&2 ;;
2) echo "bad input: see the message above" >&2 ;;
3) echo "undecided: raise --time-limit" >&2 ;;
*) echo "floormatch itself failed" >&2 ;;
esac
exit $status
