#!/usr/bin/env bats
# alnstats, alnplot and the paper's tables.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

setup_file() { simulate; }

well_formed() { /usr/bin/python3 -c 'import sys, xml.dom.minidom as dom; dom.parse(sys.argv[1])' "$1"; }

write_small_set() {
    cat >small.axt <<'END'
0 t 1 10 a 1 8 + 5000
ACGTACGTAC
ACGT--GTAA

1 t 9 12 b 1 4 - 3500
ACGG
ACGG
END
}

@test "alnstats gives the figures that can be counted by hand" {
    write_small_set
    printf '0 t 11 16 a 1 6 + 1\nGGAAAA\nGGAAAA\n' >other.axt
    printf 't\t2\t14\tg\t0\t+\t4\t9\t0\t1\t12\t0\n' >gene.bed
    alnstats small.axt --genes gene.bed --compare other.axt --thresholds 3000,4000 --format tsv | tr '\t' ' ' >stats
    while read -r line; do grep -qxF "$line" stats; done <<'END'
summary aligned_pairs 12
summary identity 0.916667
summary covered 10
summary off_main_partner_share 0.333333
summary n50_length 10
coverage 3000 8 2 NA NA
coverage 4000 8 0 NA NA
features CDS 5 3 0.600000
features 3'UTR 5 3 0.600000
features 5'UTR 2 2 1.000000
features upstream 2 2 1.000000
overlap input_only 8 0.571429
overlap other_only 4 0.285714
overlap both 2 0.142857
partners t a 12 4 0.333333
END
    [[ $(measure covered small.axt --spans) == 12 ]]
}

@test "alnstats counts the bases that our benchmark's measure counts, in each form" {
    align "$target" "$query" >found.axt
    covered=$(figure "$(compare_axt found.axt found.axt)" bases reference)
    alnstats found.axt -o stats.json
    [[ $(/usr/bin/python3 -c 'import json; print(json.load(open("stats.json"))["summary"]["covered"])') == "$covered" ]]
    alnstats found.axt | tr -d , | grep -qE "^  covered +$covered$"
    [[ $(measure target_length found.axt) == $(grep -v '>' "$target" | tr -d '\n' | wc -c) ]]
}

@test "names and titles stay text in SVG and JSON" {
    write_small_set
    sed -i 's/ t / <t\&"\xff> /' small.axt
    alnstats small.axt --format json | /usr/bin/python3 -c 'import json, sys; assert json.load(sys.stdin)["partners"][0]["target"] == "<t&\"?>"'
    for type in dot pip; do
        alnplot small.axt --type $type --title '</title><script>' -o plot.svg
        well_formed plot.svg
        run ! grep -q '<script' plot.svg
    done
}

@test "the dot plot puts both strands in their places" {
    printf '>t\n%0200d\n' 0 | tr 0 A >t.fa
    printf '>q\n%0100d\n' 0 | tr 0 T >q.fa
    printf 't 1 50 q 1 50 + 1\nt 101 125 q 1 25 - 1\n' >two.segments
    alnplot two.segments --target t.fa --query q.fa --width 200 >plot.svg
    grep -q '#0060a8.* d="M100 256l50 -100"' plot.svg
    grep -q '#d55e00.* d="M200 56l25 50"' plot.svg
    alnplot two.segments --target t.fa --query q.fa --width 200 --region t:1-25 >plot.svg
    grep -q ' d="M100 256l200 -50"' plot.svg
}

@test "plots have their tracks, and stay small with any number of alignments" {
    printf 'target1\t1000\t9000\tmy_gene\t0\t+\t2000\t8000\t0\t2\t1500,2000\t0,6000\n' >gene.bed
    alnplot "$truth" --region target1:1-50k --genes gene.bed --repeats "${target%.fa}.out" -o pip.svg
    well_formed pip.svg
    grep -q my_gene pip.svg
    holds "$(grep -c 'fill="#56b4e9"' pip.svg)" '>' 5
    awk 'BEGIN { for (i = 0; i < 200000; i++) { t = int(1e8 * rand()) + 1; q = int(1e8 * rand()) + 1; print "t", t, t + 99, "q", q, q + 99, "+", 1 } }' |
        alnplot -o dots.svg
    well_formed dots.svg
    holds "$(wc -c <dots.svg)" '<' 1000000
}

@test "the script makes the paper's three tables for any pair" {
    printf 'target1\t1000\t9000\tg\t0\t+\t2000\t8000\t0\t2\t1500,2000\t0,6000\n' >gene.bed
    "$project/pipelines/papers/blastz-tables.sh" --genes gene.bed --other "$truth" "$target" "$query" "the tables" >printed
    cmp printed "the tables/tables.txt"
    holds "$(awk '$1 == 3000 { print $2 }' printed)" '>' 0.7
    holds "$(awk '$1 == 3000 { print $4 }' printed)" '<' 0.01
    holds "$(awk '$1 == "both" { print $2 + 0 }' printed)" '>' 90
    holds "$(awk '$1 $2 == "orthoweavetight" { print $3 + 0 }' printed)" '<' "$(awk '$1 $2 == "orthoweaveall" { print $3 + 0 }' printed)"
}
