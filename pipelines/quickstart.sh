#!/usr/bin/env bash
set -euo pipefail

usage="usage: quickstart.sh [TARGET QUERY [FOLDER]]
Builds Orthoweave and aligns two genomes, or with no arguments a small simulated pair.
The results go into FOLDER, by default orthoweave-results."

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

# shellcheck source=pipelines/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"
build_preset "${ORTHOWEAVE_PRESET:-release}"

folder=${3:-orthoweave-results}
mkdir -p -- "$folder"
target=${1:-$folder/sim.target.fa}
query=${2:-$folder/sim.query.fa}
if (($# == 0)); then
    evolve --prefix "$folder/sim" --length 1M --distance 0.4 --inversions 3 --translocations 2 --repeat-share 0.3
fi

seed -- "$target" "$query" | extend | gapalign -o "$folder/alignments.axt"

awk '$1 == "#" && $2 == "target" { total = $4 }
     NF == 9 && $1 != "#" { count++; span += $4 - $3 + 1 }
     END { printf "%d alignments span %d of the %d target bases.\n", count, span, total }' <"$folder/alignments.axt"
echo "The alignments are in $folder/alignments.axt, and the tools in $build_folder/bin."
