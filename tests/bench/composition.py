#!/usr/bin/env python3
"""Recall, and the share of pairs in wholly false alignments, on repeat-free DNA of any composition.

usage: composition.py RELEASE_BIN, with the tools on the PATH. The peer is release 0.1.0 with --thin 0.
"""

import random
import subprocess
import sys
import tempfile
from pathlib import Path

LENGTH = 200_000
PIECE = 1000


def write_pair(folder: Path, weak_share: float, changes: float) -> list[int]:
    """The query is the target's pieces, shuffled so that each needs its own seed. Gives their starts."""
    rng = random.Random(1)
    weights = [weak_share, 1 - weak_share, 1 - weak_share, weak_share]
    target = rng.choices("ACGT", weights, k=LENGTH)
    fresh = rng.choices("ACGT", weights, k=LENGTH)
    starts = rng.sample(range(0, LENGTH, PIECE), LENGTH // PIECE)
    query = (
        fresh[at] if rng.random() < changes else target[at]
        for start in starts
        for at in range(start, start + PIECE)
    )
    (folder / "t.fa").write_text(f">t\n{''.join(target)}\n")
    (folder / "q.fa").write_text(f">q\n{''.join(query)}\n")
    return starts


def judged(folder: Path, tools: str, flags: str, starts: list[int]) -> str:
    command = f"seed t.fa q.fa {flags} | extend | gapalign --format chain"
    shell = ["bash", "-o", "pipefail", "-c", f'PATH="$0:$PATH"; {command}', tools]
    chains = subprocess.run(shell, cwd=folder, check=True, capture_output=True, text=True).stdout
    true = pairs = false = 0
    for chain in chains.split("chain ")[1:]:
        head, *rows = (line.split() for line in chain.splitlines() if line and line[0] != "#")
        target, query, own_true, own_pairs = int(head[4]), int(head[9]), 0, 0
        for length, target_gap, query_gap in (map(int, (row + ["0", "0"])[:3]) for row in rows):
            own_pairs += length
            for piece in range(query // PIECE, (query + length - 1) // PIECE + 1):
                if head[8] == "+" and starts[piece] - piece * PIECE == target - query:
                    own_true += min(query + length, (piece + 1) * PIECE) - max(query, piece * PIECE)
            target, query = target + length + target_gap, query + length + query_gap
        true, pairs, false = true + own_true, pairs + own_pairs, false + (0 if own_true else own_pairs)
    return f"recall {100 * true / LENGTH:.2f}%, false {100 * false / max(pairs, 1):.2f}%"


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for changes in (0.2, 0.4):
            for weak_share in (0.2, 0.5, 0.75, 0.82):
                starts = write_pair(Path(scratch), weak_share, changes)
                ours = judged(Path(scratch), scratch, "", starts)
                peer = judged(Path(scratch), str(Path(sys.argv[1]).resolve()), "--thin 0", starts)
                print(f"{weak_share:.0%} A+T, {changes:.0%} redrawn: {ours}; release: {peer}", flush=True)


if __name__ == "__main__":
    main()
