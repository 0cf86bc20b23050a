#!/usr/bin/env bash
# Turns a user's settings into what the three drivers of a run need, so that all three make the same work folder.
# usage: describe.sh FOLDER WHAT [NAME=VALUE...]
# WHAT is one of these, each printed as lines with tabs between their fields:
#   names     the settings that there are
#   check     nothing, but it fails if the settings do not suit each other or the folder
#   given     the jobs that follow from the settings alone: step, job
#   settings  each line of the files in work/settings, after the name of its file
#   changed   the files in work/settings that do not hold those lines
#   steps     the rows of graph.txt that apply: step, size, threads, what it does, needs, makes
#   jobs      the same for each job that is known so far: step, job or -, what it does, needs, makes
set -euo pipefail
shopt -s inherit_errexit

here=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=pipelines/settings.sh
source "$here/settings.sh"

# The group pair.NAME is that of the function settings_pair.
settings_of() { "settings_${1%%.*}" "${1#*.}"; }

changed_groups() {
    local group
    for group in "${setting_groups[@]}"; do
        settings_of "$group" | cmp -s - "$folder/work/settings/$group" || echo "$group"
    done
}

all_settings() {
    local group
    for group in "${setting_groups[@]}"; do settings_of "$group" | sed "s/^/$group\t/"; done
}

# switches GRAPH: the settings of its column "only if" that are given
switches() {
    local name
    awk -F ' *[|] *' '!/^#/ && $4 != "" { print $4 }' "$1" | while read -r name; do
        [[ ${given[$name]} =~ ^(no)?$ ]] || echo "$name"
    done
}

active_steps() {
    awk -F ' *[|] *' -v OFS='\t' -v on=" $(switches "$graph" | xargs) " -v settings="${setting_groups[*]/#/work/settings/}" '
        /^#/ || NF == 0 || ($4 != "" && !index(on, " " $4 " ")) { next }
        {
            sub(/^settings/, settings, $6)
            sub(/^results/, results, $6)
            print $1, $2, $3, $5, $6, $7
            for (i = 1; i <= split($7, files, " "); i++) if (files[i] !~ /^work\//) results = results " " files[i]
        }' "$graph"
}

given_jobs() {
    printf 'genome\t%s\n' target
    if [[ -n ${given[QUERIES]} ]]; then printf 'pair\t%s\n' "${query_names[@]}"; else printf 'genome\t%s\n' query; fi
}

known_jobs() {
    {
        given_jobs | sed 's/^/jobs\t/'
        [[ ! -f $folder/work/jobs.tsv ]] || grep '^jobs' "$folder/work/jobs.tsv"
        active_steps
    } | awk -F '\t' -v OFS='\t' '
        function of_job(text, job) { gsub(/[{]job[}]/, job, text); return text }
        $1 == "jobs" { job[$2, ++count[$2]] = $3; next }
        $6 ~ /[{]job[}]/ {
            for (i = 1; i <= count[$1]; i++) {
                print $1, job[$1, i], $4, of_job($5, job[$1, i]), of_job($6, job[$1, i])
                made[$1] = made[$1] " " of_job($6, job[$1, i])
            }
            next
        }
        {
            if (match($5, /^jobs:[a-z]+/)) $5 = made[substr($5, 6, RLENGTH - 5)] " " substr($5, RLENGTH + 1)
            print $1, "-", $4, $5, $6
        }'
}

# The files of one kind of run would mislead the other.
check_folder() {
    local other=stack kind="many queries"
    [[ -z ${given[QUERIES]} ]] || other=query kind="one query"
    [[ ! -e $folder/work/settings/$other ]] || { echo "$folder holds a run with $kind; choose another folder" >&2 && return 2; }
}

folder=$1
what=$2
take_settings "${@:3}"
graph=$here/graph.txt
if [[ -n ${given[QUERIES]} ]]; then
    graph=$here/graph-many.txt
    # shellcheck source=pipelines/settings-many.sh
    source "$here/settings-many.sh"
    take_queries
fi
case $what in
check) check_folder ;;
given) given_jobs ;;
names) echo "${setting_names[@]}" ;;
settings) all_settings ;;
changed) changed_groups ;;
steps) active_steps ;;
jobs) known_jobs ;;
*) echo "describe.sh: '$what' is not one of its words" >&2 && exit 2 ;;
esac
