#!/usr/bin/env bash
# globalign on data that others made: Blanchette's simulated mammals beside LAGAN, and ENm001.
set -euo pipefail
# shellcheck source=tests/bench/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
ln -s /usr/lib/lagan/* /usr/bin/order .

echo 'Sensitivity and precision: LAGAN, lastz, globalign'
for species in MOUSE DOG COW; do
    for folder in "$data"/simulated/blanchette_*; do
        gzip -dc "$folder/HUMAN.fa.gz" >target.fa
        gzip -dc "$folder/$species.fa.gz" >query.fa
        LAGAN_DIR=. lagan.pl target.fa query.fa -mfa >lagan.mfa 2>log
        "$lastz" target.fa query.fa --chain --strand=plus --format=axt >lastz.axt
        globalign target.fa query.fa -o ours.mfa
        evaltruth "$folder/true.mfa.gz" lagan.mfa lastz.axt ours.mfa --species "HUMAN,$species" --format tsv |
            awk -v row="$species ${folder##*_}" '$3 ~ /^(overall_sensitivity|precision)$/ { row = row sprintf(" %.3f", $4) }
                END { print " ", row }'
    done
done
/usr/bin/time -f 'ENm001, human and mouse: %U CPU s, %M KB' globalign "$data"/encode/ENm001/{human,mouse}.fa.gz -o ours.axt
