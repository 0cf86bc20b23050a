#!/usr/bin/env bash
# Builds everything, and runs the unit tests and the tests of the commands.
set -euo pipefail

# shellcheck source=pipelines/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../pipelines/setup.sh"
ensure_packages "${build_packages[@]}" \
    bats ccache libgmock-dev libgtest-dev librapidcheck-dev \
    bcftools bsdutils bzip2 last-align lastz make minimap2 python3 python3-biopython python3-bx samtools \
    clustalw dpkg-dev file genometools gffread lagan sim4 snakemake procps tabix xz-utils zstd
# Only root can run the test that starts a Slurm of its own.
((EUID != 0)) || ensure_packages munge slurm-client slurmctld slurmd
export ORTHOWEAVE_PRESET=${ORTHOWEAVE_PRESET:-test}
build_preset "$ORTHOWEAVE_PRESET"

ctest --test-dir "$build_folder" --parallel "$(nproc)" --output-on-failure --no-tests=error
# Two files at a time, each reported whole.
# shellcheck disable=SC2016 # the inner shell expands them
find "$project_root/tests/cli" -name '*.bats' -print0 | sort -z | xargs -0 -n 1 -P 2 bash -c \
    'report=$(bats --print-output-on-failure "$0" 2>&1); status=$?; printf "# %s\n%s\n" "${0##*/}" "$report"; exit $status'
