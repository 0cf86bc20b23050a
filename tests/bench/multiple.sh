#!/usr/bin/env bash
# Measures multiple alignments: their accuracy, their cost, and the conserved elements that they give.
# usage: multiple.sh DATA_FOLDER [PART...], with the tools on the PATH and the judge beside the data folder
# The parts are accuracy, encode, coding and scaling.
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
ORTHOWEAVE_BIN=$(dirname "$(command -v alnstack)")
export ORTHOWEAVE_BIN

align() { "$bench/../../pipelines/quickstart.sh" --threads 1 "$@" >/dev/null 2>said || { cat said >&2 && false; }; }

accuracy() {
    for locus in "$data"/simulated/blanchette_*; do
        echo "${locus##*/}"
        align "$locus/HUMAN.fa.gz" "${locus##*/}" --tree "$data/simulated/tree.newick" CONSERVATION_FLAGS=no --queries "$locus"/*.fa.gz
        "$data/../judge" multiple "$locus/true.mfa.gz" "${locus##*/}/multiple.maf.gz"
    done
}

encode() {
    echo "The 11 genomes of ENm001"
    local genomes=("$data"/encode/ENm001/*.fa.gz) human=$data/encode/ENm001/human.fa.gz
    timed "the whole run" align "$human" encode --tree "$data/encode/tree.newick" --queries "${genomes[@]}"
    awk '{ printf "  of which %s: %.1f CPU s\n", $1, $3 + $4 }' encode/work/times/{stack,conservation}
    /usr/bin/python3 "$bench/../cli/read_multiple.py" encode/multiple.maf.gz "$human" "${genomes[@]}" | xargs
}

coding() {
    echo "The 8 genomes of chr16p13"
    align "$data/small/chr16p13/hg38.fa.gz" chr16 --queries "$data"/small/chr16p13/*.fa.gz
    awk -v total="$(awk '$1 == "bases" { print $2 }' chr16/work/target.mask.tsv)" '
        NR == FNR { for (at = $2; at < $3; at++) conserved[at]; all += $3 - $2; next }
        {
            split($11, lengths, ","); split($12, starts, ",")
            for (i = 1; i <= $10; i++) for (at = $2 + starts[i]; at < $2 + starts[i] + lengths[i]; at++) if (at >= $7 && at < $8) coding[at]
        }
        END {
            for (at in coding) { count++; both += at in conserved }
            printf "  in conserved elements: %.1f%% of the coding bases, and %.1f%% of all\n", 100 * both / count, 100 * all / total
        }' chr16/conserved.bed "$data/genes-human/chr16p13_refseq_mrna.bed"
}

# Genomes of 1 Mb, the leaves of a balanced tree. Each branch has 1% substitutions and a tenth as many indels.
scaling() {
    /usr/bin/python3 - <<'PYTHON'
import random
rng = random.Random(1)
def changed(bases):
    parts, done = [], 0
    for at in sorted(rng.sample(range(0, len(bases), 8), 11_000)):
        is_indel = rng.random() < 1 / 11
        gained, lost = rng.choice(((rng.randint(1, 6), 0), (0, rng.randint(1, 6)))) if is_indel else (1, 1)
        parts += [bases[done:at], "".join(rng.choices("ACGT", k=gained))]
        done = at + lost
    return "".join(parts) + bases[done:]
genomes = ["".join(rng.choices("ACGT", k=1_000_000))]
while len(genomes) < 100:
    parent = genomes.pop(0)
    genomes += [changed(parent), changed(parent)]
rng.shuffle(genomes)
for number, bases in enumerate(genomes):
    open(f"g{number}.fa", "w").write(f">chr\n{bases}\n")
PYTHON
    local inputs=() number
    for number in {1..99}; do
        seed g0.fa "g$number.fa" --pattern 14of22 --transitions 0 --step 8 | extend | gapalign | axtbest -o "g$number.maf"
        inputs+=("g$number.maf")
        [[ $number == 9 || $number == 99 ]] || continue
        /usr/bin/time -f "$((number + 1)) genomes: %U + %S CPU s, %M kB" alnstack "${inputs[@]}" --threads 1 | wc -c
    done
}

parts=("${@:2}")
((${#parts[@]} > 0)) || parts=(accuracy encode coding scaling)
for part in "${parts[@]}"; do "$part"; done
