#!/usr/bin/env bats
# Files that released versions wrote. They never change, and every build must read them.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

stored=$project/tests/stored/1

@test "streams of version 1 open whole" {
    for kind in hits hsps alignments transcripts; do
        alnview "$stored/$kind.ows" --format "$([[ $kind == hits ]] && echo hits || echo paf:cs)" | records | diff - "$stored/$kind.txt"
    done
    [[ -n $(extend "$stored/hits.ows" | gapalign --format paf) ]]
}

@test "a repeat map of version 1 gives the original back" {
    lift-coords "$stored/alignments.ows" --target-map "$stored/target.map" --format axt | records | diff - "$stored/lifted.axt"
}

@test "a score file of version 1 keeps its refinements" {
    rescore "$stored/alignments.ows" --scores "$stored/refined.scores" --whole --format general:score | records | diff - "$stored/rescored.txt"
}

@test "a newer version is refused by name" {
    cp "$stored/alignments.ows" newer.ows
    printf '\2' | dd of=newer.ows bs=1 seek=8 conv=notrunc status=none
    fails_with 1 "the stream has version 2, and this program reads version 1" alnview newer.ows
    sed '1s/1$/2/' "$stored/target.map" >newer.map
    fails_with 1 "the map has version '2'" lift-coords "$stored/alignments.ows" --target-map newer.map
}
