#!/usr/bin/env bats
# Every tool, through the same mishaps.
# shellcheck disable=SC2317 # for_each_tool calls the checks
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# A tool, a good input, one of the wrong kind, and its arguments with IN for the input.
table='
alnmerge     all.ows   t.fa     IN
alnplot      all.ows   t.fa     IN
alnreport    all.ows   t.fa     IN
alnstack     all.ows   t.fa     IN
alnstats     all.ows   t.fa     IN
alnvariants  all.ows   t.fa     IN
alnview      all.ows   t.fa     IN
axtbest      all.ows   hits.ows IN
axtchain     all.ows   hits.ows IN
blastz       t.fa      all.ows  IN q.fa
blest        t.fa      all.ows  IN est.fa
chainfill    all.ows   hits.ows IN
chainnet     all.chain t.fa     IN
evalcorner   t.fa      all.ows  IN q.fa --scheme HOXD70 --scheme unit
evaltruth    all.ows   hits.ows all.ows IN
evolve       t.fa      all.ows  --length 1k --markov IN --prefix out/sim
extend       hits.ows  all.ows  IN
fresco       short.fa  all.ows  IN short.fa
gapalign     hsps.ows  hits.ows IN
globalign    short.fa  all.ows  IN short.fa
inner-fill   all.ows   hits.ows IN
lift-coords  all.ows   t.fa     IN --target-map t.map
liftgenes    all.chain t.fa     genes.bed IN --target t.fa --query q.fa
liftover     all.chain t.fa     some.bed IN
partition    t.fa      all.ows  IN q.fa
repeat-mask  t.fa      all.ows  IN
repeat-strip t.fa      all.ows  IN --lowercase --longer-than 50 --map out/map
rescore      all.ows   hits.ows IN
seed         t.fa      all.ows  IN q.fa
sim4         t.fa      all.ows  IN est.fa
trainmatrix  t.fa      all.ows  IN q.fa
'

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    evolve --length 60k --distance 0.45 --inversions 1
    mv sim.query.fa q.fa
    repeat-strip sim.target.fa --lowercase --longer-than 50 --map t.map >t.fa
    head -n 2 t.fa >short.fa
    head -n 9 t.fa | sed '1s/.*/>est/' >est.fa
    seed t.fa q.fa | tee hits.ows | extend | tee hsps.ows | gapalign -o all.ows
    axtchain all.ows -o all.chain
    alnview all.ows --format segments | awk '!/^#/ { print $1, $2, $3 }' >some.bed
    awk 'NR == 1 { print $0, "gene 0 + 0 0 0 1", $3 - $2 ",", "0," }' some.bed >genes.bed
}

# for_each_tool CHECK: runs it with $tool, $good and $wrong set
for_each_tool() {
    ln -s "$BATS_FILE_TMPDIR"/* .
    mkdir out
    while read -r -u 4 tool good wrong arguments; do
        [[ -n $tool ]] || continue
        echo "at $tool"
        "$1"
    done 4<<<"$table"
}

# with_input FILE [OUTPUT]: sets $command
with_input() { read -ra command <<<"$tool ${arguments/IN/$1} --output=${2:-out/result}"; }
left_nothing() { [[ -z $(ls -A out) ]]; }

refuses() {
    with_input "$1"
    run --separate-stderr timeout 20 "${command[@]}"
    [[ $status == [12] && ${stderr_lines[-1]} == "$tool: "*"$1"* ]]
    left_nothing
}

@test "the table has every tool" {
    awk 'NF { print $1 }' <<<"$table" | diff - <(find "$project/tools" -name main.cpp | awk -F / '{ print $(NF - 1) }' | LC_ALL=C sort)
}

@test "good input works" {
    check() {
        with_input "$good"
        "${command[@]}"
        [[ -s out/result ]]
        rm out/*
    }
    for_each_tool check
}

@test "--help and --version answer, and an unknown flag is exit 2" {
    check() {
        [[ $("$tool" --help) == *Example* && $("$tool" --version) == "$tool (Orthoweave) "* ]]
        fails_with 2 "--no-such-flag" "$tool" --no-such-flag
    }
    for_each_tool check
}

@test "empty input is refused" {
    touch empty
    check() { refuses empty; }
    for_each_tool check
}

@test "cut input is refused" {
    check() {
        gzip -c <"$good" >whole.gz
        head -c $(($(wc -c <whole.gz) * 3 / 4)) whole.gz >cut.gz
        refuses cut.gz
        [[ $good != *.fa ]] || return 0
        head -c $(($(wc -c <"$good") * 3 / 4)) "$good" >shortened
        refuses shortened
    }
    for_each_tool check
}

@test "a file of the wrong kind is refused" {
    check() { for file in "$wrong" "$(command -v "$tool")" /dev/zero; do refuses "$file"; done; }
    for_each_tool check
}

@test "a full disk is exit 1" {
    check() {
        with_input "$good" /dev/full
        run -1 "${command[@]}"
        [[ $output == *"No space left"* ]]
        left_nothing
    }
    for_each_tool check
}

@test "a closed pipe is a quiet end, and no success" {
    check() {
        with_input "$good" -
        /usr/bin/python3 -c 'import os, subprocess, sys
reading, writing = os.pipe()
os.close(reading)
sys.exit(subprocess.run(sys.argv[1:], stdout=writing).returncode != -13)' "${command[@]}" 2>said
        run ! grep -v -e note: -e warning: said
        left_nothing
    }
    for_each_tool check
}

@test "SIGTERM leaves no file" {
    mkfifo never
    check() {
        with_input never
        "${command[@]}" 3>&- &
        for _ in {1..400}; do left_nothing || break; sleep 0.02; done
        run ! left_nothing
        kill -TERM $!
        wait $! || [[ $? == 143 ]]
        left_nothing
    }
    for_each_tool check
}
