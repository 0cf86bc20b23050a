# shellcheck shell=bash
# Carries the target's genes to the query, if GENES names them.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

# The genes are not on the tiny genome, so only the flags can be tried there.
check_gene_flags() {
    local flags
    [[ -n $(setting genes file) ]] || return 0
    [[ -r $(setting genes file) ]] || { echo "GENES: $(setting genes file) cannot be read" >&2 && exit 1; }
    read_flags flags genes gene_flags
    printf 'tiny 0 9 tiny 0 + 0 0 0 1 9, 0,\n' | liftgenes - work/tiny.ows "${flags[@]}" >/dev/null
}

step_genes() {
    local flags
    read_flags flags genes gene_flags
    liftgenes "$(setting genes file)" work/chains.ows "${flags[@]}" "${originals[@]}" "${resources[@]}" "${progress[@]}" \
        --status genes.status.tsv --proteins genes.proteins.fa.gz -o genes.gff3.gz
}
