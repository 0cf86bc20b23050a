# shellcheck shell=bash
# shellcheck disable=SC2154 # common.bash sets the variables
# For the tests of the whole-genome pipelines.

ORTHOWEAVE_BIN=$(dirname "$(command -v gapalign)")
export ORTHOWEAVE_BIN

make_command=(make -j4 -s -f "$project/pipelines/Makefile" "TARGET=$target" "QUERY=$query")
snakemake_command=(snakemake -s "$project/pipelines/Snakefile" --quiet rules)

run_make() { "${make_command[@]}" "$@"; }

# run_snakemake PROFILE KEY=VALUE...
run_snakemake() {
    "${snakemake_command[@]}" --profile "$project/pipelines/profiles/$1" --config "target=$target" "query=$query" "${@:2}"
}

# same_results FOLDER FOLDER: but for the report, which has the times
same_results() { diff -r -x work -x .snakemake -x report.html "$1" "$2" && [[ -s $1/report.html && -s $2/net.maf.gz ]]; }

# steps_done FOLDER COMMAND...: the steps but the report that the command runs, in the order of their names
steps_done() {
    find "$1/work/times" -type f -exec touch -d 2000-01-01 {} +
    "${@:2}" >&2
    find "$1/work/times" -type f -newermt 2001-01-01 -printf '%f\n' | cut -d . -f 1 | sed /^report$/d | sort -u | xargs
}
