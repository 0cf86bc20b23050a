#!/usr/bin/env python3
"""Makes pairs of genomes with planted rearrangements, and counts what a net shows of them.

inversions: 20 small inversions, with points.bed in them and truth.bed for where those belong.
retrocopies: segments that are inverted or moved in the query. Each holds a gene, and half of the genes have
    left a spliced copy at the old place, where it is colinear with the main chain.
count: reads the net of such a pair.
"""

import argparse
import random
from pathlib import Path

COMPLEMENT = str.maketrans("ACGT", "TGCA")
TRANSITION = dict(zip("ACGT", "GTAC"))
Row = tuple[object, ...]


class Simulation:
    def __init__(self, seed: int, identity: float) -> None:
        self.random = random.Random(seed)
        self.identity = identity

    def dna(self, length: int) -> str:
        return "".join(self.random.choices("ACGT", k=length))

    def descendant(self, bases: str, indels: float = 0.08) -> str:
        """Half of the changes are transitions. A share `indels` add or drop a base instead."""
        copy = list(bases)
        for place in self.random.sample(range(len(bases)), round((1 - self.identity) * len(bases))):
            base = bases[place]
            if self.random.random() < indels:
                copy[place] = self.random.choice(["", base + self.dna(1)])
            elif self.random.random() < 0.25:
                copy[place] = TRANSITION[base]
            else:
                copy[place] = self.random.choice("ACGT".replace(base, ""))
        return "".join(copy)


def turned(bases: str) -> str:
    return bases.translate(COMPLEMENT)[::-1]


def write_table(name: str, rows: list[Row]) -> None:
    Path(name).write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))


def write_fasta(name: str, records: dict[str, str]) -> None:
    Path(name).write_text("".join(f">{record}\n{bases}\n" for record, bases in records.items()))


def plant_inversions(simulation: Simulation, count: int, length: int) -> None:
    target = simulation.dna(5000)
    query = simulation.descendant(target)
    points: list[Row] = []
    truth: list[Row] = []
    for number in range(20):
        inside, after = simulation.dna(length), simulation.dna(5000)
        copy = simulation.descendant(inside, indels=0)
        if number < count:
            offset = length // 5
            points.append(("t", len(target) + offset, len(target) + offset + 1, f"p{number}", 0, "+"))
            end = len(query) + length - offset
            truth.append(("q", end - 1, end, f"p{number}", 0, "-"))
            copy = turned(copy)
        target += inside + after
        query += copy + simulation.descendant(after)
    write_fasta("t.fa", {"t": target})
    write_fasta("q.fa", {"q": query})
    write_table("points.bed", points)
    write_table("truth.bed", truth)


def plant_retrocopies(simulation: Simulation, count: int) -> None:
    target = simulation.dna(20_000)
    query = {"main": simulation.descendant(target)}
    segments: list[Row] = []
    for number in range(count):
        segment, exons = simulation.dna(3000), []
        for _ in range(simulation.random.randint(1, 6)):
            exons.append(simulation.dna(simulation.random.randint(100, 300)))
            segment += exons[-1] + simulation.dna(simulation.random.choice([150, 600, 2000]))
        segment += simulation.dna(3000)
        segments.append((len(target), len(target) + len(segment)))
        if number % 4 < 2:
            query["main"] += simulation.dna(500) + simulation.descendant("".join(exons)) + simulation.dna(500)
        if number % 2 == 0:
            query["main"] += turned(simulation.descendant(segment))
        else:
            query[f"moved{number}"] = simulation.descendant(segment)
        after = simulation.dna(20_000)
        target += segment + after
        query["main"] += simulation.descendant(after)
    write_fasta("t.fa", {"t": target})
    write_fasta("q.fa", query)
    write_table("segments.tsv", segments)


def count_rearrangements(net: Path) -> None:
    """A planted segment is true if one fill below the top spans it. Any other such fill is false."""
    lines = net.read_text().splitlines()
    fields = [line.split() for line in lines if line.startswith("   ") and " fill " in line]
    fills = [(int(row[1]), int(row[1]) + int(row[2])) for row in fields]
    segments = [tuple(map(int, line.split())) for line in Path("segments.tsv").read_text().splitlines()]
    true = sum(
        any(abs(begin - start) + abs(end - stop) < 500 for begin, end in fills) for start, stop in segments
    )
    print(f"planted {len(segments)} true {true} false {len(fills) - true}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("job", choices=["inversions", "retrocopies", "count"])
    parser.add_argument("--identity", type=float, default=0.85)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--length", type=int, default=500, help="of an inversion")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--net", type=Path, default=Path("target.net"))
    arguments = parser.parse_args()
    simulation = Simulation(arguments.seed, arguments.identity)
    if arguments.job == "inversions":
        plant_inversions(simulation, arguments.count, arguments.length)
    elif arguments.job == "retrocopies":
        plant_retrocopies(simulation, arguments.count)
    else:
        count_rearrangements(arguments.net)


if __name__ == "__main__":
    main()
