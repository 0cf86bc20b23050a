#!/usr/bin/env python3
"""How much of one axt file another finds: its aligned target bases, and its aligned pairs."""

import argparse
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

# Sorted, disjoint runs of target positions, for each target or for each diagonal.
Cover = dict[tuple[str, ...], list[tuple[int, int]]]


@dataclass(frozen=True)
class Agreement:
    reference: int
    found: int
    shared: int

    @property
    def recall(self) -> float:
        return self.shared / max(self.reference, 1)

    @property
    def precision(self) -> float:
        return self.shared / max(self.found, 1)

    @property
    def ratio(self) -> float:
        return self.found / max(self.reference, 1)


def gapless_runs(path: Path) -> Iterator[tuple[list[str], int, int, int]]:
    """Gives the summary fields, the start in the target and in the query, and the length."""
    with path.open() as file:
        lines = (line.strip() for line in file if line.strip() and not line.startswith("#"))
        for summary, top, bottom in zip(lines, lines, lines):
            fields = summary.split()
            query, column = int(fields[5]), 0
            target = int(fields[2])
            for stretch in re.finditer("[^-]+", top):
                query += stretch.start() - column
                column = stretch.end()
                for run in re.finditer("[^-]+", bottom[stretch.start():column]):
                    yield fields, target + run.start(), query, len(run[0])
                    query += len(run[0])
                target += len(stretch[0])


def merged(runs: list[tuple[int, int]]) -> list[tuple[int, int]]:
    result: list[tuple[int, int]] = []
    for begin, end in sorted(runs):
        if result and begin <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((begin, end))
    return result


def covers(path: Path) -> tuple[Cover, Cover]:
    bases: Cover = defaultdict(list)
    pairs: Cover = defaultdict(list)
    for fields, target, query, length in gapless_runs(path):
        bases[fields[1], ].append((target, target + length))
        pairs[fields[1], fields[4], fields[7], str(target - query)].append((target, target + length))
    return bases, pairs


def size(*parts: Cover) -> int:
    keys = {key for part in parts for key in part}
    unions = (merged([run for part in parts for run in part.get(key, [])]) for key in keys)
    return sum(end - begin for union in unions for begin, end in union)


def compare(reference: Path, found: Path) -> dict[str, Agreement]:
    return {
        label: Agreement(size(a), size(b), size(a) + size(b) - size(a, b))
        for label, a, b in zip(("bases", "pairs"), covers(reference), covers(found))
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path)
    parser.add_argument("found", type=Path)
    arguments = parser.parse_args()
    for label, result in compare(arguments.reference, arguments.found).items():
        print(f"{label} reference {result.reference} found {result.found} recall {result.recall:.5f}",
              f"precision {result.precision:.5f} ratio {result.ratio:.5f}")


if __name__ == "__main__":
    main()
