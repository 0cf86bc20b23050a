#!/usr/bin/env bash
# Builds everything, and runs the unit tests and the tests of the commands.
# usage: tests/run.sh [--all]    With --all it runs those in tests/slow too.
set -euo pipefail

case ${1:-} in
'') tiers=(cli) ;;
--all) tiers=(slow cli) ;;
*) echo "usage: tests/run.sh [--all]" >&2 && exit 2 ;;
esac

# shellcheck source=pipelines/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../pipelines/setup.sh"
ensure_packages "${build_packages[@]}" \
    bats ccache libgmock-dev libgtest-dev librapidcheck-dev \
    bcftools bsdutils bzip2 last-align lastz make minimap2 python3 python3-biopython python3-bx samtools \
    chromium chromium-driver netpbm poppler-utils python3-selenium \
    clustalw dpkg-dev file genometools gffread lagan mummer phast sim4 snakemake procps tabix xz-utils zstd
# Only root can run the test that starts a Slurm of its own.
[[ $EUID != 0 || ${1:-} != --all ]] || ensure_packages munge slurm-client slurmctld slurmd
export ORTHOWEAVE_PRESET=${ORTHOWEAVE_PRESET:-test}
build_preset "$ORTHOWEAVE_PRESET"

ctest --test-dir "$build_folder" --parallel "$(nproc)" --output-on-failure --no-tests=error
# Two files at a time, each reported whole.
# shellcheck disable=SC2016 # the inner shell expands them
for tier in "${tiers[@]}"; do printf '%s\0' "$project_root/tests/$tier"/*.bats; done | xargs -0 -n 1 -P 2 bash -c \
    'report=$(bats --print-output-on-failure "$0" 2>&1); status=$?; printf "# %s, %d s\n%s\n" "${0##*/}" $SECONDS "$report"; exit $status'
