#!/usr/bin/env bash
# One step of a whole-genome run. The Makefile and the Snakefile only say which steps wait for which.
# usage: [THREADS=N] [MEMORY=SIZE] step.sh FOLDER STEP [ARGUMENT...]
# Every file gets its name only when it is whole, so a step may be killed and run again at any time.
set -euo pipefail

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=pipelines/tools.sh
source "$here/tools.sh"
# shellcheck source=pipelines/report.sh
source "$here/report.sh"

resources=(${THREADS:+--threads "$THREADS"} ${MEMORY:+--memory "$MEMORY"})
sorting=("${resources[@]}" --tmp-dir work)
originals=(--target work/target.owg --query work/query.owg)
searched=(--target work/target.searched.owg --query work/query.searched.owg)
bare=(--format stream --no-sequences)

# save FILE COMMAND...: keeps what the command prints, if it succeeds
save() {
    local part
    part=$(dirname "$1")/.$(basename "$1").$$.part
    if "${@:2}" >"$part"; then mv -f "$part" "$1"; else rm -f "$part" && return 1; fi
}

setting() { sed -n "s/^$2=//p" "work/settings/$1"; }

# read_flags ARRAY GROUP NAME: the words of a setting
read_flags() { read -ra "$1" <<<"$(setting "$2" "$3")"; }

jobs_of() { awk -v step="$1" '$1 == "jobs" && $2 == step { print $3 }' work/jobs.tsv; }
is_cut_into_pieces() { [[ $(jobs_of search) == t* ]]; }

# settings GROUP NAME=VALUE...: the steps that read a group are done again when it changes
step_settings() { save "work/settings/$1" printf '%s\n' "${@:2}"; }

