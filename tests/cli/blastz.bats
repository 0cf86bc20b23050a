#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    evolve --prefix far --length 60k --distance 0.4 --inversions 3 --rearrangement-length 4k --repeat-share 0.15 --young-repeats 0.25
    cat far.query.fa <(sed 's/^>.*/>second|copy/; 200q' far.query.fa) <(sed 's/^>.*/>third/; 100q' far.query.fa) | sed '300,302y/ACGT/NNNN/' >q.fa
    sed '310,312y/ACGT/NNNN/' far.target.fa >t.fa
    evolve --prefix near --length 1500 --records 2 --distance 0.03 --inversions 1 --rearrangement-length 300 --indel-rate 0.2
    printf 'A C G T\n91 -90 -25 -100\n-90 100 -100 -25\n-25 -100 100 -90\n-100 -25 -90 91\n' >hoxd55
    printf '2000 30000\n50000 51000\n' >intervals
    echo third >names
    "$lastz" t.fa q.fa --nogapped --format=segments >hsps
    cat t.fa <(sed '1d; 100q' far.query.fa) >twice.fa
}

setup() {
    set -o pipefail -f
    cd "$BATS_FILE_TMPDIR" || return
}

# Runs each line of standard input under both programs.
finds_what_lastz_finds() {
    local line report failed=0
    while read -ra line; do
        "$lastz" "${line[@]}" --format=axt >theirs.axt </dev/null &
        blastz "${line[@]}" --format=axt >ours.axt 2>messages </dev/null || cat messages
        wait $!
        report=$(compare_axt theirs.axt ours.axt)
        if ! { holds "$(figure "$report" bases reference)" '>' 0 && holds "$(figure "$report" bases recall)" '>=' 0.99 &&
            holds "$(figure "$report" bases ratio)" '<=' 1.03 && holds "$(figure "$report" pairs recall)" '>=' 0.95 &&
            holds "$(figure "$report" pairs ratio)" '<=' 1.03 && diff <(grep '^#' theirs.axt | sed 1d) <(grep '^#' ours.axt | sed 1d); }; then
            echo "with ${line[*]}"
            failed=1
        fi
    done
    return $failed
}

@test "each flag of the search does what it does in lastz" {
    sed 's/^/t.fa q.fa /' <<'TABLE' | finds_what_lastz_finds

B=0
B=-1
--strand=minus
C=1
C=2
C=3
--chain=20,10
C=2 G=50 R=5
--chain --nochain --gapped --gfextend --entropy
E=60 O=250
--gap=500,20
--gap=120
H=2000
--inner=2400 K=5000
K=2200 L=6000 Y=3400 Q=hoxd55
--scores=hoxd55 --hspthresh=6000 --gappedthresh=40000 --ydrop=3000
M=50
--masking=20
T=2
T=3
T=4 Z=3
T=0 W=10
W=12 --transition
--seed=match12
--seed=14of22 --transition=2
--seed=11101101110111 --notransition --step=4
X=400 P=0 --nogapped
--xdrop=1500 --noentropy --ungapped
--exact=18 --seed=match12
--exact=20 --seed=match12 --notransition --nogapped
--nogfextend --seed=match14 --notransition
--match=1,1
--match=2,3 --seed=match10
U=1
--ambiguous=n
--ambiguous=iupac,100,100
--ambiguous=n,30 --nogapped
--segments=hsps
--noytrim
--traceback=800.0M
--allocate:traceback=100M m=90M
TABLE
}

@test "each filter and limit does what it does in lastz" {
    sed 's/^/t.fa q.fa Y=3000 /' <<'TABLE' | finds_what_lastz_finds
--identity=70..100
--filter=identity:60..70
--coverage=10
--filter=coverage:0..5
--filter=continuity:88
--matchcount=1000
--filter=nmatch:2000
--filter=nmatch:5%
--filter=nmismatch:0..400
--filter=ngap:0..40
--filter=cgap:0..200
--identity=70 H=2200
--queryhspbest=10
--queryhsplimit=100
--queryhsplimit=keep,nowarn:1500
--querydepth=keep,nowarn:5
TABLE
}

