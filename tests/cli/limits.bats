#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

# capped MEGABYTES COMMAND...
capped() (
    ulimit -v $(($1 * 1024)) -t 20
    "${@:2}"
)
repeated() { head -c "$2" /dev/zero | tr '\0' "$1"; }

setup_file() { [[ ${ORTHOWEAVE_PRESET:-} != *sanitize* ]] || skip "the sanitizers cannot run under a cap on memory"; }

@test "a name that is too long is refused" {
    printf '>%s\nACGT\n' "$(repeated n 65537)" >long.fa
    fails_with 1 "long.fa:1: a name has at most 65536 bytes" capped 300 seed long.fa long.fa
    printf '%s 1 2 q 1 2 + 9\n' "$(repeated n 65537)" >long.segments
    fails_with 1 "long.segments:1: a name has at most" capped 300 alnview long.segments
}

@test "an endless line is refused, unless it is FASTA" {
    endless() { tr '\0' x </dev/zero 2>/dev/null | alnview || (exit "${PIPESTATUS[1]}"); }
    fails_with 1 "standard input:1: a line has at most" capped 4000 endless
    { echo '>one' && repeated N 300000000 && echo ACGT; } | capped 600 repeat-strip - --lowercase --longer-than 9 --map one.map -o /dev/null
    grep -qP '^sequence\tone\t300000004\t' one.map
}

@test "zstd gets a large window only for a large file" {
    evolve --length 1M
    zstd --long=31 <sim.target.fa >large.fa.zst
    [ "$(seed large.fa.zst sim.query.fa --format hits | grep -v '^#')" = "$(seed sim.target.fa sim.query.fa --format hits | grep -v '^#')" ]
    head -n 9 sim.target.fa | zstd --long=31 >small.fa.zst
    fails_with 1 "small.fa.zst: the zstd data asks for too large a window" capped 300 seed small.fa.zst sim.query.fa
}

@test "a net that is too deep is refused" {
    awk 'BEGIN { for (i = 0; i < 5001; i++) printf "chain %d t 1000000 + %d %d q 1000000 + %d %d %d\n30 %d %d\n30\n\n",
        900000 - i, 30 * i, 900000 - 30 * i, 30 * i, 900000 - 30 * i, i, 899940 - 60 * i, 899940 - 60 * i }' >nested.chain
    fails_with 1 "at most 10000 levels" capped 600 chainnet nested.chain --threads 1 -o deep.net
}

@test "a seed or a score out of range is refused" {
    fails_with 2 "--pattern" seed a b --pattern "1$(repeated 0 63)1"
    fails_with 2 "1000000" seed a b --gap-open 1000001
    fails_with 2 "1000000000" seed a b -K 1000000001
}

@test "running out of memory names --memory" {
    fails_with 1 "--memory" capped 200 evolve --length 1G
}
