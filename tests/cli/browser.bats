#!/usr/bin/env bats
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

@test "the report searches, filters, follows a row and saves a picture in Chromium" {
    /usr/bin/python3 -B "$project/tests/browser/test_report.py" -k search -k filters -k a_row -k hostile
}
