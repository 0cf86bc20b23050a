# shellcheck shell=bash

# Prints the path of RepeatMasker's .out for a genome, if there is one.
annotation_beside() {
    local plain=$1 candidate
    [[ ! $plain =~ \.(gz|bgz|bz2|xz|zst)$ ]] || plain=${plain%.*}
    for candidate in {"$plain","${plain%.*}"}.out{,.gz}; do
        if [[ -f $candidate ]]; then
            echo "$candidate"
            return
        fi
    done
}
