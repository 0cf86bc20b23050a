#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

all=$BATS_FILE_TMPDIR/all.ows
chains=$BATS_FILE_TMPDIR/all.chain
setup_file() {
    simulate --length 500k --inversions 6 --translocations 4 --duplications 6
    seed "$target" "$query" | extend | gapalign >"$all"
    axtchain "$all" >"$chains"
}

content() { records "$@" | awk 'NF { $1 = $1; print }'; }

@test "chains are the same from any format, order, threads or memory" {
    alnview "$all" --format maf | axtchain --threads 1 | diff - "$chains"
    alnview "$all" --format psl | tac | axtchain --target "$target" --query "$query" --memory 1M --threads 5 | diff - "$chains"
    awk '$1 == "chain" { if (n++ && $2 > last || $13 != n) exit 1; last = $2 }' "$chains"
}

@test "the matrix and the gap costs come from the header, a flag or a file" {
    seed "$target" "$query" --preset medium --scores HoxD55 | extend | gapalign >medium.ows
    axtchain medium.ows >expected
    printf '%s\n' 'tableSize 11' 'smallSize 111' 'position 1 2 3 11 111 2111 12111 32111 72111 152111 252111' \
        {q,t}'Gap 350 425 450 600 900 2900 22900 57900 117900 217900 317900' \
        'bothGap 750 825 850 1000 1300 3300 23300 58300 118300 218300 318300' >costs
    for costs in medium costs; do
        alnview medium.ows --format maf- | axtchain --scores HoxD55 --linear-gap $costs --min-score 3000 | diff - expected
    done
    run ! diff -q expected <(axtchain medium.ows --linear-gap loose)
    sed -i 's/^tGap 350/tGap 999/' costs
    fails_with 1 "costs:5: the numbers of a row must not fall" axtchain medium.ows --linear-gap costs
}

@test "the net leads to the orthologous place" {
    chainnet "$chains" --target "$target" --query "$query" --netted netted.axt --reciprocal-best best.axt --query-net query.net >target.net
    covers_once netted.axt
    spells_and_scores netted.axt "$target" "$query"
    holds "$(measure covered_more_than_once "$all")" '>' 10000
    holds "$(/usr/bin/python3 "$project/tests/bench/near_truth.py" "$truth" netted.axt | awk '{ print $NF }')" '>=' 0.99
    covers_once best.axt
    alnview best.axt --target "$target" --query "$query" --swap >swapped.axt
    covers_once swapped.axt
    alnview "$chains" --swap | chainnet | diff - query.net
    alnview target.net | diff - target.net
    [[ $(measure covered target.net) == "$(measure covered netted.axt)" ]]
    alnplot target.net | /usr/bin/python3 -c 'import sys, xml.dom.minidom as dom; assert len(dom.parse(sys.stdin).getElementsByTagName("rect")) > 20'
}

@test "fills get their types, and the syntenic subset follows UCSC's rule" {
    cat >made.chain <<'CHAINS'
chain 400000 t 9000000 + 0 9000 a 9000000 + 0 9000 1
1000 7000 7000
1000
chain 9000 t 9000000 + 2000 2100 a 9000000 - 8997000 8997100 2
100
chain 8000 t 9000000 + 3000 3100 b 500 + 0 100 3
100
chain 7000 t 9000000 + 4000 4100 a 9000000 + 500000 500100 4
100
chain 6000 t 9000000 + 8900 9100 a 9000000 + 0 200 5
200
CHAINS
    chainnet made.chain --syntenic syntenic.chain | diff - <(
        cat <<'NET'
net t 9000000
 fill 0 9000 a + 0 9000 id 1 score 400000 ali 2000 qDup 100 type top
  gap 1000 7000 a + 1000 7000
   fill 2000 100 a - 2900 100 id 2 score 9000 ali 100 qOver 100 qFar 0 qDup 0 type inv
   fill 3000 100 b + 0 100 id 3 score 8000 ali 100 qDup 0 type nonSyn
   fill 4000 100 a + 500000 100 id 4 score 7000 ali 100 qOver 0 qFar 492000 qDup 0 type syn
 fill 9000 100 a + 100 100 id 5 score 3000 ali 100 qDup 100 type top
NET
    )
    [[ $(awk '$1 == "chain" { print $13 }' syntenic.chain | xargs) == "1 2" ]]
}

