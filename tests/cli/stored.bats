#!/usr/bin/env bats
# Files that released versions wrote. They never change, and every build must read them.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"
# shellcheck source=tests/cli/genomes.bash
source "$BATS_TEST_DIRNAME/genomes.bash"

stored=$project/tests/stored/1

# PAF as it was written before it had mapping qualities and E-values
without_significance() { sed -E 's/\t[0-9]+\tAS:/\t255\tAS:/; s/\ttp:A:.*//'; }

@test "streams of version 1 open whole" {
    for kind in hits hsps alignments transcripts; do
        alnview "$stored/$kind.ows" --format "$([[ $kind == hits ]] && echo hits || echo paf:cs)" | records | without_significance | diff - "$stored/$kind.txt"
    done
    [[ -n $(extend "$stored/hits.ows" | gapalign --format paf) ]]
}

@test "a stream of version 2 keeps its E-values and mapping qualities" {
    alnview "$stored/../2/alignments.ows" --format paf | diff - "$stored/../2/alignments.txt"
}

@test "a repeat map of version 1 gives the original back" {
    lift-coords "$stored/alignments.ows" --target-map "$stored/target.map" --format axt | records | diff - "$stored/lifted.axt"
}

@test "a score file of version 1 keeps its refinements" {
    rescore "$stored/alignments.ows" --scores "$stored/refined.scores" --whole --format general:score | records | diff - "$stored/rescored.txt"
}

@test "a newer version is refused by name" {
    cp "$stored/alignments.ows" newer.ows
    printf '\3' | dd of=newer.ows bs=1 seek=8 conv=notrunc status=none
    fails_with 1 "the stream has version 3, and this program reads up to version 2" alnview newer.ows
    sed '1s/1$/2/' "$stored/target.map" >newer.map
    fails_with 1 "the map has version '2'" lift-coords "$stored/alignments.ows" --target-map newer.map
}

@test "a packed genome of version 1 has every letter of its FASTA" {
    letters() { partition "$1" --sample 1M; }
    letters "$stored/run/target.fa" >expected
    grep -q NNNNNnnRYN expected
    letters "$stored/run/folder/work/target.owg" | diff - expected
}

# The folder as its run left it: git keeps neither the dates of files nor their place.
restore_work_folder() {
    local side
    cp -r "$stored"/run/* .
    touch -d 2020-01-01 target.fa query.fa
    for side in target query; do
        sed -i "s,^file=.*,file=$PWD/$side.fa,; s,^stamp=.*,stamp=$(stat -c %s-%Y $side.fa)," "folder/work/settings/$side"
    done
    find folder -type f -exec touch -d 2021-01-01 {} +
}
resume() { run_make TARGET=target.fa QUERY=query.fa OUT=folder SHARDS=2; }

@test "a finished work folder of the first release is taken up without aligning again" {
    restore_work_folder
    done=$(steps_done folder resume)
    [[ -s folder/report.html && ! " $done " =~ \ (genome|scoring|search|align)\  ]]
    cmp folder/all.axt.gz "$stored/run/folder/all.axt.gz"
}

@test "a work folder of the first release that lacks a shard is finished" {
    restore_work_folder
    rm folder/work/{search/2-of-2,found,all}.ows folder/*.gz
    resume
    hsps() { alnview "$1/work/found.ows" --format segments | records; }
    hsps "$stored/run/folder" >expected
    [[ -s expected ]]
    hsps folder | diff - expected
    holds "$(measure covered folder/syntenic.chain.gz)" '>' 15000
}
