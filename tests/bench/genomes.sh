#!/usr/bin/env bash
# Measures what splitting a whole-genome run costs, and checks that it changes nothing.
# usage: genomes.sh DATA_FOLDER, with the tools on the PATH
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
pipelines=$bench/../../pipelines

run_make() { make -s -j"$(nproc)" -f "$pipelines/Makefile" TARGET=hg38.fa QUERY=mm10.fa "$@"; }
records() { gzip -dcf "$@" | grep -v '^#'; }

for genome in hg38 mm10; do gzip -dc "$data"/vertebrates/*/$genome.fa.gz >$genome.fa; done

echo "Shards, each with the records of the plain pipe"
seed hg38.fa mm10.fa | extend | gapalign | inner-fill | alnmerge --format axt | records >expected
for shards in 1 5 12; do
    timed $shards run_make OUT=shards$shards PRESET=none SHARDS=$shards
    records shards$shards/all.axt.gz | cmp - expected
done

echo "The paper's pieces against buckets"
for split in pieces buckets; do timed $split run_make OUT=$split PRESET=blastz2003 SPLIT=$split; done
recall <(records buckets/all.axt.gz) <(records pieces/all.axt.gz) | sed 's/^/  /'
echo "  pairs with any duplicates: $(alnstats pieces/all.axt.gz --format tsv | awk '$2 == "aligned_pairs" { print $3 }')"

echo "The query in 10 and in 100,000 records"
grep -v '>' mm10.fa | tr -d '\n' >bases
for count in 10 100000; do
    fold -w $(($(wc -c <bases) / count)) bases | awk '{ print ">s" NR "\n" $0 }' >query$count.fa
    timed $count run_make OUT=records$count PRESET=none QUERY=query$count.fa
    echo "    files: $(find records$count -type f | wc -l)"
done

echo "Make and Snakemake, with the same files"
both() {
    timed "$1, make" run_make OUT="$1.make" TARGET="$2" QUERY="$3"
    timed "$1, snakemake" snakemake -s "$pipelines/Snakefile" --quiet rules --profile "$pipelines/profiles/workstation" \
        --config out="$1.snakemake" target="$2" query="$3"
    diff -r -x work -x .snakemake -x report.html "$1".{make,snakemake}
}
both benchmark hg38.fa mm10.fa
both yeasts "$data"/yeast/{S288C,CBS432}.fa.gz
