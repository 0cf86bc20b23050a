# shellcheck shell=bash
# Measures chance: the target bases that a sample of the query covers, as it is and reversed.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

covered_by_sample() {
    seed work/target.searched.owg work/sample.fa "${flags[@]}" "$@" "${resources[@]}" | extend "${resources[@]}" |
        gapalign "${resources[@]}" | alnstats --format tsv | awk '$1 == "summary" && $2 == "covered" { print $3 }'
} 2> >(grep -v ': note: ' >&2)

covered_both_ways() {
    covered_by_sample
    covered_by_sample --reverse-query
}

step_control() {
    local flags
    read_seed_flags
    partition work/query.searched.owg --sample 2M -o work/sample.fa
    if [[ " ${flags[*]} " == *" --self "* ]]; then save work/control true; else save work/control covered_both_ways; fi
}