step_genome() {
    local side=$1 repeats flags
    repeats=$(setting "$side" repeats)
    read_flags flags "$side" strip_flags
    rm -f "work/$side".{map,searched.owg}
    partition --pack -o "work/$side.owg" -- "$(setting "$side" file)"
    if [[ -n $repeats || ${flags[*]} == *--lowercase* ]]; then
        ((${#flags[@]} > 0)) || flags=(--max-divergence 18)
        repeat-strip "work/$side.owg" ${repeats:+"--repeats=$repeats"} "${flags[@]}" --map "work/$side.map" |
            partition --pack - -o "work/$side.searched.owg"
    else
        ln -f "work/$side.owg" "work/$side.searched.owg" 2>/dev/null || save "work/$side.searched.owg" cat "work/$side.owg"
    fi
}

# Runs every tool that takes flags from the user on next to nothing, so that a bad one fails now and not after hours.
step_check() {
    local preset scores flags
    preset=$(setting scoring preset)
    scores=$(setting scoring scores)
    [[ $preset != auto && $preset != none ]] || preset=
    [[ $scores != train ]] || scores=
    read_flags flags scoring seed_flags
    # shellcheck disable=SC2317 # called by name
    tiny() { printf '>tiny\n%s\n' "$(printf 'ACGTTGCAAGCTCGAT%.0s' {1..8})"; }
    save work/tiny.fa tiny
    seed work/tiny.fa work/tiny.fa ${preset:+--preset "$preset"} ${scores:+"--scores=$scores"} "${flags[@]}" --shard 1/2 "${resources[@]}" |
        extend | gapalign -o work/tiny.ows
    read_flags flags inner inner_flags
    [[ ${flags[*]} == no ]] || inner-fill work/tiny.ows "${flags[@]}" >/dev/null
    read_flags flags chains chain_flags
    axtchain work/tiny.ows "${flags[@]}" >/dev/null
    read_flags flags nets net_flags
    # shellcheck disable=SC2046 # each name is one word
    chainnet work/tiny.ows "${flags[@]}" $(prefix_flags) >/dev/null
    # shellcheck disable=SC2046
    partition work/tiny.fa work/tiny.fa ${preset:+--preset "$preset"} $(split_flags) >/dev/null
    rm work/tiny.{fa,ows}
    touch work/checked
}

split_flags() {
    local split shards
    split=$(setting split split)
    shards=$(setting split shards)
    echo "${split:+--split=$split} ${shards:+--shards=$shards}"
}

prefix_flags() {
    local target query
    target=$(setting nets target_name)
    query=$(setting nets query_name)
    [[ $target != "$query" || $target == none ]] || { target=target query=query; }
    [[ $target == none ]] || echo "--target-prefix=${target//[^[:alnum:]_-]/_}"
    [[ $query == none ]] || echo "--query-prefix=${query//[^[:alnum:]_-]/_}"
}

# Close species have too few weak HSPs, so theirs all count.
train_scores() {
    local training=(trainmatrix work/{target,query}.searched.owg "${resources[@]}" -o work/scores)
    [[ " ${flags[*]} " != *" --unmask "* ]] || training+=(--unmask)
    if [[ $1 == near ]] || ! "${training[@]}" 2>/dev/null; then
        echo "The scores are trained on HSPs of any identity." >&2
        "${training[@]}" --max-identity 100
    fi
}

# Leaves the flags of seed, one on each line.
step_scoring() {
    local preset scores flags
    preset=$(setting scoring preset)
    scores=$(setting scoring scores)
    read_flags flags scoring seed_flags
    [[ $preset != auto ]] || preset=$(partition work/{target,query}.searched.owg --choose-preset "${resources[@]}")
    if [[ $scores == train ]]; then
        train_scores "$preset"
        scores=work/scores
    elif [[ -f $scores ]]; then
        save work/scores cat "$scores"
        scores=work/scores
    fi
    [[ -z $scores ]] || flags=("--scores=$scores" "${flags[@]}")
    [[ $preset == none ]] || flags=("--preset=$preset" "${flags[@]}")
    save work/flags printf '%s\n' "${flags[@]}"
}

read_seed_flags() { mapfile -t flags < <(grep . work/flags); }

step_plan() {
    local flags
    mapfile -t flags < <(grep -e '^--preset=' work/flags)
    # shellcheck disable=SC2046 # each is one word
    partition work/{target,query}.searched.owg "${flags[@]}" $(split_flags) "${resources[@]}" -o work/jobs.tsv
}

step_search() {
    local job=$1 flags
    read_seed_flags
    if [[ $job =~ ^t([0-9]+)-q([0-9]+)$ ]]; then
        seed <(partition work/target.searched.owg --target-piece "${BASH_REMATCH[1]}") \
            <(partition work/query.searched.owg --query-piece "${BASH_REMATCH[2]}") "${flags[@]}" "${resources[@]}" |
            extend "${resources[@]}" | gapalign "${resources[@]}" |
            lift-coords --target-chunks --query-chunks --chunk-origin 0 --original-target work/target.searched.owg \
                --original-query work/query.searched.owg "${bare[@]}" -o "work/search/$job.ows"
    else
        seed work/{target,query}.searched.owg "${flags[@]}" --shard "${job/-of-//}" --thinned-target "work/search/$job.bed" \
            "${bare[@]}" "${resources[@]}" | extend "${searched[@]}" "${bare[@]}" "${resources[@]}" -o "work/search/$job.ows"
    fi
}

step_gather() {
    local join=()
    ! is_cut_into_pieces || join=(--join)
    jobs_of search | sed 's,.*,work/search/&.ows,' |
        alnmerge --list - "${join[@]}" "${searched[@]}" "${bare[@]}" "${sorting[@]}" -o work/found.ows
}

step_align() {
    local job=$1 flags side maps=()
    read_flags flags inner inner_flags
    for side in target query; do [[ ! -f work/$side.map ]] || maps+=("--$side-map=work/$side.map"); done
    gapped() { gapalign "${searched[@]}" "${bare[@]}" "${resources[@]}" --deep-bed "work/align/$job.bed"; }
    inner() { inner-fill "${flags[@]}" "${searched[@]}" "${bare[@]}" "${sorting[@]}"; }
    lifted() { lift-coords "${maps[@]}" "${searched[@]}" "${bare[@]}"; }
    rm -f "work/align/$job.bed"
    alnview work/found.ows --target-records "$job" "${bare[@]}" |
        if is_cut_into_pieces; then cat; else gapped; fi |
        if [[ ${flags[*]} == no ]]; then cat; else inner; fi |
        if ((${#maps[@]} == 0)); then cat; else lifted; fi |
        alnview "${bare[@]}" -o "work/align/$job.ows"
}

step_merge() {
    jobs_of align | sed 's,.*,work/align/&.ows,' |
        alnmerge --list - --keep-duplicates "${originals[@]}" "${bare[@]}" "${sorting[@]}" -o work/all.ows
}

step_all() { alnview work/all.ows "${originals[@]}" -o all.axt.gz; }

step_best() {
    axtbest work/all.ows "${originals[@]}" "${bare[@]}" "${sorting[@]}" -o work/best.ows
    alnstats work/best.ows "${originals[@]}" -o stats.tsv
    alnview work/best.ows "${originals[@]}" -o best.axt.gz
}

step_chains() {
    local flags
    read_flags flags chains chain_flags
    axtchain work/all.ows --anti-repeat "${flags[@]}" "${originals[@]}" "${bare[@]}" "${sorting[@]}" -o work/chains.ows
    alnview work/chains.ows -o all.chain.gz
}

step_nets() {
    local flags
    read_flags flags nets net_flags
    chainnet work/chains.ows --min-space 1 "${flags[@]}" "${originals[@]}" "${bare[@]:2}" "${sorting[@]}" --netted work/netted.ows \
        --liftover liftover.chain.gz --syntenic syntenic.chain.gz --reciprocal-best reciprocal-best.chain.gz \
        --query-net query.net.gz -o target.net.gz
    # shellcheck disable=SC2046 # each is one word
    alnview work/netted.ows "${originals[@]}" $(prefix_flags) -o net.maf.gz
}

# The target bases that a sample of the query covers, as it is and reversed.
step_control() {
    local flags
    read_seed_flags
    partition work/query.searched.owg --sample 2M -o work/sample.fa
    # shellcheck disable=SC2317 # called by name
    covered() {
        seed work/target.searched.owg work/sample.fa "${flags[@]}" "$@" "${resources[@]}" | extend "${resources[@]}" |
            gapalign "${resources[@]}" | alnstats --format tsv | awk '$1 == "summary" && $2 == "covered" { print $3 }'
    } 2> >(grep -v ': note: ' >&2)
    # shellcheck disable=SC2317 # called by name
    both_ways() { covered && covered --reverse-query; }
    if [[ " ${flags[*]} " == *" --self "* ]]; then save work/control true; else save work/control both_ways; fi
}

step_report() {
    save dropped.bed dropped_regions
    save report.html report
    find . -maxdepth 3 -name '.*.part' -delete
}

mkdir -p -- "$1"/work/{settings,search,align,times}
cd -- "$1"
step=$2
shift 2
label=$step${1:+.$1}
if [[ $step == settings || $step == report ]]; then
    "step_$step" "$@"
else
    TIMEFORMAT="$label %R %U %S"
    { time "step_$step" "$@" 2>&3; } 3>&2 2>"work/times/$label"
fi
