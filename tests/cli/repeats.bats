#!/usr/bin/env bats
# The defences against repeats, and self-alignment.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

setup_file() { simulate --records 1 --repeat-share 0 --young-repeats 0 --inversions 0 --translocations 0; }

# bases FILE FIRST LAST
bases() { grep -v '>' "$1" | tr -d '\n' | cut -c "$2-$3"; }

# copies COUNT RATE UNIT SEED: each on a line, with substitutions
copies() {
    awk -v count="$1" -v rate="$2" -v unit="$3" -v seed="$4" 'BEGIN {
        srand(seed)
        while (count--) {
            for (i = 1; i <= length(unit); i++) printf "%s", rand() < rate ? substr("ACGT", 1 + int(4 * rand()), 1) : substr(unit, i, 1)
            print ""
        }
    }'
}

@test "a satellite is not seeded but reported, and its flanks align" {
    unit=$(bases "$target" 150001 150171)
    { echo '>t' && bases "$target" 1 50000 && copies 1000 0.05 "$unit" 1 && bases "$target" 50001 100000; } >t.fa
    { echo '>q' && bases "$query" 1 50000 && copies 1000 0.05 "$unit" 2 && bases "$query" 50001 100000; } >q.fa
    fails_with 0 "--thin changes that" seed t.fa q.fa --mask given --thinned-target t.bed --thinned-query q.bed -o hits
    for bed in t.bed q.bed; do awk '$2 > 49900 && $2 < 50100 && $3 > 220900 && $3 < 221100 { ok = 1 } END { exit !ok }' $bed; done
    holds "$(wc -c <hits)" '<' 500000
    extend hits | gapalign -o out.paf
    awk '$8 < 100 { left = 1 } $9 > 270000 { right = 1 } END { exit !(left && right) }' out.paf
    seed "$target" "$query" --thinned-target t.bed -o hits 2>notes
    [[ ! -s notes && -e t.bed && ! -s t.bed ]]
}

@test "--max-depth keeps the best queries, whatever their order" {
    unit=$(bases "$target" 1001 1400)
    { copies 3 0 "$unit" 1 | awk '{ print ">exact" NR, $0 }' && copies 60 0.2 "$unit" 1 | awk '{ print ">weak" NR, $0 }'; } >rows
    tr ' ' '\n' <rows >forward.fa
    tac rows | tr ' ' '\n' >backward.fa
    names() { seed "$target" "$1" | extend | gapalign --format paf "${@:2}" | cut -f 1 | sort | xargs; }
    [[ $(names forward.fa -M 2) == "exact1 exact2" && $(names backward.fa -M 2 --threads 7) == "exact1 exact2" ]]
    [[ $(names forward.fa -M 0 | wc -w) == 63 ]]
    seed "$target" forward.fa | extend >hsps
    fails_with 0 "--max-depth changes that" gapalign hsps --deep-bed deep.bed -o out.paf
    holds "$(wc -l <out.paf)" '<' 55
    awk '$1 == "target1" && $2 >= 1000 && $2 < 1100 && $3 > 1300 && $3 <= 1400 { ok = 1 } END { exit !ok }' deep.bed
}

@test "self-alignment finds each duplication once, and not the diagonal" {
    inverse() { rev | tr ACGT TGCA; }
    {
        echo '>a' && bases "$target" 1 20000 && bases "$target" 2001 3000 && bases "$target" 20001 30000
        bases "$target" 29001 30000 | inverse
        echo '>b' && bases "$target" 40001 45000 && bases "$target" 7001 8000 | inverse
    } >self.fa
    seed --self self.fa | extend | gapalign | inner-fill --beyond-ends 50k -o self.paf
    awk '{ printf "%s %.0f-%.0f %s %s %.0f-%.0f\n", $6, $8 / 1000, $9 / 1000, $5, $1, $3 / 1000, $4 / 1000 }' self.paf >found
    diff found - <<'END'
a 2-3 + a 20-21
a 7-8 - b 5-6
a 30-31 - a 31-32
END
    fails_with 2 "--self takes no query" seed --self self.fa "$query"
}

@test "the reversed query is not complemented, and aligns to nothing" {
    seed "$target" "$query" --reverse-query | extend | gapalign -o reversed.paf
    [[ -f reversed.paf && ! -s reversed.paf ]]
    { echo '>query1' && bases "$query" 1 '' | rev; } >reversed.fa
    seed "$target" reversed.fa --reverse-query | extend --format segments | gapalign --target "$target" --query reversed.fa --format axt | records >twice.axt
    align "$target" "$query" | records | diff - twice.axt
}
