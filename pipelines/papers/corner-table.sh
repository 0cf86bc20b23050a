#!/usr/bin/env bash
# The table of section 4 of Chiaromonte et al. (2002): the corners that one scheme wins and loses against others.
# usage: corner-table.sh REGIONS [FIRST OTHER...]
# REGIONS has a line for each: a name, a target and a query, with tabs between. A scheme is what evalcorner takes,
# or "train:FLAGS" for the result of trainmatrix --paper with those flags on all the other regions. Those must be FASTA,
# plain or gzipped, with no name twice. EVALCORNER_FLAGS is passed on.
set -euo pipefail

# shellcheck source=pipelines/tools.sh
source "$(dirname "${BASH_SOURCE[0]}")/../tools.sh"
if (($# == 0 || $# == 2)); then
    sed -n '2,6s/^# //p' "${BASH_SOURCE[0]}" >&2
    exit 2
fi
regions=$(sed -e '1s/^\xef\xbb\xbf//' -e 's/\r$//' -e '/^#/d' -e '/^[[:space:]]*$/d' -- "$1")
schemes=("${@:2}")
((${#schemes[@]} > 0)) || schemes=(HOXD70 unit +19/-16 hum16pter CFTR HOXD70+entropy train: train:--no-species-symmetry)
read -ra evalcorner_flags <<<"${EVALCORNER_FLAGS:-}"
scratch=$(mktemp -d)
trap 'rm -rf -- "$scratch"' EXIT

# others NAME COLUMN: the sequences of all regions but one
others() {
    name=$1 awk -F '\t' -v column="$2" '$1 != ENVIRON["name"] { print $column }' <<<"$regions" |
        while IFS= read -r file; do gzip -dcf -- "$file" && echo; done
}

echo "# ${schemes[0]}: corners won/lost/tied against each scheme"
(IFS=$'\t' && printf 'region\t%%G+C\t%s\n' "${schemes[*]:1}")
while IFS=$'\t' read -r -u 3 name target query; do
    flags=()
    for scheme in "${schemes[@]}"; do
        if [[ $scheme == train:* ]]; then
            read -ra training <<<"${scheme#train:}"
            scheme=$scratch/${#flags[@]}.scores
            trainmatrix <(others "$name" 2) <(others "$name" 3) --paper "${training[@]}" -o "$scheme"
        fi
        flags+=("--scheme=$scheme")
    done
    evalcorner "${flags[@]}" "${evalcorner_flags[@]}" --format tsv -- "$target" "$query" | name=$name awk -F '\t' '
        $1 == "summary" && $2 == "target_gc" { printf "%s\t%.1f", ENVIRON["name"], 100 * $3 }
        $1 == "comparison" { printf "\t%d/%d/%d", $3, $4, $5 }
        END { print "" }'
done 3<<<"$regions"