@test "liftover maps, turns or refuses each feature as UCSC's rule says" {
    printf '%s\n' 'chain 9 t 1000 + 0 300 q 1000 - 100 390 1' '100 20 10' 180 'chain 8 t 1000 + 250 400 r 900 + 0 150 2' 150 >made.chain
    cat >in.bed <<'BED'
track name=x
t 10 20
t 50 50 empty
t 10 200 gene 0 + 15 150 0 2 10,60, 0,130,
t 90 130 part
t 260 270 twice
t 200 400 split
t 500 600 gone
BED
    liftover in.bed made.chain --unmapped lost.bed | tr '\t' ' ' | diff - <(printf '%s\n' 'track name=x' 'q 880 890' 'q 850 850 empty' 'q 710 890 gene 0 - 760 885 0 2 60,10, 0,170,')
    [[ $(grep '^#' lost.bed | xargs) == "#Partially deleted in new #Duplicated in new #Split in new #Deleted in new" ]]
    [[ $(liftover in.bed made.chain --multiple --min-match 0.5 | grep -c -e twice -e part) == 3 ]]
    printf '##gff-version 3\n##sequence-region t 1 1000\nt\tx\tCDS\t120\t160\t.\t+\t0\tID=a;Note=b c\n' |
        liftover - made.chain | diff - <(printf '##gff-version 3\nq\tx\tCDS\t751\t790\t.\t-\t2\tID=a;Note=b c\n')
}

@test "bx-python's bnMapper lifts to the same positions" {
    chainnet "$chains" --liftover over.chain >/dev/null
    awk 'BEGIN { for (i = 1; i < 1500; i++) print "target" 1 + i % 2 "\t" i * 160 "\t" i * 160 + 1 "\tbase" i }' >in.bed
    liftover in.bed over.chain | sort >ours
    # Debian's bx-python uses aliases that Debian's numpy has dropped.
    /usr/bin/python3 -c 'import numpy, runpy; numpy.int, numpy.float = int, float; runpy.run_path("/usr/bin/bnMapper.py", run_name="__main__")' \
        in.bed over.chain 2>/dev/null | cut -f 1-4 | sort | diff - ours
    holds "$(wc -l <ours)" '>' 1000
}

@test "positions above 2^32 pass through all three tools" {
    rows=$(printf 'ACGTTGCAAGCTTGCA%.0s' {1..4})
    printf '%d t %d %d q %d %d - 1\n%s\n%s\n\n' 0 5000000001 5000000064 6000000001 6000000064 "$rows" "$rows" \
        1 5000000101 5000000164 6000000201 6000000264 "$rows" "$rows" >far.axt
    printf 't 9000000000\nq 8000000000\n' >sizes
    axtchain far.axt --target sizes --query sizes | chainnet --liftover over.chain >far.net
    grep -q 'fill 5000000000 164 q - 1999999736 264' far.net
    [[ $(echo 't 5000000100 5000000110' | liftover - over.chain | xargs) == "q 1999999790 1999999800" ]]
}

@test "the chains of real lastz and BLASTZ output are UCSC's" {
    need_shared
    cd "$data/formats/kent"
    for name in newStyleLastz oldStyleBlastz; do
        for format in axt lav psl; do
            axtchain $name.$format --target hg19.chrM.2bit --query susScr3.chrM.2bit --scores $name.Q.txt | content | diff - <(content $name.chain)
        done
    done
}

@test "real chains and nets are written back as they were" {
    need_shared
    # Ensembl writes a gap in both sequences as two, with a block of no bases between.
    gaps_joined() {
        awk '$1 == "0" && NF == 3 { dt += $2; dq += $3; next } size { print size, dt, dq; size = 0 }
             NF == 3 && $1 != "net" { size = $1; dt = $2; dq = $3; next } 1'
    }
    for file in "$data"/formats/*/*.{chain,net}; do alnview "$file" | content | diff - <(content "$file" | gaps_joined); done
}
