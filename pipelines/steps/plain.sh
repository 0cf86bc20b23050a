# shellcheck shell=bash
# The uncompressed files and the pictures that `orthoweave align` writes beside the other results.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

step_plain() {
    local repeats file
    repeats=$(setting target repeats)
    alnview work/all.ows "${originals[@]}" -o all.ows
    save alignments.axt gzip -dc all.axt.gz
    for file in best.axt all.chain target.net liftover.chain; do save $file gzip -dc $file.gz; done
    alnstats work/best.ows "${originals[@]}" -o stats.txt
    alnplot target.net --type synteny -o synteny.svg
    alnplot all.ows -o dotplot.svg
    alnplot work/best.ows "${originals[@]}" --type pip ${repeats:+--repeats "$repeats"} -o identity.svg
}
