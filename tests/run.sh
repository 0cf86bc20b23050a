#!/usr/bin/env bash
# Builds everything, and runs the unit tests and the tests of the commands.
set -euo pipefail

# shellcheck source=pipelines/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../pipelines/setup.sh"
ensure_packages "${build_packages[@]}" \
    bats libgmock-dev libgtest-dev librapidcheck-dev \
    bsdutils bzip2 last-align lastz minimap2 python3 python3-biopython python3-bx samtools tabix xz-utils zstd
export ORTHOWEAVE_PRESET=${ORTHOWEAVE_PRESET:-test}
build_preset "$ORTHOWEAVE_PRESET"

ctest --test-dir "$build_folder" --parallel "$(nproc)" --output-on-failure --no-tests=error
bats --print-output-on-failure "$project_root/tests/cli"
