#!/usr/bin/env bash
# Prints a checksum of what each tool writes, for inputs that never change. tests/cli/pins.bats compares them with
# simulated.txt and real.txt, so that no output changes by accident. A commit that renews a line says why.
# usage: sums.sh simulated | sums.sh real DATA_FOLDER, with the tools on the PATH
set -euo pipefail

data=$(realpath "${2:-.}")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# pin NAME COMMAND...: keeps the output in the file NAME. Comment lines are left out of the checksum, since
# they list the parameters, and those grow in number.
pin() {
    "${@:2}" >"$1" 2>said || { cat said >&2 && exit 1; }
    echo "$(sed '/^#/d' "$1" | md5sum | cut -c 1-16) $(wc -l < <(sed '/^#/d' "$1")) $1"
}

if [[ $1 == simulated ]]; then
    evolve --length 150k --records 2 --distance 0.45 --inversions 2 --translocations 1 --repeat-share 0.2 --young-repeats 0.2
    pin evolve cat sim.{target,query}.fa sim.truth.axt sim.target.out
    cp sim.target.fa t.fa
    cp sim.query.fa q.fa
    sed -n '1s/.*/>spliced/p; 20,25p; 60,65p; 90,92p' t.fa >rna.fa
else
    gzip -dc "$data/small/chr16p13/hg38.fa.gz" >t.fa
    gzip -dc "$data/small/chr16p13/mm10.fa.gz" >q.fa
    gzip -dc "$data/genes-human/chr16p13_refseq_mrna.fa.gz" >rna.fa
fi
genomes=(--target t.fa --query q.fa)
sed -n '1p; 400,402p' t.fa >short.t.fa
sed -n '1s/.*/>short/p; 400p; 402p' t.fa >short.q.fa
head -n 80 t.fa >locus.t.fa
head -n 80 q.fa >locus.q.fa

pin seed seed t.fa q.fa --format hits
pin extend extend seed "${genomes[@]}" --format segments
pin gapalign gapalign extend "${genomes[@]}" --format axt
pin inner-fill inner-fill gapalign "${genomes[@]}" --format axt
pin inner-control inner-fill gapalign "${genomes[@]}" --control -H 1500 --format axt
pin blastz blastz 't.fa[multiple]' q.fa H=2000 --format=maf-
pin blastz-chain blastz 't.fa[multiple]' q.fa --chain --format=general-
pin axtbest axtbest inner-fill
pin axtchain axtchain inner-fill "${genomes[@]}"
pin chainnet chainnet axtchain --liftover over.chain
pin liftover-chain cat over.chain
awk 'NF == 9 && !/^#/ { print $2, $3 + 5, $3 + 25, "site" $1 }' axtbest >sites.bed
pin liftover liftover sites.bed over.chain
pin alnview alnview inner-fill "${genomes[@]}" --format psl
pin alnmerge alnmerge gapalign inner-fill
pin rescore rescore inner-fill --preset tight
pin alnstats alnstats inner-fill "${genomes[@]}" --format tsv
pin alnplot alnplot axtbest "${genomes[@]}" --type pip
pin partition partition t.fa q.fa --format tsv
pin partition-sample partition q.fa --sample 40k
pin repeat-strip repeat-strip t.fa --lowercase --longer-than 200 --map t.map
pin repeat-map cat t.map
seed repeat-strip q.fa | extend | gapalign >stripped.ows
pin lift-coords lift-coords stripped.ows --target-map t.map --format axt
pin sim4 sim4 t.fa rna.fa --format psl
pin blest blest t.fa rna.fa
pin trainmatrix trainmatrix t.fa q.fa --paper
pin trainmatrix-fit trainmatrix t.fa q.fa
pin evalcorner evalcorner t.fa q.fa --scheme HOXD70 --scheme unit --format tsv
pin evaltruth evaltruth axtbest gapalign "${genomes[@]}" --format tsv
pin globalign globalign locus.t.fa locus.q.fa --format axt
pin fresco fresco short.t.fa short.q.fa --max-diagonal 10 --format cigar
