#!/usr/bin/env bats
# The whole BLASTZ method: stripping, inner alignments, lifting and the choice of the best.
# shellcheck source=tests/cli/common.bash
source "$BATS_TEST_DIRNAME/common.bash"

setup_file() { simulate --length 400k --distance 0.55 --young-repeats 0.5; }

# strip_both TARGET QUERY FLAGS...: with --repeats alone, each side gets the .out beside it
strip_both() {
    local side file
    for side in t q; do
        [[ $side == t ]] && file=$1 || file=$2
        if [[ $3 == --repeats ]]; then
            repeat-strip "$file" --repeats "${file%.fa}.out" "${@:4}" --map $side.map >$side.fa
        else
            repeat-strip "$file" "${@:3}" --map $side.map >$side.fa
        fi
    done
}

lift() { lift-coords --target-map t.map --query-map q.map "$@"; }
main_job() { seed t.fa q.fa | extend | gapalign | inner-fill | lift | axtbest "$@"; }
true_pairs() { figure "$(compare_axt "$truth" "$1")" pairs "$2"; }

@test "stripping and inner filling each find more of the true pairs, and no base is covered twice" {
    seed "$target" "$query" | extend | gapalign | tee plain.ows | axtbest >plain.axt
    inner-fill plain.ows | axtbest >inner.axt
    holds "$(measure inner_alignments inner.axt)" '>' 5
    holds "$(measure covered inner.axt --outer-only)" '<' "$(measure covered inner.axt)"
    strip_both "$target" "$query" --repeats --max-divergence 18
    seed t.fa q.fa | extend | gapalign | lift | axtbest >stripped.axt
    main_job >both.axt
    holds "$(true_pairs inner.axt recall)" '>' "$(true_pairs plain.axt recall)"
    holds "$(true_pairs stripped.axt recall)" '>' "$(true_pairs plain.axt recall)"
    holds "$(true_pairs both.axt recall)" '>=' "$(true_pairs stripped.axt recall)"
    holds "$(true_pairs both.axt precision)" '>=' 0.75
    spells_and_scores both.axt "$target" "$query"
    covers_once both.axt
}

@test "the lifted stream carries the originals, and text lifts to the same records" {
    strip_both "$target" "$query" --repeats --name 'Young*'
    seed t.fa q.fa | extend | tee hsps.ows | gapalign >stripped.ows
    lift stripped.ows | rescore --whole >from_stream.axt
    rescore --whole stripped.ows | lift --format axt >from_text.axt
    diff <(records from_stream.axt) <(records from_text.axt)
    diff <(grep -E '^# (target|query) ' from_stream.axt) <(grep -E '^# (target|query) ' "$truth")
    lift-coords stripped.ows --query-map q.map --format axt >half.axt
    spells_and_scores half.axt t.fa "$query"
    lift hsps.ows | gapalign --format axt >from_hsps.axt
    holds "$(true_pairs from_hsps.axt precision)" '>' 0.6
    fails_with 1 "is not in the map" lift-coords stripped.ows --target-map q.map
    repeat-strip "$target" --lowercase --map other.map >/dev/null
    fails_with 1 "give the map that was written with it" lift-coords stripped.ows --target-map other.map
}

@test "repeat-strip must be told which repeats are young" {
    out=${target%.fa}.out
    fails_with 2 "--max-divergence, --name, --class or --family" repeat-strip "$target" --repeats "$out" --map m -o cut.fa
    [[ ! -e m && ! -e cut.fa ]]
    repeat-strip "$target" --repeats "$out" --name 'young*' --map m >by_name.fa
    awk 'NR > 3 { $0 = $0 ($10 ~ /Young/ ? " 0" : " X") } 1' "$out" >dated.out
    repeat-strip "$target" --repeats dated.out --map m | cmp - by_name.fa
    awk -v OFS='\t' '$10 ~ /Young/ { print $5, $6 - 1, $7 }' "$out" >young.bed
    repeat-strip "$target" --repeats young.bed --map m | cmp - by_name.fa
    fails_with 2 "two outputs" repeat-strip "$target" --lowercase --map same -o ./same
}

@test "chunks are lifted by their names or by a .lft" {
    cp "$target" t.fa && cp "$query" q.fa
    samtools faidx t.fa target1:20001-200000 >t_chunk.fa
    samtools faidx q.fa query1:10001-250000 | sed 's/:10001/:10000/' >q_chunk.fa
    seed t_chunk.fa q_chunk.fa | extend | gapalign >chunks.ows
    lift-coords chunks.ows --target-chunks --query-chunks --original-target t.fa --original-query q.fa -o named.axt
    grep -q ' - [0-9]*$' named.axt
    spells_and_scores named.axt t.fa q.fa
    fails_with 2 "--original-query" lift-coords chunks.ows --query-chunks -o none.axt
    echo "10000 query1:10000-250000 240000 query1 $(head -n 1 q.fa.fai | cut -f 2)" >q.lft
    lift-coords chunks.ows --target-chunks --query-map q.lft --format axt | records | diff - <(records named.axt)
}

