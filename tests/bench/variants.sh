#!/usr/bin/env bash
# Measures alnvariants against simulated truth and dnadiff, and lifts a VCF there and back.
# usage: variants.sh DATA_FOLDER [simulated|pylori|yeasts|memory]..., with the tools, bcftools and MUMmer on the PATH
# shellcheck disable=SC2317 # the parts are called by name
set -euo pipefail

# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

check() { /usr/bin/python3 "$bench/variant_checks.py" "$@" | sed 's/^/  /'; }
aligned() { seed "$1" "$2" --preset "$3" | extend | gapalign -o all.ows; }

# call TARGET QUERY PRESET TABLE: also leaves chains.ows, calls.vcf.gz and callable.bed
call() {
    timed aligning aligned "$1" "$2" "$3"
    axtchain all.ows --anti-repeat --format stream | chainfill -o chains.ows
    timed calling alnvariants chains.ows --rearrangements "$4" --callable callable.bed --index -o calls.vcf.gz
}

# is_sound TARGET QUERY
is_sound() {
    rm -f "$1.fai"
    bcftools view -i 'SVTYPE="."' -Ou calls.vcf.gz | bcftools norm --check-ref e -f "$1" -Ou -o /dev/null 2>&1 | sed 's/^/  /'
    check spells calls.vcf.gz callable.bed "$1" "$2"
}

# gains_when_cut TARGET QUERY PRESET CONTIGS SEED
gains_when_cut() {
    /usr/bin/python3 "$bench/variant_checks.py" cut "$2" "$4" "$5" >cut.fa
    call "$1" cut.fa "$3" cut.tsv
    check gains moved.tsv cut.tsv
}

part_simulated() {
    for length in 10k 1k; do
        echo "Simulated, 1% apart, with rearrangements of about $length"
        evolve --length 5M --records 4 --distance 0.01 --repeat-share 0.3 --young-repeats 0.02 --inversions 50 --translocations 50 \
            --duplications 50 --rearrangement-length $length --rearrangements true.tsv --random-seed "${SEED:-11}"
        call sim.target.fa sim.query.fa near moved.tsv
        is_sound sim.target.fa sim.query.fa
        check small calls.vcf.gz sim.truth.axt sim.target.fa
        check large moved.tsv true.tsv
    done
}

part_pylori() {
    echo "H. pylori G27 against SJM180"
    gzip -dc "$data/bacteria/Hpylori_G27.fa.gz" >t.fa
    gzip -dc "$data/bacteria/Hpylori_SJM180.fa.gz" >q.fa
    call t.fa q.fa near moved.tsv
    is_sound t.fa q.fa
    timed dnadiff dnadiff t.fa q.fa 2>/dev/null
    check dnadiff calls.vcf.gz callable.bed out.snps

    /usr/bin/python3 "$bench/variant_checks.py" population t.fa calls.vcf.gz | bcftools norm -f t.fa | bcftools sort -o given.vcf
    chainnet chains.ows --reciprocal-best there.chain >/dev/null
    alnview there.chain --swap -o back.chain
    timed lifting liftover given.vcf there.chain --target t.fa --query q.fa -o there.vcf
    liftover there.vcf back.chain --target q.fa --query t.fa -o back.vcf
    check returns given.vcf back.vcf
}

part_yeasts() {
    echo "S. cerevisiae against S. paradoxus"
    gzip -dc "$data/yeast/S288C.fa.gz" >t.fa
    gzip -dc "$data/yeast/CBS432.fa.gz" >q.fa
    call t.fa q.fa medium moved.tsv
    is_sound t.fa q.fa
    awk '$11 !~ /SYN|INS|DEL|HDR/ && $3 - $2 >= 5000 { print " ", $11, $1 ":" $2 "-" $3, $6 ":" $7 "-" $8 }' moved.tsv
    gains_when_cut t.fa q.fa medium 500 "${SEED:-11}"
}

part_memory() {
    echo "Memory for 20 Mb, by the distance"
    for distance in 0.001 0.01 0.1 0.2; do
        evolve --length 20M --records 40 --distance $distance -o true.chain
        /usr/bin/time -f "  $distance: %M kB, %U s" alnvariants true.chain --target sim.target.fa --query sim.query.fa | grep -vc '^#'
    done
}

shift
(($# > 0)) || set -- simulated pylori yeasts memory
for part in "$@"; do "part_$part"; done
