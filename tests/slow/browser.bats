#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/../cli/common.bash"

@test "every test of the report in Chromium" {
    /usr/bin/python3 -B "$project/tests/browser/test_report.py"
}
