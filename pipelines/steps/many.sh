# shellcheck shell=bash
# For many queries: aligns each pair in a folder of its own, and joins their nets into a multiple alignment.
# shellcheck disable=SC2154,SC2317 # step.sh sets the variables, and calls the functions by name

has_many_queries() { [[ -f work/settings/stack ]]; }

# share_target FOLDER: gives a pair's folder the target that was masked and packed for all, with its dates
share_target() {
    local file
    mkdir -p "$1"/work/{settings,notes}
    for file in work/{settings/target,notes/genome.target,target.{owg,map,mask.tsv,searched.owg}}; do
        [[ ! $file -ef $1/$file ]] || continue
        rm -f "$1/$file"
        [[ ! -f $file ]] || ln "$file" "$1/$file" 2>/dev/null || cp -p "$file" "$1/$file"
    done
}

step_pair() {
    local name=$1 group lines
    lines_of() { mapfile -t lines < <(sed -n "s/^$1 //p" "work/settings/pair.$name"); }
    # shellcheck source=pipelines/lock.sh
    source "$here/lock.sh"
    # shellcheck source=pipelines/serial.sh
    source "$here/serial.sh"
    lock_folder "$name"
    share_target "$name"
    while read -r group; do
        lines_of "$group"
        [[ $group == switch ]] || write_settings "$name" "$group" "${lines[@]}"
    done < <(cut -d ' ' -f 1 "work/settings/pair.$name" | uniq)
    lines_of switch
    [[ ! -v SHOW_STEPS ]] || SHOW_STEPS="    $name: "
    run_steps "$name" "${lines[@]}"
    touch "$name/report.html"
}

# stack_names: the reference and the queries, with commas between them
stack_names() { echo "$(setting stack reference) $(setting stack queries)" | tr ' ' ,; }

# stack INPUT... FLAG...
stack() {
    local flags tree
    read_flags flags stack stack_flags
    tree=$(setting stack tree)
    alnstack "$@" --names "$(stack_names)" ${tree:+--tree "$tree"} "${flags[@]}" "${sorting[@]}"
}

# Tries the tree and the flags on the tiny genome, once for each query.
try_stacking() {
    local inputs=() _
    seed work/tiny.fa work/tiny.fa | extend | gapalign -o work/tiny.ows
    for _ in $(setting stack queries); do inputs+=(work/tiny.ows); done
    stack "${inputs[@]}" >/dev/null 2> >(grep -v ': warning: ' >&2)
}

step_stack() {
    local name inputs=()
    for name in $(setting stack queries); do inputs+=("$name/net.maf.gz" --query "$name/work/query.owg"); done
    stack "${inputs[@]}" --target work/target.owg "${progress[@]}" --write-tree tree.nwk -o multiple.maf.gz
}
