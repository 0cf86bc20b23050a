# shellcheck shell=bash
# Sourced by the scripts that run the whole BLASTZ method: its first step, and the one that undoes it.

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

# strip_young_repeats TARGET QUERY FOLDER: sets stripped_target and stripped_query. A genome with no annotation
# stays whole, as its lower case holds the old repeats too, which are worth aligning.
# shellcheck disable=SC2034 # the caller uses them
strip_young_repeats() {
    local side annotation
    local -A genome=([target]=$1 [query]=$2)
    work_folder=$(mktemp -d "$3/stripped.XXXXXX")
    trap 'rm -rf -- "$work_folder"' EXIT
    lift_flags=()
    for side in target query; do
        annotation=$(annotation_beside "${genome[$side]}")
        [[ -n $annotation ]] || continue
        echo "Cutting the repeats of $annotation that are within 18% of their consensus." >&2
        repeat-strip --repeats="$annotation" --max-divergence 18 --map "$work_folder/$side.map" \
            -o "$work_folder/$side.fa" -- "${genome[$side]}"
        genome[$side]=$work_folder/$side.fa
        lift_flags+=("--$side-map" "$work_folder/$side.map")
    done
    stripped_target=${genome[target]}
    stripped_query=${genome[query]}
}

# A filter.
lift_back() { if ((${#lift_flags[@]} > 0)); then lift-coords "${lift_flags[@]}"; else cat; fi; }
