#!/usr/bin/env python3
"""Simulates duplicated DNA, and counts the alignments of each mapping quality that are misplaced.

usage: misplaced.py [READS [SEED]], with the tools on the PATH

The target has families of two to six copies, 0.1 to 10% apart, some cut short or reversed. Each read is a
piece of the target with 0 to 20% of its bases changed, so the copy that it came from is its true place.
"""
import collections
import pathlib
import random
import subprocess
import sys
import tempfile

COMPLEMENT = str.maketrans("ACGT", "TGCA")


def random_bases(length: int) -> str:
    return "".join(random.choices("ACGT", k=length))


def mutated(bases: str, rate: float) -> str:
    """A tenth of the changes are indels."""
    letters = list(bases)
    for at in range(len(letters)):
        if random.random() < rate:
            substitute = random.choice("ACGT".replace(letters[at], ""))
            letters[at] = random.choices([substitute, "", letters[at] + random_bases(2)], [18, 1, 1])[0]
    return "".join(letters)


def on_any_strand(bases: str) -> str:
    return bases if random.random() < 0.5 else bases.translate(COMPLEMENT)[::-1]


def duplicated_genome(families: int) -> str:
    pieces = []
    for _ in range(families):
        copies = [random_bases(random.randint(1000, 5000))]
        for _ in range(random.randint(1, 5)):
            copies.append(mutated(random.choice(copies), 10 ** random.uniform(-3, -1)))
        pieces += [on_any_strand(copy[random.choice([0, 0, len(copy) // 3]):]) for copy in copies]
        pieces.append(random_bases(2000))
    random.shuffle(pieces)
    return "".join(pieces)


def aligned_reads(count: int) -> list[list[str]]:
    """The fields of each line of PAF. A read's name holds its true start and end."""
    genome = duplicated_genome(max(count // 200, 5))
    with tempfile.TemporaryDirectory() as folder:
        pathlib.Path(folder, "t.fa").write_text(f">t\n{genome}\n")
        with open(pathlib.Path(folder, "q.fa"), "w") as reads:
            for number in range(count):
                length = random.choice([100, 200, 500, 1000])
                start = random.randrange(len(genome) - length)
                read = mutated(genome[start:start + length], random.choice([0, 0.01, 0.05, 0.1, 0.2]))
                reads.write(f">{number}_{start}_{start + length}\n{on_any_strand(read)}\n")
        pipe = "set -o pipefail; seed t.fa q.fa --thin 0 -M 0 | extend | gapalign --format paf"
        paf = subprocess.check_output(["bash", "-c", pipe], cwd=folder, text=True)
    return [line.split("\t") for line in paf.splitlines()]


def main() -> None:
    random.seed(int(sys.argv[2]) if len(sys.argv) > 2 else 1)
    alignments: collections.Counter[int] = collections.Counter()
    misplaced: collections.Counter[int] = collections.Counter()
    for fields in aligned_reads(int(sys.argv[1]) if len(sys.argv) > 1 else 20000):
        _, start, end = map(int, fields[0].split("_"))
        for least in (0, 1, 10, 20, 30, 60):
            if "tp:A:P" in fields and int(fields[11]) >= least:
                alignments[least] += 1
                misplaced[least] += int(fields[8]) <= start or end <= int(fields[7])
    print("least quality\talignments\tmisplaced")
    for least in sorted(alignments):
        print(least, alignments[least], misplaced[least], sep="\t")


if __name__ == "__main__":
    main()
