#!/usr/bin/env python3
"""Prints the share of an axt file's aligned target bases that lie within 100 bases of their true place.

usage: near_truth.py TRUTH.axt FOUND.axt
A target base with no true partner takes the place of the nearest base before it that has one.
"""

import sys
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator

Run = tuple[int, int, str, int]  # target start, length, the query and its strand, query start


def runs(path: str) -> Iterator[tuple[str, Run]]:
    with open(path) as file:
        lines = (line.split() for line in file if line.strip() and line[0] != "#")
        for head, (top,), (bottom,) in zip(lines, lines, lines):
            x, y, length = int(head[2]), int(head[5]), 0
            for a, b in zip(top + "-", bottom + "-"):
                if a != "-" and b != "-":
                    length += 1
                elif length:
                    yield head[1], (x - length, length, head[4] + head[7], y - length)
                    length = 0
                x, y = x + (a != "-"), y + (b != "-")


def main() -> None:
    truth: dict[str, list[Run]] = defaultdict(list)
    for name, run in sorted(runs(sys.argv[1])):
        truth[name].append(run)
    near = total = 0
    for name, (start, length, query, query_start) in runs(sys.argv[2]):
        total += length
        for offset in range(length if truth[name] else 0):
            base = start + offset
            true_start, true_length, true_query, place = truth[name][
                max(bisect_right(truth[name], (base + 1,)) - 1, 0)]
            place += min(base - true_start, true_length)
            near += true_query == query and abs(place - query_start - offset) <= 100
    print(f"bases {total} near {near} share {near / total:.5f}")


if __name__ == "__main__":
    main()
