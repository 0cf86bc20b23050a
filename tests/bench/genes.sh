#!/usr/bin/env bash
# Measures liftgenes: human to mouse beside its peers, its verdicts on planted damage, and its speed.
# usage: genes.sh DATA [peers|planted|speed...]    It needs gffread, samtools and spaln.
set -euo pipefail
# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

genes=$data/genes-human
planted() { /usr/bin/python3 "$bench/planted_genes.py" "$@"; }
chains() { seed "$1" "$2" | extend | gapalign | inner-fill | axtchain --format chain; }

benchmark_pair() {
    [[ ! -e all.chain ]] || return 0
    for genome in hg38 mm10; do gzip -dc "$data"/vertebrates/*/$genome.fa.gz >$genome.fa; done
    chains hg38.fa mm10.fa >all.chain
}

# Aligns each human protein to the place where liftover puts its gene, with 10 kb on each side.
spaln_in_loci() {
    local sequence start end name
    gffread --in-bed -g hg38.fa -y proteins.fa "$genes/refseq_mrna.bed"
    while read -r sequence start end name _; do
        start=$((start > 10000 ? start - 10000 : 0))
        samtools faidx mm10.fa "$sequence:$((start + 1))-$((end + 10000))" 2>/dev/null | sed '1s/.*/>locus/' >locus.fa
        samtools faidx proteins.fa "$name" >protein.fa
        spaln -Q3 -O3 -yX -TTetrapod locus.fa protein.fa |
            awk -v OFS='\t' -v sequence="$sequence" -v by="$start" '$1 == "locus" { $1 = sequence; $2 += by; $3 += by; $7 += by; $8 += by; print }'
    done <liftover.bed
}

part_peers() {
    benchmark_pair
    chainnet all.chain --min-space 1 --liftover over.chain >/dev/null
    timed liftgenes liftgenes "$genes/refseq_mrna.bed" all.chain --target hg38.fa --query mm10.fa -o liftgenes.bed
    timed liftover liftover "$genes/refseq_mrna.bed" over.chain --min-match 0.1 --min-blocks 0.1 -o liftover.bed
    timed sim4 sim4 mm10.fa "$genes/refseq_mrna.fa.gz" --cross-species --format bed -o sim4.bed
    timed spaln spaln_in_loci >spaln.bed
    /usr/bin/python3 "$bench/gene_models.py" mm10.fa "$genes"/{mouse_mrna.bed,mouse_to_human.tsv} \
        liftgenes.bed liftover.bed sim4.bed spaln.bed
}

# verdicts TARGET GENES QUERY THEIR_MODELS
verdicts() {
    planted plant "$3" "$4" planted 2
    chains "$1" planted.fa | liftgenes "$2" --target "$1" --query planted.fa --status status.tsv >/dev/null
    planted score planted.tsv status.tsv
}

part_planted() {
    for divergence in 0.05 0.3; do
        echo "Simulated genes, with $divergence changes at a neutral base"
        planted simulate sim 1200 $divergence 11
        verdicts sim.target.fa sim.target.bed sim.query.fa sim.query.bed
    done
    echo "Human genes, with the damage planted in those of their mouse orthologs that are intact"
    benchmark_pair
    liftgenes "$genes/refseq_mrna.bed" all.chain --target hg38.fa --query mm10.fa --status status.tsv -o mouse.bed
    awk 'NR == FNR { whole[$1] = $5 == "intact" && $6 == "one-to-one"; next } whole[$4]' status.tsv mouse.bed >intact.bed
    verdicts hg38.fa "$genes/refseq_mrna.bed" mm10.fa intact.bed
}

part_speed() {
    benchmark_pair
    for count in 2000 20000; do
        awk -v OFS='\t' -v count=$count '{ rows[NR] = $0 } END { for (i = 0; i < count; i++) { $0 = rows[i % NR + 1]; $4 = $4 "." i; print } }' \
            "$genes/refseq_mrna.bed" >many.bed
        timed "$count transcripts" liftgenes many.bed all.chain --target hg38.fa --query mm10.fa -o many.gff3 --status many.tsv
    done
}

shift
(($# > 0)) || set -- peers planted speed
for part in "$@"; do "part_$part"; done
