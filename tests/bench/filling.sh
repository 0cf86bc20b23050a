#!/usr/bin/env bash
# Measures what chainfill adds and removes, against controls and simulated truth, and what it costs.
# usage: filling.sh DATA_FOLDER, with the tools on the PATH
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

aligned() { seed "$@" --threads 1 | extend --threads 1 | gapalign --threads 1 | inner-fill --threads 1; }
chained() { axtchain --anti-repeat --format stream "$@"; }
pairs_in() { awk 'NF == 1 || NF == 3 { sum += $1 } END { print sum }' "$1"; }
plant() { /usr/bin/python3 "$bench/rearranged.py" "$@"; }

echo "The benchmark pair"
for genome in hg38 mm10; do gzip -dc "$data"/vertebrates/*/$genome.fa.gz >$genome.fa; done
timed "the pipe" aligned hg38.fa mm10.fa --preset medium >all.ows
chained all.ows >before.ows
timed chainfill chainfill before.ows --threads 1 --format stream >after.ows
for state in before after; do
    chainnet $state.ows --min-space 1 --syntenic syntenic.chain >/dev/null
    echo "  syntenic bases $state: $(pairs_in syntenic.chain)"
done
for control in --control --strand-control; do chainfill before.ows $control >/dev/null; done

echo "True pairs of simulated mammals in the net"
simulate_mammals
for preset in medium far; do
    aligned sim.target.fa sim.query.fa --preset $preset | chained >plain.ows
    aligned target.fa query.fa --preset $preset | lift-coords --target-map target.map --query-map query.map | chained >annotated.ows
    chainfill plain.ows --format stream >filled.ows
    for state in plain annotated filled; do
        chainnet $state.ows --min-space 1 --netted netted.axt >/dev/null
        echo "  $preset, $state: $(recall sim.truth.axt netted.axt | grep pairs)"
    done
done

echo "Inversions that lift to the right place, of 20"
for identity in 0.92 0.8; do
    for length in 500 300 150; do
        plant inversions --identity $identity --length $length
        aligned t.fa q.fa | chained >before.ows
        chainfill before.ows --format stream >after.ows 2>/dev/null
        for state in before after; do
            chainnet $state.ows --liftover over.chain >/dev/null
            echo "  identity $identity, $length bases, $state: $(liftover points.bed over.chain 2>/dev/null | grep -cFxf truth.bed)"
        done
    done
done

echo "Rearrangements in the net, with retro-copies"
plant retrocopies --count 40
aligned t.fa q.fa | chained >before.ows
chainfill before.ows --format stream >after.ows
for state in before after; do
    chainnet $state.ows >target.net
    echo "  $state: $(plant count)"
done
