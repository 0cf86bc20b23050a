# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # common.bash sets the variables, and the test files use this one
# For the tests of an installed copy.

build=$(dirname "$(dirname "$(command -v gapalign)")")

alone() { env -i PATH=/usr/bin:/bin "$@"; }

# runs_the_main_job LAUNCHER
runs_the_main_job() {
    alone "$1" align "$target" "$query" results >/dev/null
    holds "$(measure covered results/best.axt)" '>=' 40000
}
