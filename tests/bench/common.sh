# shellcheck shell=bash
# Sourced by the benchmark scripts, which take the data folder and work in a scratch folder.
# shellcheck disable=SC2034 # they use the variables

bench=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
data=$(cd "${1:?give the data folder}" && pwd)
lastz=/usr/bin/lastz
scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT
cd "$scratch" || exit
exec 3>&1

recall() { /usr/bin/python3 "$bench/recall.py" "$@"; }

# timed LABEL COMMAND...: prints the CPU time of all its processes
timed() {
    local TIMEFORMAT='%3U %3S' label=$1
    shift
    { time "$@" 2>&4; } 4>&2 2>seconds
    awk -v label="$label" '{ printf "  %s: %.3f CPU s\n", label, $1 + $2 }' seconds >&3
}
