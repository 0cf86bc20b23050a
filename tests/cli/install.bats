#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"
# shellcheck source=tests/cli/install.bash
source "$BATS_TEST_DIRNAME/install.bash"

prefix="$BATS_FILE_TMPDIR/a prefix"

setup_file() {
    [[ ${ORTHOWEAVE_PRESET:-} != *sanitize* ]] || skip "a sanitized build is not for installing"
    simulate --length 60k
    cmake --install "$build" --prefix "$prefix" >/dev/null
}

@test "the installed launcher runs the tools and the pipelines" {
    runs_the_main_job "$prefix/bin/orthoweave"
    ln -s "$prefix/bin/orthoweave" link
    [[ $(alone ./link sim4 --version) == *Orthoweave* && $(alone ./link path) == "$prefix/bin" ]]
    [[ $(./link tools | wc -l) == "$(find "$project/tools" -name main.cpp | wc -l)" ]]
    fails_with 2 "not one of the tools" ./link ../bin/seed
    [[ -s $prefix/share/man/man1/seed.1 ]]
}

@test "completion knows the tools and their flags" {
    completed() {
        PATH=$prefix/bin:$PATH bash -c 'source "$0/share/bash-completion/completions/$1"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            "$(complete -p "$1" | cut -d " " -f 5)" "$1" "${!#}"; echo "${COMPREPLY[*]}"' "$prefix" "$@"
    }
    [[ $(completed orthoweave axt) == "axtbest axtchain" && $(completed orthoweave seed --tr) == --transitions ]]
    [[ $(completed gapalign --y-) == --y-drop ]]
}

# built_outside FOLDER: builds a program against the installed package
built_outside() {
    cp -r "$1" source
    cmake -S source -B program -G Ninja -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
    cmake --build program >/dev/null
}

@test "a short program goes from two genomes to lifted positions, and agrees with the tools" {
    built_outside "$prefix/share/doc/orthoweave/man/examples"
    seed "$target" "$query" --preset medium | extend | gapalign | axtchain | chainnet --liftover over.chain >/dev/null
    seq 500 500 29000 | awk '{ print "target1", $1, $1 + 1, $1 }' | liftover - over.chain | awk '{ print $4, $1, $2 }' >expected
    holds "$(wc -l <expected)" '>' 30
    # shellcheck disable=SC2046 # each position is one word
    program/lift "$target" "$query" $(seq 500 500 29000) | diff - expected
}

@test "a program written for the first release still builds, and agrees with the pipe" {
    built_outside "$project/tests/stored/1/program"
    program/align "$target" "$query" | diff - <(align "$target" "$query" | awk 'NF == 9 && !/^#/ { print $3 - 1, $9 }')
}

@test "the installed headers are complete, and the libraries can go into a shared one" {
    (cd "$prefix/include/orthoweave" && find . -type f -printf '#include "%P"\n') |
        c++ -std=c++20 -fsyntax-only -I "$prefix/include/orthoweave" -x c++ -
    c++ -shared -o module.so -Wl,--whole-archive "$prefix"/lib/liborthoweave_{lib,formats}.a -Wl,--no-whole-archive
}
