#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/../cli/common.bash"

setup_file() { simulate; }

@test "the pipe finds what lastz finds, under several sets of parameters" {
    printf 'A C G T\n91 -90 -25 -100\n-90 100 -100 -25\n-25 -100 100 -90\n-100 -25 -90 91\n' >hoxd55
    while IFS='|' read -r ours theirs; do
        # shellcheck disable=SC2086 # each holds several flags
        align "$target" "$query" $ours --gap-placement found >ours.axt && run_lastz "$target" "$query" $theirs --format=axt >theirs.axt
        agrees "$(compare_axt theirs.axt ours.axt)"
    done <<'TABLE'
|
--preset far|T=2 K=2200 L=6000 Y=3400 Q=hoxd55
--scores hoxd55 --pattern 14of22 --step 2|T=3 Z=2 Q=hoxd55
--pattern match9 --strand minus -O 300 -E 40|W=9 --strand=minus O=300 E=40
--transitions 2 --entropy off -K 2600|--transition=2 --noentropy K=2600
TABLE
}

@test "without its filters, seed leads to lastz's HSPs and their scores" {
    run_lastz "$target" "$query" --nogapped --format=segments | records | sort >theirs
    seed "$target" "$query" --exhaustive | extend --format segments | records | sort >ours
    holds "$(comm -12 theirs ours | wc -l)" '>=' "$(($(wc -l <theirs) * 98 / 100))"
    holds "$(wc -l <ours)" '>' 500
}

@test "gapalign takes lastz's segments, and lastz takes ours" {
    run_lastz "$target" "$query" --format=axt >theirs.axt
    run_lastz "$target" "$query" --nogapped --format=segments >theirs.segments
    fails_with 0 "HOXD70 and gap costs of 400 + 30k are assumed" \
        gapalign theirs.segments --target "$target" --query "$query" -o ours.axt
    agrees "$(compare_axt theirs.axt ours.axt)"
    seed "$target" "$query" | extend -o ours.segments
    run_lastz "$target" "$query" --segments=ours.segments --format=axt >mixed.axt
    agrees "$(compare_axt theirs.axt mixed.axt)"
}

@test "bx-python reads our axt" {
    align "$target" "$query" >ours.axt
    count=$(/usr/bin/python3 -c 'import sys, bx.align.axt as axt; print(sum(1 for _ in axt.Reader(sys.stdin)))' <ours.axt)
    [[ $count == $(grep -c '^[0-9]' ours.axt) ]]
}

@test "real genomes: the judge finds lastz's alignments, and no wrong text or score" {
    need_shared
    gzip -dc "$data/vertebrates/chr1_170M/hg38.fa.gz" >human.fa
    for species in galGal4 monDom5; do
        gzip -dc "$data/vertebrates/chr1_170M/$species.fa.gz" >other.fa
        run_lastz human.fa other.fa --format=axt >theirs.axt
        align human.fa other.fa >ours.axt
        agrees "$("$shared/judge" recall theirs.axt ours.axt)"
        "$shared/judge" axt ours.axt human.fa other.fa
    done
    "$shared/judge" axt "$truth" "$target" "$query"
}

@test "the benchmark pair agrees with lastz's stored result, by the judge and by our own measure" {
    need_shared
    gzip -dc "$data/expected/hg38.mm10.lastz.axt.gz" >theirs.axt
    align <(cat "$data"/vertebrates/*/hg38.fa.gz) <(cat "$data"/vertebrates/*/mm10.fa.gz) --gap-placement found >ours.axt
    report=$("$shared/judge" recall theirs.axt ours.axt)
    agrees "$report"
    own_report=$(compare_axt theirs.axt ours.axt)
    for row in bases pairs; do [[ $(figure "$own_report" $row recall) == "$(figure "$report" $row recall)" ]]; done
}

@test "real 2bit files give what their FASTA gives" {
    need_shared
    self_hits() { seed "$1" "$1" --unmask --pattern match8 --exhaustive | extend -K 800 --format axt | records; }
    self_hits "$data/formats/biopython/sequence.fa" >expected
    [[ -s expected ]]
    for kind in bigendian littleendian; do self_hits "$data/formats/biopython/sequence.$kind.2bit" | diff - expected; done
    self_hits "$data/formats/biopython/sequence.long.2bit" >long
    grep -qxF "$(sed -n 2p expected)" long
    diff <(align "$data/formats/lastz/pseudocat.fa.gz" - <"$data/formats/lastz/pseudopig.2bit" | records) \
        <(align "$data/formats/lastz/pseudocat.fa.gz" "$data/formats/lastz/pseudopig.fa.gz" | records)
}

@test "real score files are read" {
    need_shared
    for file in newStyleLastz.Q.txt oldStyleBlastz.Q.txt; do
        seed "$target" "$query" --scores "$data/formats/kent/$file" -o out.hits
        grep -qx '# set matrix 79 -84 -55 -128 -84 100 -174 -55 -55 -174 100 -84 -128 -55 -84 79' out.hits
    done
}

@test "the benchmark suite runs a case" {
    need_shared
    run -0 /usr/bin/python3 -B "$project/tests/bench/suite.py" "$data" --cases chicken
    [[ $output == *"the pipe: "*"100.00% of lastz's bases"*"speed: "* ]]
}
