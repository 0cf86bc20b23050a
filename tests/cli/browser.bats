#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

@test "the report works in Chromium" {
    /usr/bin/python3 -B "$project/tests/browser/test_report.py"
}
