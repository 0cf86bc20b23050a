# shellcheck shell=bash
# Sourced by describe.sh: the settings of a run with many queries, where they differ from those of settings.sh.
# shellcheck disable=SC2030,SC2031,SC2034,SC2154,SC2317 # describe.sh uses the variables, and calls the functions by name

declare -A query_files
query_names=()
pair_groups=("${setting_groups[@]}")

refuse() { echo "$1" >&2 && exit 2; }

# species_of FILE: as MAF, Newick and a folder can all take it
species_of() {
    local name=${1##*/}
    name=${name%%.*}
    name=${name//[^A-Za-z0-9_-]/_}
    echo "${name/#-/_}"
}

reference_name() { species_of "$([[ ${given[TARGET_NAME]:-none} == none ]] && echo "${given[TARGET]}" || echo "${given[TARGET_NAME]}")"; }

# The files are parted by line breaks if there is one, and otherwise by blanks.
take_queries() {
    local name file files reference
    for name in QUERY QUERY_NAME QUERY_REPEATS; do [[ -z ${given[$name]} ]] || refuse "$name is for one query, and cannot go with QUERIES"; done
    if [[ ${given[QUERIES]} == *$'\n'* ]]; then mapfile -t files <<<"${given[QUERIES]}"; else read -ra files <<<"${given[QUERIES]}"; fi
    reference=$(reference_name)
    for file in "${files[@]}"; do
        [[ -n $file && ! $file -ef ${given[TARGET]} ]] || continue
        [[ -r $file && ! -d $file ]] || refuse "QUERIES: $file cannot be read"
        name=$(species_of "$file")
        [[ -n $name && $name != work && $name != "$reference" && -z ${query_files[$name]:-} ]] ||
            refuse "QUERIES: $file would be called '$name', which is taken; rename it, or link to it from another name"
        query_files[$name]=$file
        query_names+=("$name")
    done
    ((${#query_names[@]} > 0)) || refuse "QUERIES: there is no genome but the target"
    setting_groups=(target stack conservation "${query_names[@]/#/pair.}")
}

# settings_pair NAME: each line of the pair's own settings after its group, and the settings that switch steps on
settings_pair() (
    given[QUERY]=${query_files[$1]}
    given[QUERY_NAME]=$1
    given[TARGET_NAME]=$(reference_name)
    for group in "${pair_groups[@]}"; do "settings_$group" | sed "s/^/$group /"; done
    for name in $(switches "$here/graph.txt"); do echo "switch $name=yes"; done
)

settings_stack() {
    echo "reference=$(reference_name)"
    echo "queries=${query_names[*]}"
    echo "tree=$(absolute "${given[TREE]}")"
    echo "stack_flags=${given[STACK_FLAGS]}"
    stamp "${given[TREE]}"
}

# Installing PHAST changes this group, and so has the step done again.
settings_conservation() {
    echo "conservation_flags=${given[CONSERVATION_FLAGS]}"
    if command -v phastCons >/dev/null && command -v phyloFit >/dev/null; then echo phast=yes; else echo phast=; fi
}