@test "axtbest gives the same from shuffled input in little memory, and can be one-to-one" {
    tr acgt ACGT <"$target" >t.fa && tr acgt ACGT <"$query" >q.fa
    seed t.fa q.fa | extend | gapalign -M 8 -o all.ows 2>notes
    axtbest all.ows >best.axt
    rescore --whole all.ows | records | paste - - - - | sort -k 9,9n | tr '\t' '\n' >shuffled.axt
    axtbest shuffled.axt --memory 1M --tmp-dir . --target t.fa --query q.fa | records | diff - <(records best.axt)
    fails_with 1 "choose another --tmp-dir" axtbest shuffled.axt --scores hoxd70 --memory 1M --tmp-dir absent
    axtbest all.ows --one-to-one -o one.paf
    sort -k 1,1 -k 3,3n one.paf | awk '$1 == name && $3 < end { twice = 1 } { name = $1; end = $4 } END { exit twice || !NR }'
    sort -k 6,6 -k 8,8n one.paf | awk '$6 == name && $8 < end { exit 1 } { name = $6; end = $9 }'
}

@test "rescore --preset tight keeps the strong core of an alignment" {
    core=$(printf 'ACGT%.0s' {1..10})
    printf '0 t 1 52 q 1 50 + 0\nAAAAAA%sGGAAAA\nAACCCC%s--AAAA\n' "$core" "$core" >in.axt
    [[ $(rescore --preset tight in.axt | records | head -n 2 | xargs) == "0 t 7 46 q 7 46 + 4000 $core" ]]
    [[ $(rescore --preset tight in.axt --whole | records | head -n 1) == "0 t 1 52 q 1 50 + 1700" ]]
    [[ $(rescore --preset tight in.axt -L 4001 | grep -c '^0') == 0 ]]
}

@test "--chain and the rule of lastz's H= give what lastz gives" {
    seed "$target" "$query" --exhaustive | extend --chain --format axt >ours.axt
    run_lastz "$target" "$query" --chain --nogapped --format=axt >theirs.axt
    agrees "$(compare_axt theirs.axt ours.axt)"
    seed "$target" "$query" --exhaustive | extend | gapalign | inner-fill --inner-rule lastz -H 2000 -o ours.axt
    run_lastz "$target" "$query" H=2000 --format=axt >theirs.axt
    agrees "$(compare_axt theirs.axt ours.axt)"
}

@test "real genomes pass the judge after the main job" {
    need_shared
    gzip -dc "$data/small/chr16p13/hg38.fa.gz" >human.fa
    gzip -dc "$data/small/chr16p13/mm10.fa.gz" >mouse.fa
    strip_both human.fa mouse.fa --lowercase
    main_job >best.axt
    "$shared/judge" axt best.axt human.fa mouse.fa
    covers_once best.axt
    run ! covers_once <(gzip -dc "$data/formats/kent/chr22.axt.gz")
    axtbest "$data/formats/kent/chr22.axt.gz" >chr22.axt
    covers_once chr22.axt
}

@test "a real .out is stripped and lifted back to the original bases" {
    need_shared
    gzip -dc "$data/repeats/hum-1.fa.gz" >original.fa
    repeat-strip original.fa --repeats "$data/repeats/hum-1.fa.out" --max-divergence 18 --map t.map >t.fa
    holds "$(wc -c <t.fa)" '<' 130000
    seed t.fa t.fa | extend | gapalign | lift-coords --target-map t.map --query-map t.map | rescore --whole >lifted.axt
    "$shared/judge" axt lifted.axt original.fa original.fa
    [[ $(grep '^# target ' lifted.axt) == $(seed original.fa original.fa --mask given --format hits | grep '^# target ') ]]
    [[ $(measure covered lifted.axt) == $(records t.fa | grep -v '>' | tr -d '\n' | wc -c) ]]
}

@test "inner-fill aligns as many real bases as lastz H=2000, and few by chance" {
    need_shared
    seed "$data"/vertebrates/chr1_170M/{hg38,mm10}.fa.gz | extend | gapalign >outer.ows
    inner-fill outer.ows >all.ows
    # lastz covers 947,354 bases. Where a gap lies within a repeat decides the last few hundred.
    holds "$(measure covered all.ows)" '>=' $((947354 * 995 / 1000))
    holds "$(measure covered all.ows)" '<=' $((947354 * 102 / 100))
    inner-fill outer.ows --control >chance.ows
    holds "$(measure aligned_pairs chance.ows)" '<' "$(($(measure inner_pairs all.ows) / 50))"
}
