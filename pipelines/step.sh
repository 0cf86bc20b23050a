#!/usr/bin/env bash
# Runs one step of a whole-genome run. graph.txt says which steps wait for which, and steps/ has their commands.
# usage: [THREADS=N] [MEMORY=SIZE] [PROGRESS=yes] step.sh FOLDER STEP [ARGUMENT...]
# Every file gets its name only when it is whole, so a step may be killed and run again at any time.
# shellcheck disable=SC2034,SC2317 # the files in steps/ use the variables and functions
set -euo pipefail
shopt -s inherit_errexit

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
# shellcheck source=pipelines/tools.sh
source "$here/tools.sh"
for file in "$here"/steps/*.sh; do
    # shellcheck source=/dev/null
    source "$file"
done

resources=(${THREADS:+--threads "$THREADS"} ${MEMORY:+--memory "$MEMORY"})
sorting=("${resources[@]}" --tmp-dir work)
progress=(${PROGRESS:+--progress})
originals=(--target work/target.owg --query work/query.owg)
searched=(--target work/target.searched.owg --query work/query.searched.owg)
bare=(--format stream --no-sequences)

# save FILE COMMAND...: keeps what the command prints, if it succeeds. Never call it from an `if` or before `||`:
# there bash carries on after a failed line of a function.
save() (
    part=$(dirname "$1")/.$(basename "$1").$BASHPID.part
    trap 'rm -f "$part"' EXIT
    "${@:2}" >"$part"
    mv -f "$part" "$1"
)

# remove_parts FILE...: what a killed try at these files left behind
remove_parts() {
    local file
    for file in "$@"; do rm -f "$(dirname "$file")/.$(basename "$file")".*.part; done
}

# setting GROUP NAME
setting() { sed -n "s/^$2=//p" "work/settings/$1"; }

# read_flags ARRAY GROUP NAME: the words of a setting
read_flags() { read -ra "$1" <<<"$(setting "$2" "$3")"; }

jobs_of() { awk -v step="$1" '$1 == "jobs" && $2 == step { print $3 }' work/jobs.tsv; }

# Shows all that a step says, and keeps its notes and warnings for the report.
keep_notes() {
    local line
    while IFS= read -r line || [[ -n $line ]]; do
        printf '%s\n' "$line" >&2
        [[ $line != *": note: "* && $line != *": warning: "* ]] || printf '%s\n' "$line"
    done >"work/notes/$label"
}

mkdir -p -- "$1"/work/{settings,search,align,times,notes}
CDPATH='' cd -- "$1"
step=${2%_step}
shift 2
if [[ $step == settings ]]; then
    save "work/settings/$1" printf '%s\n' "${@:2}"
    exit
fi
set -- "${@#job=}" # as Snakemake names it
label=$step${1:+.$1}
read -ra outputs < <(awk -F ' *[|] *' -v step="$step" '$1 == step { print $NF }' "$here"/graph{,-many}.txt)
remove_parts "${outputs[@]//'{job}'/${1:-}}"
TIMEFORMAT="$label %R %U %S"
{ time "step_$step" "$@" 2>&1 >&4 | keep_notes 2>&3; } 4>&1 3>&2 2>"work/times/$label"
