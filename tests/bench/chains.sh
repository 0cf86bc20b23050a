#!/usr/bin/env bash
# Measures how chaining scales, and how well nets and liftover find the orthologous place.
# usage: chains.sh DATA_FOLDER, with the tools on the PATH
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

nets() { seed "$1" "$2" | extend | gapalign | inner-fill | axtchain | chainnet --target "$1" --query "$2" "${@:3}" >target.net; }

echo "Blocks crowded near one diagonal"
for blocks in 100000 1000000; do
    awk -v n=$blocks 'BEGIN { srand(1); for (i = 0; i < n; i++) {
        t = 1000 + int(rand() * n * 30); q = t + int(rand() * 600) - 300; size = 30 + int(rand() * 60)
        printf "chain 1 target1 %d + %d %d target1 %d + %d %d %d\n%d\n\n", 31000000, t, t + size, 31000000, q, q + size, i + 1, size } }' >blocks.chain
    # In a sequence of one letter every block scores well, wherever it lies.
    { echo '>target1' && head -c 31000000 /dev/zero | tr '\0' A; } | partition --pack - -o flat.owg
    timed "$blocks" axtchain blocks.chain --target flat.owg --query flat.owg --threads 1 >/dev/null
done

echo "Netted bases of a simulated pair"
evolve --length 5M --records 4 --distance 0.45 --inversions 30 --translocations 15 --duplications 30 --repeat-share 0.3
nets sim.target.fa sim.query.fa --netted netted.axt
echo "  $(/usr/bin/python3 "$bench/near_truth.py" sim.truth.axt netted.axt)"

echo "Human coding exons lifted to mouse"
for genome in hg38 mm10; do gzip -dc "$data"/vertebrates/*/$genome.fa.gz >$genome.fa; done
nets hg38.fa mm10.fa --min-space 1 --liftover over.chain
exons() { # FILE coding|all
    awk -v part="$2" '{ split($11, sizes, ","); split($12, starts, ",")
        for (i = 1; i <= $10; i++) {
            from = $2 + starts[i]; to = from + sizes[i]
            if (part == "coding") { if (from < $7) from = $7; if (to > $8) to = $8 }
            if (from < to) print $1 "\t" from "\t" to
        } }' "$1" | sort -u
}
exons "$data/genes-human/refseq_mrna.bed" coding >human.bed
exons "$data/genes-human/mouse_mrna.bed" all >mouse.bed
liftover human.bed over.chain --unmapped /dev/null >lifted.bed
awk -v exons="$(wc -l <human.bed)" '
    NR == FNR { name[NR] = $1; from[NR] = $2; to[NR] = $3; count = NR; next }
    { lifted++; for (i = 1; i <= count; i++) if (name[i] == $1 && from[i] < $3 && $2 < to[i]) { landed++; break } }
    END { printf "  exons %d, mapped %d, on a mouse exon %d\n", exons, lifted, landed }' mouse.bed lifted.bed