@test "each action on a file does what it does in lastz" {
    finds_what_lastz_finds <<'TABLE'
t.fa[10001,50000] q.fa
t.fa[10001..] far.query.fa[..40000]
t.fa[20000#30000] far.query.fa[30000^20000]
t.fa[1001,60000][multiple] far.query.fa[5001,50000,unmask]
t.fa[unmask] q.fa[unmask][nameparse=darkspace]
q.fa[multiple,nameparse=alphanum] t.fa
q.fa t.fa --action:target=multiple --step=7 --nogapped
t.fa q.fa[subset=names]
t.fa q.fa[subsample=2/3]
t.fa q.fa[revcomp] --strand=plus
t.fa[softmask=intervals] q.fa
t.fa[nmask=intervals] q.fa
t.fa[xmask=keep:intervals] q.fa
human::t.fa mouse::far.query.fa
twice.fa --self
twice.fa --self --nomirror
twice.fa twice.fa
twice.fa twice.fa --notrivial
TABLE
}

@test "each format has lastz's bytes, but for the program's name" {
    samtools faidx near.target.fa target1 >one.fa
    awk '/^>/ { if (s) emit(); name = substr($1, 2); s = ""; next } { s = s $0 } END { emit() }
         function emit(q) { q = s; gsub(/[AC]/, "5", q); print "@" name " a read\n" s "\n+\n" q }' near.query.fa >reads.fq
    fields=name1,number1,strand1,size1,start1,zstart1,end1,length1,align1,text1,name2,number2,strand2,size2,start2,zstart2,start2+
    fields+=,zstart2+,end2,end2+,length2,align2,text2,nmatch,nmismatch,npair,ncolumn,ngap,cgap,diff,cigar,cigar-,cigarx,cigarx-
    fields+=,cigarx1,cigarx1-,diagonal,shingle,score,identity,idfrac,id%,blastid%,coverage,covfrac,cov%,continuity,confrac,con%
    fields+=,gaprate,nucs1,nucs2,number,znumber
    same_bytes() {
        diff <("$lastz" "$@" <near.query.fa | sed 's/lastz\.v[0-9.]*/PROGRAM/') \
            <(blastz "$@" <near.query.fa | sed 's/blastz\.orthoweave\.v[0-9.]*/PROGRAM/')
    }
    formats=(lav axt axt+ maf maf+ maf- paf paf:wfmash sam sam- general general- cigar text rdotplot blastn BLASTN-)
    for format in "${formats[@]}" softsam "general:$fields"; do
        same_bytes one.fa near.query.fa --format="$format" --markend
        same_bytes one.fa reads.fq --format="$format"
    done
    for format in "${formats[@]}"; do same_bytes 'one.fa[11..700]' 'near.query.fa[21..690]' --format="$format"; done
    same_bytes 'near.target.fa[multiple]' near.query.fa --format=sam
    same_bytes one.fa reads.fq --format=general:qalign2,quals2
    same_bytes one.fa near.query.fa --format=segments --nogapped
    same_bytes one.fa M=1
    same_bytes one.fa --self
    blastz one.fa near.query.fa --rdotplot=plot.r --output=out.lav
    "$lastz" one.fa near.query.fa --format=rdotplot | diff - plot.r
}

@test "blastz and the pipe give the same records" {
    seed t.fa q.fa --thin 0 -M 0 --gap-placement found | extend | gapalign | alnmerge --format axt- >expected
    blastz t.fa 'q.fa[nameparse=darkspace]' --format=maf --threads=3 | alnmerge --format axt- | diff - expected
    seed t.fa q.fa --preset far --thin 0 --gap-placement found | extend | gapalign | inner-fill --inner-rule lastz | alnmerge --format axt- >expected
    blastz t.fa 'q.fa[nameparse=darkspace]' H=2000 K=2200 L=6000 M=50 T=2 Y=3400 Q=hoxd55 | alnmerge --format axt- --target t.fa --query q.fa | diff - expected
}

@test "what is not supported is refused by name" {
    for flag in --infer --yasra90 --twins=1..10 --census --noxtrim c=1 --format=gfa --seed=half12 --hspthresh=top50% --gapped=1 --ydrop; do
        fails_with 2 "${flag%%=*}" blastz t.fa q.fa "$flag"
    done
    fails_with 2 "'quantum' is not supported" blastz t.fa 'q.fa[quantum]'
    fails_with 2 "--self and a query" blastz t.fa q.fa --self
    fails_with 1 "past the end" blastz 't.fa[1,9000000]' q.fa
}

@test "a link named lastz serves, on compressed files too" {
    ln -sf "$(command -v blastz)" "$BATS_TEST_TMPDIR/lastz"
    "$BATS_TEST_TMPDIR/lastz" <(gzip -c t.fa) <(xz -c q.fa) --format=general | diff - <(blastz t.fa q.fa --format=general)
}

@test "real 2bit and nib are named and cut as in lastz" {
    need_shared
    cd "$data/formats"
    for files in 'lastz/pseudopig.2bit/pig2[1001,20003] lastz/pseudopig.2bit[2002,9000]' 'bx-python/apple.fa bx-python/orange.nib[11,350]'; do
        read -ra words <<<"$files"
        diff <("$lastz" "${words[@]}" K=9000 | grep '^ *"' | sed 1d | sort -u) <(blastz "${words[@]}" K=9000 | grep '^ *"' | sed 1d | sort -u)
        diff <("$lastz" "${words[@]}" K=7000 --nogapped --format=general) <(blastz "${words[@]}" K=7000 --nogapped --format=general)
    done
}
