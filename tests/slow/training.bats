#!/usr/bin/env bats
# The pipelines train by themselves only from 9 Mb of target, which is too large for the quick tests.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/../cli/common.bash"

@test "the pipeline trains a large, distant pair unasked, but leaves a chosen preset alone" {
    evolve --length 9500k --records 10 --distance 0.55 --indel-rate 0.2
    choose_scores() { make -s -f "$project/pipelines/Makefile" TARGET=sim.target.fa QUERY=sim.query.fa OUT=out "$@" "$(pwd -P)/out/work/flags"; }
    choose_scores
    grep -cx -- --scores=work/scores out/work/flags
    grep -cx '# result: trained' out/work/scores
    choose_scores PRESET=far
    run ! grep -e --scores out/work/flags
}
