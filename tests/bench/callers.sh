#!/usr/bin/env bash
# Calls the substitutions between two strains of H. pylori with bcftools, from our BAM and from minimap2's.
# usage: callers.sh DATA_FOLDER, with the tools on the PATH
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

gzip -dc "$data/bacteria/Hpylori_G27.fa.gz" >t.fa
gzip -dc "$data/bacteria/Hpylori_SJM180.fa.gz" >q.fa
seed t.fa q.fa | extend | gapalign --format bam | samtools sort -o ours.bam
minimap2 -t 1 -ax asm20 t.fa q.fa 2>/dev/null | samtools sort -o minimap2.bam
samtools quickcheck ours.bam
samtools calmd ours.bam t.fa >/dev/null
samtools flagstat ours.bam | head -n 4
for name in ours minimap2; do
    bcftools mpileup -B -I -Ou -f t.fa $name.bam | bcftools call --ploidy 1 -mv | awk '!/^#/ { print $2, $5 }' | sort >$name
    echo "$name: $(wc -l <$name) substitutions"
done
echo "both: $(comm -12 ours minimap2 | wc -l)"
