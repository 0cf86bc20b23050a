#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

tools() { for main in "$project"/tools/*/main.cpp; do basename "$(dirname "$main")"; done; }

@test "each tool's help fits two screens and ends with an example" {
    for tool in $(tools); do
        "$tool" --help >help.txt
        holds "$(wc -l <help.txt)" '<=' 60
        grep . help.txt | tail -n 2 | tr -d '\n' | grep -q "Example:.*$tool"
    done
}

@test "each tool has a built man page, and every flag is on it or on the common one" {
    for tool in $(tools); do
        [[ -s $(dirname "$(command -v "$tool")")/../share/man/man1/$tool.1 ]]
        for flag in $("$tool" --help | grep -oE '^  (-.,)?--[a-z-]+' | grep -oE -- '--[a-z-]+'); do
            grep -qE -- "$flag([^a-z-]|$)" "$project/man/$tool.1.md" "$project/man/orthoweave.7.md" || {
                echo "$tool $flag is not in the manual"
                return 1
            }
        done
    done
}
