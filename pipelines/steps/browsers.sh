# shellcheck shell=bash
# The best alignments in the forms that genome browsers load: sorted and indexed PAF and BAM.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

# BAM holds positions of 31 bits, and names of reads, which are the query's sequences here, of 254 letters.
fits_in_bam() {
    alnview work/best.ows --header |
        awk '$1 == "sequence" && ($4 >= 2 ^ 31 || ($2 == "query" && length($3) > 254)) { unfit = 1 } END { exit unfit }'
}

step_browsers() {
    local view=(alnview work/best.ows "${originals[@]}" "${sorting[@]}" --index)
    rm -f best.bam{,.bai,.csi}
    remove_parts best.bam
    if fits_in_bam; then
        "${view[@]}" -o best.bam
    else
        echo "browsers: note: best.bam is left out, as BAM cannot hold a sequence of 2 Gb or a name of over 254 letters" >&2
    fi
    "${view[@]}" -o best.paf.gz
}
