#!/usr/bin/env bash
set -euo pipefail

usage="usage: quickstart.sh [TARGET QUERY [FOLDER]]
Aligns two genomes, or with no arguments a small simulated pair. In a checkout it builds Orthoweave first.
Where RepeatMasker's annotation lies beside a genome (human.fa.out or human.out), its young repeats are cut first.
The alignments, chains, statistics and plots go into FOLDER, by default orthoweave-results."

if [[ ${1:-} == -h || ${1:-} == --help ]]; then
    echo "$usage"
    exit
elif (($# == 1 || $# > 3)); then
    echo "$usage" >&2
    exit 2
fi
for file in "${@:1:2}"; do
    if [[ ! -r $file ]]; then
        echo "quickstart.sh: $file: cannot be read" >&2
        exit 1
    fi
done

here=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=pipelines/method.sh
source "$here/method.sh"
# An installed copy has no setup.sh, and nothing to build.
if [[ -e $here/setup.sh ]]; then
    # shellcheck source=pipelines/setup.sh
    source "$here/setup.sh"
    build_preset "${ORTHOWEAVE_PRESET:-release}"
else
    # shellcheck source=pipelines/tools.sh
    source "$here/tools.sh"
fi

folder=${3:-orthoweave-results}
[[ $folder != -* ]] || folder=./$folder
mkdir -p "$folder"
target=${1:-$folder/sim.target.fa}
query=${2:-$folder/sim.query.fa}
if (($# == 0)); then
    evolve --prefix "$folder/sim" --length 1M --distance 0.45 --inversions 3 --translocations 2 \
        --rearrangement-length 50k --repeat-share 0.2 --young-repeats 0.3
fi

strip_young_repeats "$target" "$query" "$folder"
seed -- "$stripped_target" "$stripped_query" | extend | gapalign | inner-fill | lift_back >"$folder/all.ows"
axtbest "$folder/all.ows" --format stream -o "$folder/best.ows"
alnview "$folder/all.ows" -o "$folder/alignments.axt"
alnview "$folder/best.ows" -o "$folder/best.axt"
axtchain "$folder/all.ows" -o "$folder/all.chain"
chainnet "$folder/all.chain" --min-space 1 --liftover "$folder/liftover.chain" -o "$folder/target.net"
alnplot "$folder/target.net" --type synteny -o "$folder/synteny.svg"
alnstats "$folder/best.ows" -o "$folder/stats.txt"
alnplot "$folder/all.ows" -o "$folder/dotplot.svg"
annotation=$(annotation_beside "$target")
alnplot "$folder/best.ows" --type pip ${annotation:+--repeats "$annotation"} -o "$folder/identity.svg"
rm "$folder/best.ows"

sed '/^$/,$d' "$folder/stats.txt"
echo "In $folder: best.axt, the unfiltered alignments.axt and all.ows, all.chain, target.net, liftover.chain,"
echo "stats.txt, dotplot.svg, identity.svg and synteny.svg."
echo "The tools are in $(dirname "$(command -v gapalign)")."
