#!/usr/bin/env bats
# The output of every tool changes only on purpose. tests/pins/sums.sh says how to renew a checksum.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

@test "each tool gives its pinned output on a simulated pair" {
    "$project/tests/pins/sums.sh" simulated | diff "$project/tests/pins/simulated.txt" -
}

@test "each tool gives its pinned output on a real pair" {
    need_shared
    "$project/tests/pins/sums.sh" real "$data" | diff "$project/tests/pins/real.txt" -
}
