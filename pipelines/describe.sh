#!/usr/bin/env bash
# Turns a user's settings into what the three drivers of a run need, so that all three make the same work folder.
# usage: describe.sh FOLDER WHAT [NAME=VALUE...]
# WHAT is one of these, each printed as lines with tabs between their fields:
#   names     the settings that there are
#   settings  each line of the files in work/settings, after the name of its file
#   changed   the files in work/settings that do not hold those lines
#   steps     the rows of graph.txt that apply: step, size, threads, what it does, needs, makes
#   jobs      the same for each job that is known so far: step, job or -, what it does, needs, makes
set -euo pipefail
shopt -s inherit_errexit

here=$(dirname "${BASH_SOURCE[0]}")
# shellcheck source=pipelines/settings.sh
source "$here/settings.sh"

changed_groups() {
    local group
    for group in "${setting_groups[@]}"; do
        "settings_$group" | cmp -s - "$folder/work/settings/$group" || echo "$group"
    done
}

all_settings() {
    local group
    for group in "${setting_groups[@]}"; do "settings_$group" | sed "s/^/$group\t/"; done
}

active_steps() {
    local name switched_on=
    for name in "${setting_names[@]}"; do [[ ${given[$name]} =~ ^(no)?$ ]] || switched_on+=" $name "; done
    awk -F ' *[|] *' -v OFS='\t' -v on="$switched_on" -v settings="${setting_groups[*]/#/work/settings/}" '
        /^#/ || NF == 0 || ($4 != "" && !index(on, " " $4 " ")) { next }
        {
            sub(/^settings/, settings, $6)
            sub(/^results/, results, $6)
            print $1, $2, $3, $5, $6, $7
            for (i = 1; i <= split($7, files, " "); i++) if (files[i] !~ /^work\//) results = results " " files[i]
        }' "$here/graph.txt"
}

known_jobs() {
    {
        printf 'jobs\tgenome\t%s\n' target query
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

folder=$1
what=$2
take_settings "${@:3}"
case $what in
names) echo "${setting_names[@]}" ;;
settings) all_settings ;;
changed) changed_groups ;;
steps) active_steps ;;
jobs) known_jobs ;;
*) echo "describe.sh: '$what' is not names, settings, changed, steps or jobs" >&2 && exit 2 ;;
esac
