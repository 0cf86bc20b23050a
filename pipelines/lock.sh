# shellcheck shell=bash
# Sourced by quickstart.sh and the Makefile. The Snakefile takes the same lock.

# lock_folder FOLDER: keeps other runs out until this shell and its children have ended, however they end.
lock_folder() {
    local lock taken=75 status=0
    mkdir -p -- "$1/work" && exec {lock}>>"$1/work/lock" || return
    flock --nonblock --conflict-exit-code $taken "$lock" || status=$?
    ((status != taken)) || echo "$1: another run is at work in this folder; wait for it, or choose another folder" >&2
    ((status == 0))
}
