# shellcheck shell=bash
# Settles the preset and the scores, and leaves the flags of seed in work/flags, one on each line.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

read_seed_flags() { mapfile -t flags < <(grep . work/flags); }

align_tiny_genome() {
    local preset scores flags
    preset=$(setting scoring preset)
    scores=$(setting scoring scores)
    [[ $preset != auto && $preset != none ]] || preset=
    [[ $scores != train ]] || scores=
    read_flags flags scoring seed_flags
    seed work/tiny.fa work/tiny.fa ${preset:+--preset "$preset"} ${scores:+"--scores=$scores"} "${flags[@]}" --shard 1/2 "${resources[@]}" |
        extend | gapalign -o work/tiny.ows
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
