#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

hits=$BATS_FILE_TMPDIR/hits

setup_file() {
    simulate
    seed "$target" "$query" >"$hits"
}

# Not even a hidden, temporary file.
nothing_in() { [[ -z $(ls -A "$1") ]]; }

@test "a cut stream is one line and exit 1, and leaves no file" {
    mkdir out
    size=$(wc -c <"$hits")
    for length in 1 7 12 13 500 $((size / 2)) $((size - 17)) $((size - 16)) $((size - 1)); do
        head -c "$length" "$hits" >cut.ows
        fails_with 1 "extend: cut.ows: byte $length: the stream is cut short" extend cut.ows -o out/hsps
        nothing_in out
    done
}

@test "a corrupt frame is one line and exit 1, and the old output survives" {
    cp "$hits" bad
    printf 'damage' | dd of=bad bs=1 seek=5000 conv=notrunc status=none
    echo old >hsps
    fails_with 1 "the stream is corrupt" extend bad -o hsps
    [[ $(cat hsps) == old ]]
}

@test "a missing file is one line and exit 1" {
    mkdir out
    fails_with 1 "seed: absent.fa: cannot open: No such file" seed "$target" absent.fa -o out/hits
    fails_with 1 "gapalign: absent: cannot open" gapalign absent -o out/axt
    fails_with 1 "no such score file" seed "$target" "$query" --scores absent -o out/hits
    fails_with 1 "absent/hits: cannot create" seed "$target" "$query" -o absent/hits
    fails_with 1 "Is a directory" seed out "$query" -o out/hits
    nothing_in out
}

@test "a full disk is one line and exit 1, and leaves no file" {
    to_full_device() { "$@" >/dev/full; }
    with_small_quota() { (ulimit -f 8 && "$@"); }
    mkdir out
    extend "$hits" >hsps
    fails_with 1 "standard output: cannot write: No space left" to_full_device seed "$target" "$query" --mask given
    fails_with 1 "standard output: cannot write: No space left" to_full_device extend "$hits"
    fails_with 1 "/dev/full: cannot write: No space left" gapalign hsps --format paf -o /dev/full
    for name in a.axt a.axt.gz a.axt.bz2 a.axt.xz a.axt.zst; do
        fails_with 1 "out/$name: cannot write" with_small_quota gapalign hsps -o out/$name
    done
    fails_with 1 "cannot write" with_small_quota evolve --prefix out/sim
    nothing_in out
}

@test "a stage that dies fails the whole pipe without pipefail" {
    run -1 sh -c 'seed absent.fa absent.fa | extend | gapalign -o out.axt'
    [[ ! -e out.axt && $output == *"gapalign: standard input: no input at all"* ]]
    gapalign --allow-empty --scores HOXD70 -o out.axt </dev/null
    [[ $(tail -n 1 out.axt) == "# orthoweave end" ]]
}

@test "a closed pipe ends a tool quietly" {
    run --separate-stderr sh -c "trap '' PIPE; seed '$target' '$query' --exhaustive --format hits | head -n 1"
    [[ $output == "# orthoweave text 1" && -z $stderr ]]
}

@test "a terminated tool leaves no file" {
    mkdir out
    mkfifo never
    extend never -o out/hsps 3>&- &
    for _ in {1..200}; do nothing_in out && sleep 0.05; done
    run ! nothing_in out
    kill -TERM $!
    wait $! || [[ $? == 143 ]]
    nothing_in out
}

@test "-o writes through a link" {
    ln -s real link
    extend "$hits" -o link
    [[ -L link && -s real ]]
}

@test "the wrong kind of input is named" {
    fails_with 1 "it holds seed hits, where HSPs are needed; pass them through extend" gapalign "$hits"
    fails_with 1 "it holds alignments" extend "$truth"
    fails_with 1 "found sequences; they go to seed" extend "$target"
    fails_with 1 "this is a stream of records" seed "$hits" "$query"
    fails_with 1 "not a DNA letter" seed "$(command -v seed)" "$query"
}

@test "bad usage is one line and exit 2" {
    fails_with 2 "unexpected '--stpe'" seed --stpe
    fails_with 2 "TARGET is required" seed
    fails_with 2 "--transitions: '3' is not a whole number from 0 to 2" seed a b --transitions 3
    fails_with 2 "--pattern" seed a b --pattern 12of20
    fails_with 2 "near, medium, far, blastz2003" extend --preset close
    fails_with 2 "hits cannot be written as axt" seed a b --format axt
    fails_with 2 "cannot be written as axt" seed a b -o hits.axt
    fails_with 2 "--memory" gapalign --memory 16
    fails_with 2 "ORTHOWEAVE_SIMD" env ORTHOWEAVE_SIMD=mmx seed a b
    fails_with 2 "too few" evolve --length 10 --inversions 9
}
