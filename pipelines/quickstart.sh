#!/usr/bin/env bash
# `orthoweave align`: runs the steps of graph.txt one after another.
set -euo pipefail
shopt -s inherit_errexit

usage="usage: orthoweave align [OPTION...] [TARGET QUERY [FOLDER]] [NAME=VALUE...]
Aligns two genomes, and writes alignments, chains, nets and a report into FOLDER [orthoweave-results].
The genomes need no preparing. Give one twice to find its duplications.
Run the same command again to resume. With no genomes it aligns a small simulated pair.
In a checkout the command is pipelines/quickstart.sh, which builds Orthoweave first.

  --preset NAME             auto, near, medium, far, sensitive, blastz2003 or none [auto]
  --scores FILE|NAME|train  a score file, a built-in matrix, or scores trained on the pair
  --mask NAME               auto finds repeats where it must; or given, find or add [auto]
  --threads N               threads to use [the cores that are allowed]
  --memory SIZE             the budget, such as 16G [half of what is allowed]
  NAME=VALUE                any other setting of 'orthoweave make --help'

Where RepeatMasker's annotation lies beside a genome (human.fa.out or human.out), its young repeats are cut first.
An empty TARGET_REPEATS= or QUERY_REPEATS= prevents that. Example:
  orthoweave align human.fa.gz mouse.fa.gz results"

here=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=pipelines/annotation.sh
source "$here/annotation.sh"
# shellcheck source=pipelines/lock.sh
source "$here/lock.sh"

# fail STATUS MESSAGE
fail() {
    echo "orthoweave align: $2" >&2
    exit "$1"
}

# Sets `paths` and `settings`, and exports the resources.
parse_arguments() {
    local names name
    names=" $("$here/describe.sh" . names) "
    while (($# > 0)); do
        [[ $1 != --*=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
        name=${1#--}
        case $1 in
        -h | --help) echo "$usage" && exit ;;
        --preset | --scores | --mask | --threads | --memory)
            (($# > 1)) || fail 2 "$1 needs a value; see --help"
            settings+=("${name^^}=$2")
            [[ $name != threads && $name != memory ]] || export "${name^^}=$2"
            shift
            ;;
        --) paths+=("${@:2}") && break ;;
        THREADS=* | MEMORY=*) export "${1?}" ;;
        *)
            if [[ $1 == *=* && $names == *" ${1%%=*} "* && ! -e $1 ]]; then
                settings+=("$1")
            elif [[ $1 == --* && ! -e $1 ]]; then
                fail 2 "unexpected '$1'; see --help"
            else
                paths+=("$1")
            fi
            ;;
        esac
        shift
    done
    ((${#paths[@]} != 1 && ${#paths[@]} <= 3)) || { echo "$usage" >&2 && exit 2; }
}

describe() { "$here/describe.sh" "$folder" "$1" "${settings[@]}"; }

write_changed_settings() {
    local group lines
    for group in $(describe changed); do
        mapfile -t lines < <(describe settings | sed -n "s/^$group\t//p")
        "$here/step.sh" "$folder" settings "$group" "${lines[@]}"
    done
}

# is_up_to_date NEEDS MAKES
is_up_to_date() {
    local needed made
    for made in $2; do
        [[ -e $folder/$made ]] || return
        for needed in $1; do [[ ! $folder/$needed -nt $folder/$made ]] || return; done
    done
}

# run_step STEP COUNTER: all of its jobs that are not done
run_step() {
    local jobs step job doing needs makes
    jobs=$(describe jobs | awk -v step="$1" '$1 == step')
    while IFS=$'\t' read -r -u 3 step job doing needs makes; do
        if [[ -z $step ]] || is_up_to_date "$needs" "$makes"; then continue; fi
        job=${job#-}
        printf '[%s, %d:%02d] %s\n' "$2" $((SECONDS / 60)) $((SECONDS % 60)) "$doing${job:+: $job}" >&2
        "$here/step.sh" "$folder" "$step" ${job:+"$job"}
    done 3<<<"$jobs"
}

paths=()
settings=()
parse_arguments "$@"
for file in "${paths[@]:0:2}"; do
    [[ -r $file && ! -d $file ]] || fail 1 "$file: cannot be read"
    [[ $file != *$'\n'* ]] || fail 1 "a genome's path cannot hold a line break; link to it from another"
done

# An installed copy has no setup.sh, and nothing to build.
if [[ -e $here/setup.sh && -z ${ORTHOWEAVE_BIN:-} ]]; then
    # shellcheck source=pipelines/setup.sh
    source "$here/setup.sh"
    build_preset "${ORTHOWEAVE_PRESET:-release}"
    export ORTHOWEAVE_BIN=$build_folder/bin
fi
# shellcheck source=pipelines/tools.sh
source "$here/tools.sh"

folder=${paths[2]:-orthoweave-results}
[[ $folder != -* ]] || folder=./$folder
lock_folder "$folder"
target=${paths[0]:-$folder/sim.target.fa}
query=${paths[1]:-$folder/sim.query.fa}
if ((${#paths[@]} == 0)); then
    evolve --prefix "$folder/sim" --length 1M --distance 0.45 --inversions 3 --translocations 2 \
        --rearrangement-length 50k --repeat-share 0.2 --young-repeats 0.3
fi
settings=(PLAIN_FILES=yes "TARGET_REPEATS=$(annotation_beside "$target")" "QUERY_REPEATS=$(annotation_beside "$query")"
    "${settings[@]}" "TARGET=$target" "QUERY=$query")
describe settings | sed -n 's/^[a-z]*\trepeats=\(..*\)/Cutting out the young repeats that \1 lists./p' >&2

[[ ! -t 2 ]] || export PROGRESS=yes
SECONDS=0
write_changed_settings
mapfile -t steps < <(describe steps | cut -f 1)
for index in "${!steps[@]}"; do run_step "${steps[index]}" "$((index + 1))/${#steps[@]}"; done

[[ ! -f $folder/stats.txt ]] || sed '/^$/,$d' "$folder/stats.txt"
echo "The results are in $folder. Open report.html first; orthoweave-genomes(7) describes the other files."
echo "The tools are in $(dirname "$(command -v gapalign)")."
