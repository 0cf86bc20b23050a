#!/usr/bin/env bash
# The size and speed of the report for genomes of 3 Gb, and the time to fetch a region of an indexed file.
# usage: report.sh DATA    with the tools on the PATH. The alignments are made up, so it reads nothing in DATA.
set -euo pipefail
# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

synthetic() { /usr/bin/python3 "$bench/synthetic_alignments.py" "$@"; }

# Annotation as dense as a mammal's, on the first 40 Mb of each chromosome: 190,000 transcripts and 3 million repeats.
awk -v OFS='\t' 'BEGIN { for (c = 1; c <= 24; c++) for (at = 0; at < 4e7; at += 5000) {
    sizes = starts = ""
    for (i = start = 0; i < 9; i++) { size = 50 + int(200 * rand()); sizes = sizes size ","; starts = starts start ","; end = at + start + size; start += size + 80 + int(3000 * rand()) }
    print "chr" c, at, end, "NM_" int(1e9 * rand()), 0, rand() < 0.5 ? "+" : "-", at + 20, end - 20, 0, 9, sizes, starts } }' >genes.bed
awk -v OFS='\t' 'BEGIN { for (c = 1; c <= 24; c++) for (at = 0; at < 4e7; at += 320) print "chr" c, at, at + 20 + int(280 * rand()) }' >repeats.bed
for contigs in 24 100000; do synthetic 3000000000 3000000 $contigs >$contigs.paf; done
timed "alnreport, 24 chromosomes" alnreport 24.paf --genes genes.bed --repeats repeats.bed -o 24.html
timed "alnreport, 100,000 contigs" alnreport 100000.paf -o 100000.html
PYTHONPATH=$bench/../browser /usr/bin/python3 -B "$bench/page.py" 24.html 100000.html

# The small file is the first hundredth of the large one, so the region has the same alignments in both.
synthetic 3000000000 1000000 24 | alnview --sort -o large.paf
evolve --length 30M --distance 0.3
genomes=(--target sim.target.fa --query sim.query.fa)
alnview sim.truth.axt "${genomes[@]}" --max-gap 8 --sort -o large.sam
head -n $(($(wc -l <large.paf) / 100)) large.paf | alnview --index -o small.paf.gz
head -n $(($(wc -l <large.sam) / 100)) large.sam | alnview "${genomes[@]}" --index -o small.bam
alnview large.paf --index -o large.paf.gz
alnview large.sam "${genomes[@]}" --index -o large.bam
for case in "paf.gz --region chr1:5M-5.1M" "bam --region target1:100k-200k --format general:name1,start1"; do
    hyperfine --shell none --warmup 3 --runs 30 "alnview "{small,large}".$case"
done
