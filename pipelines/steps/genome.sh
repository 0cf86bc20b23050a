# shellcheck shell=bash
# Masks and packs a genome for the other steps, and cuts its young repeats out if there is an annotation.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

# Whether the mask of either genome is other than its file's.
is_mask_changed() { grep -sqE '^(found|lifted)_bases.[1-9]' work/{target,query}.mask.tsv; }

step_genome() {
    local side=$1 repeats flags mask
    repeats=$(setting "$side" repeats)
    mask=$(setting "$side" mask)
    read_flags flags "$side" strip_flags
    rm -f "work/$side".{map,searched.owg}
    remove_parts "work/$side".{map,owg,mask.tsv}
    repeat-mask --mask "${mask:-auto}" --summary "work/$side.mask.tsv" "${resources[@]}" -o "work/$side.owg" -- "$(setting "$side" file)"
    if [[ -n $repeats || ${flags[*]} == *--lowercase* ]]; then
        ((${#flags[@]} > 0)) || flags=(--max-divergence 18)
        repeat-strip "work/$side.owg" ${repeats:+"--repeats=$repeats"} "${flags[@]}" --map "work/$side.map" |
            partition --pack - -o "work/$side.searched.owg"
    elif ! ln -f "work/$side.owg" "work/$side.searched.owg" 2>/dev/null; then
        save "work/$side.searched.owg" cat "work/$side.owg"
    fi
}
