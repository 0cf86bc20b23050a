#!/usr/bin/env bats
# Sorted and indexed output, and fetching or clipping a region.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

all=$BATS_FILE_TMPDIR/all.ows

setup_file() {
    simulate --length 600k --records 3
    # Short pieces, in no order, so that a file has many blocks of BGZF and a region needs few.
    alnview "$truth" --target "$target" --query "$query" --max-gap 5 --format paf | shuf --random-source "$target" |
        alnview --target "$target" --query "$query" -o "$all"
}

# Only what every format keeps.
places() { alnview --format general-:name1,zstart1,end1,name2,strand2,zstart2,end2 "$@"; }

@test "a region through the index is what reading the whole file gives, in each format" {
    for file in a.{paf,axt,maf,chain,psl}.gz a.bam; do
        alnview "$all" --index -o "$file"
        [[ -s $file.csi || -s $file.bai ]]
        places "$file" >sorted
        sort -c -s -k 1,1 -k 2,2n sorted
        for regions in target1:1-1 target2:16380-16390 target3 target2:190k-9M "target3:1-9k target1:50k-90k target1:70k-71k"; do
            read -ra flags <<<"--region ${regions// / --region }"
            diff <(places "$file" "${flags[@]}") <(places "${flags[@]}" <"$file")
        done
        holds "$(places "$file" --region target1:50k-90k | wc -l)" '>' 100
        [[ -z $(places "$file" --region target1:5M-6M) ]]
    done
}

@test "the rest of the file is not read, and a stale or damaged index is never trusted" {
    for file in a.maf.gz a.paf.gz a.bam; do
        alnview "$all" --index -o $file
        places $file --region target1:100k-110k >expected
        printf 'damage' | dd of=$file bs=1 seek=$(($(wc -c <$file) * 19 / 20)) conv=notrunc status=none
        run -1 places $file --region target1:100k-110k
        [[ $output == *"is older than $file"* ]]
        touch $file.???
        places $file --region target1:100k-110k | diff expected -
        truncate -s 40 $file.???
        fails_with 1 "is damaged" places $file --region target3
    done
}

@test "samtools and tabix fetch the same from our indexes, and we from theirs" {
    alnview "$all" --index -o a.bam
    alnview "$all" --index -o a.paf.gz
    region=target2:60000-90000
    places "$all" --region $region | sort >expected
    samtools view -h a.bam $region | places | sort | diff expected -
    samtools view -H a.bam | grep -q SO:coordinate
    tabix a.paf.gz $region | places | sort | diff expected -
    rm a.bam.bai a.paf.gz.csi
    samtools index -c a.bam
    tabix -0 -s 6 -b 8 -e 9 a.paf.gz
    for file in a.bam a.paf.gz; do places $file --region $region | sort | diff expected -; done
    # An index of the query's columns cannot serve, and must not be taken for one of the target's.
    gzip -dc a.paf.gz | sort -k 1,1 -k 3,3n | bgzip >by-query.paf.gz
    tabix -0 -s 1 -b 3 -e 4 by-query.paf.gz
    places by-query.paf.gz --region $region | sort | diff expected -
}

@test "long sequences and empty files are indexed too" {
    printf 'q\t9\t0\t4\t+\tt\t2000000000\t1900000000\t1900000004\t4\t4\t60\tcs:Z:=ACGT\n' >far.paf
    for file in a.bam a.paf.gz a.maf.gz; do
        alnview far.paf --index -o $file
        [[ -s $file.csi && $(places $file --region t:1900000004-2G | cut -f 2) == 1900000000 ]]
        alnview "$all" --min-score 1e12 --index -o "none-$file"
        [[ -z $(places "none-$file" --region target1) ]]
    done
    fails_with 2 "--index is for" alnview "$all" --index -o a.paf
    fails_with 2 "give -o" alnview "$all" --index --format bam
}

@test "--clip keeps just the pairs of the regions, with their own scores" {
    printf '0 t 11 20 q 1 8 - 5000\nACGTACGTAC\nACGT--GTAA\n' >one.axt
    printf 'q\t8\n' >q.sizes
    printf 't\t30\n' >t.sizes
    clip() { alnview one.axt --target t.sizes --query q.sizes --clip "$@" | records | xargs; }
    [[ $(clip --region t:13-18) == "0 t 13 18 q 3 6 - -78 GTACGT GT--GT" ]]
    [[ $(clip --region t:1-11 --region t:16-17 --region t:17-18) == "0 t 11 11 q 1 1 - 91 A A 1 t 17 18 q 5 6 - 191 GT GT" ]]
    [[ $(clip --query-region q:1-2) == "0 t 19 20 q 7 8 - -23 AC AA" && -z $(clip --region t:15-16) ]]
    fails_with 2 "--clip needs" alnview one.axt --clip
    alnview "$all" --region target1:1-70k --clip -o left.axt
    alnview "$all" --region target1:70001-9M --clip -o right.axt
    spells_and_scores left.axt "$target" "$query"
    (($(measure aligned_pairs left.axt) + $(measure aligned_pairs right.axt) == $(alnview "$all" --region target1 | measure aligned_pairs)))
    run --separate-stderr alnview <(alnview "$all" --format paf) --region target1:1000-9000 --clip
    [[ $status == 0 && $stderr == *"in proportion"* ]]
}

@test "an unknown sequence is an error that names the nearest" {
    alnview "$all" --index -o a.paf.gz
    alnview "$all" -o a.axt
    for file in "$all" a.paf.gz a.axt; do
        for tool in alnview alnplot alnreport; do
            fails_with 2 "sequence 'Taget2'; the nearest name is 'target2'" $tool "$file" --region Taget2:1-5000 -o out
        done
        fails_with 2 "the nearest name is 'query1'" alnview "$file" --query-region query1.1 -o out
    done
    [[ ! -e out ]]
    run --separate-stderr alnview a.axt --target-name target1,chr2 -o out
    [[ $status == 0 && $stderr == *"warning: --target-name: "*"'chr2'"* ]]
}
