# shellcheck shell=bash
# Runs every tool that takes flags from the user on next to nothing, so that a bad flag fails now and not after hours.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

tiny_genome() { printf '>tiny\n%s\n' GCTAAAGACAATTACATAACATACACGTCAGCACGAAACTTGTTGGCCCAGTGTGAATCGCTTAAGGGTTAAGTAAGTGTGATGCATACGCCTTTACTTG; }

# Each function check_NAME of the other steps may use work/tiny.fa, and its alignments in work/tiny.ows.
step_check() {
    local check
    save work/tiny.fa tiny_genome
    if has_many_queries; then
        try_stacking
    else
        align_tiny_genome
        for check in $(compgen -A function check_); do "$check"; done
    fi
    rm work/tiny.{fa,ows}
    touch work/checked
} 2> >(grep -v ': note: ' >&2)
