# shellcheck shell=bash
# Finds the conserved elements of a multiple alignment with PHAST.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

# PHAST takes one record of the reference at a time, and holds it in memory. So this cuts the alignment into pieces
# of up to 1 Mb in the folder $pieces, and prints for each its file, its record and its aligned bases.
cut_multiple_alignment() {
    gzip -dc multiple.maf.gz | awk -v folder="$pieces" '
        NR == FNR { if ($1 == "sequence" && $2 == "target") is_record[$3]; next }
        # A row is named species.record, unless the name of the record began with the species already.
        function record() { return name in is_record ? name : substr(name, index(name, ".") + 1) }
        function finish() { if (file) { close(file); print file "\t" record() "\t" aligned } }
        $1 == "a" { opening = $0; rows = 0 }
        $1 != "s" { next }
        rows++ == 0 {
            if ($2 != name || $3 - start >= 1e6) {
                finish()
                name = $2; start = $3; aligned = 0; file = folder "/" ++count ".maf"
                print "##maf version=1" >file
            }
            print "\n" opening >file
        }
        { print >file; if (rows > 1) aligned += $4 }
        END { finish() }' <(alnview "$(setting stack queries | cut -d ' ' -f 1)/work/best.ows" --header) -
}

# find_elements PIECE RECORD MODEL: writes the elements to $pieces/elements.bed, and prints the scores as wiggle
find_elements() {
    phastCons "$1" "$3" --msa-format MAF --seqname "$2" --most-conserved "$pieces/elements.bed" --score --quiet "${flags[@]}"
}

# fit_neutral_model PIECE RECORD: to all sites, and then to those outside the elements that this gives
fit_neutral_model() {
    local fit=(phyloFit "$1" --msa-format MAF --EM --precision MED --seed 1 --quiet)
    "${fit[@]}" --tree tree.nwk --out-root "$pieces/all"
    find_elements "$1" "$2" "$pieces/all.mod" >/dev/null
    if [[ ! -s $pieces/elements.bed ]]; then
        cat "$pieces/all.mod"
        return
    fi
    awk -v OFS='\t' '{ print $1, "phastCons", "conserved", $2 + 1, $3, ".", "+", ".", "id \"" NR "\"" }' "$pieces/elements.bed" >"$pieces/elements.gff"
    "${fit[@]}" --init-model "$pieces/all.mod" --features "$pieces/elements.gff" --do-cats 0 --out-root "$pieces/neutral"
    cat "$pieces"/neutral*.mod
}

# Joins neighbouring bases of the same score.
wiggle_to_bedgraph() {
    awk -v OFS='\t' -v CONVFMT=%.0f -v OFMT=%.0f '
        function finish() { if (at > begin) print record, begin, at, score; begin = at }
        /^fixedStep/ { finish(); record = substr($2, 7); begin = at = substr($3, 7) - 1; next }
        { if ($1 "" != score) finish(); score = $1 ""; at++ }
        END { finish() }'
}

# Prints the scores of all pieces, and gathers their elements in $pieces/all.bed.
score_pieces() {
    local file record aligned
    while IFS=$'\t' read -r file record aligned; do
        ((aligned > 0)) || continue
        find_elements "$file" "$record" neutral.mod </dev/null
        cat "$pieces/elements.bed" >>"$pieces/all.bed"
    done <"$pieces/list" | wiggle_to_bedgraph | gzip -1n
}

numbered_elements() { awk -v OFS='\t' '{ print $1, $2, $3, "element" NR, $5 }' "$pieces/all.bed"; }

step_conservation() {
    local flags pieces=work/pieces file record
    read_flags flags conservation conservation_flags
    rm -rf $pieces conserved.bed conservation.bedGraph.gz neutral.mod
    remove_parts conserved.bed conservation.bedGraph.gz neutral.mod
    if [[ ${flags[*]} != no && -z $(setting conservation phast) ]]; then
        echo "conservation: warning: PHAST is not installed, so there are no conserved elements;" \
            "install it (on Debian: apt-get install phast) and run the same command again" >&2
    elif [[ ${flags[*]} != no ]]; then
        ((${#flags[@]} > 0)) || flags=(--expected-length 45 --target-coverage 0.3 --rho 0.3)
        mkdir $pieces
        cut_multiple_alignment >$pieces/list
        IFS=$'\t' read -r file record _ < <(sort -s -t $'\t' -k 3,3nr $pieces/list)
        save neutral.mod fit_neutral_model "$file" "$record"
        save conservation.bedGraph.gz score_pieces
        save conserved.bed numbered_elements
        rm -r $pieces
    fi
    touch work/conserved
}
