#!/usr/bin/env bash
# The size and speed of the report for genomes of 3 Gb, and the time to fetch a region of an indexed file.
# usage: report.sh DATA    with the tools on the PATH. The alignments are made up, so it reads nothing in DATA.
set -euo pipefail
# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

synthetic() { /usr/bin/python3 "$bench/synthetic_alignments.py" "$@"; }

for contigs in 24 100000; do
    synthetic 3000000000 3000000 $contigs >$contigs.paf
    timed "alnreport, with a query of $contigs sequences" alnreport $contigs.paf -o $contigs.html
done
PYTHONPATH=$bench/../browser /usr/bin/python3 -B "$bench/page.py" 24.html 100000.html

# The small file is the first hundredth of the large one, so the region has the same alignments in both.
alnview 24.paf --sort -o large.paf
head -n $(($(wc -l <large.paf) / 100)) large.paf >small.paf
for format in paf.gz bam; do
    for size in small large; do alnview $size.paf --index -o $size.$format; done
    hyperfine --shell none --warmup 3 --runs 30 "alnview "{small,large}".$format --region chr1:5M-5.1M"
done
