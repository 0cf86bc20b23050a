#!/usr/bin/env bash
# Tells Snakemake how a Slurm job stands. Without this it would wait for ever for one that was cancelled.
job=${1%%;*}
state=$(squeue --noheader --states=all --jobs="$job" --format=%T 2>&1)
if [[ -z $state || $state == *"Invalid job id"* ]]; then
    state=$(sacct --noheader --allocations --parsable2 --jobs="$job" --format=State 2>/dev/null | head -n 1)
fi
case $state in
COMPLETED) echo success ;;
"" | BOOT_FAIL | CANCELLED* | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
*) echo running ;; # or the controller did not answer
esac
