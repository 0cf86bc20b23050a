#!/usr/bin/env bash
# How fresco's time and memory grow, and what the exact speed-ups gain. It takes any folder, and needs no data.
set -euo pipefail
# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# measured LENGTH FLAGS...
measured() {
    evolve --jukes-cantor --length "$1" --distance 0.5
    /usr/bin/time -f "  $*: %U CPU s, %M KB" fresco sim.target.fa sim.query.fa "${@:2}" -o found.axt 2>&1
}

for length in 125 250 500 1000; do measured "$length" --speed-ups both; done
for length in 1000 10000 100000; do measured "$length" --scheme evalue2 --band 20 --max-diagonal 30; done
measured 200 --scheme evalue2 | tee quick
limit=$(awk '{ print int(120 * $(NF - 4)) + 1 }' quick)
(ulimit -t "$limit" && measured 200 --scheme evalue2 --speed-ups none) || echo '  (stopped at 120 times that)'
