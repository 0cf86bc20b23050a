"""Prints PAF like that of two mammals, made up and not aligned: runs of synteny with inversions, among the
dust of repeats. usage: synthetic_alignments.py BASES ALIGNMENTS CONTIGS"""
import bisect
import itertools
import random
import sys
from typing import Iterator

CHROMOSOMES = 24
DUST_SHARE = 0.4


def cigars(generator: random.Random, mean: int) -> list[tuple[str, int, int, int]]:
    """Some thousands, each with its pairs and its spans in the target and the query."""
    made = []
    for _ in range(20_000):
        text, pairs, spans = "", 0, {"D": 0, "I": 0}
        wanted = 40 + generator.expovariate(1 / mean)
        while pairs < wanted:
            if text:
                gap, side = 1 + int(generator.expovariate(0.2)), generator.choice("DI")
                text += f"{gap}{side}"
                spans[side] += gap
            block = 1 + int(generator.expovariate(1 / 60))
            text += f"{block}M"
            pairs += block
        made.append((text, pairs, pairs + spans["D"], pairs + spans["I"]))
    return made


def borders(generator: random.Random, bases: int, records: int) -> list[int]:
    weights = list(itertools.accumulate(0.3 + generator.random() for _ in range(records)))
    return [0] + [int(bases * weight / weights[-1]) for weight in weights]


def places(generator: random.Random, bases: int, count: int) -> Iterator[tuple[int, int, bool]]:
    """Along the target, where it leads in the query and whether it is turned, with each genome end to end."""
    cuts = borders(generator, bases, 300)
    runs = list(zip(cuts, cuts[1:]))
    starts, at = {}, 0
    for begin, end in generator.sample(runs, len(runs)):
        starts[begin] = at
        at += end - begin
    for begin, end in runs:
        turned = generator.random() < 0.5
        for target in range(begin, end, bases // count):
            yield target, starts[begin] + (end - target if turned else target - begin), turned


def main() -> None:
    bases, count, contigs = map(int, sys.argv[1:])
    generator = random.Random(1)
    targets, queries = borders(generator, bases, CHROMOSOMES), borders(generator, bases, contigs)
    names = generator.sample(range(1, contigs + 1), contigs)
    long, short = cigars(generator, 500), cigars(generator, 120)

    def write(target: int, query: int, turned: bool, shape: tuple[str, int, int, int]) -> None:
        cigar, pairs, target_span, query_span = shape
        t = min(bisect.bisect(targets, target), CHROMOSOMES) - 1
        q = min(bisect.bisect(queries, query), contigs) - 1
        t_length, q_length = targets[t + 1] - targets[t], queries[q + 1] - queries[q]
        target, query = target - targets[t], query - queries[q] - turned * query_span
        if target + target_span > t_length or query < 0 or query + query_span > q_length:
            return
        matches = int(pairs * (0.6 + 0.25 * generator.random()))
        score = max(130 * matches - 60 * pairs + generator.randrange(90), 1)
        print(f"contig{names[q]}\t{q_length}\t{query}\t{query + query_span}\t{'+-'[turned]}\tchr{t + 1}\t"
              f"{t_length}\t{target}\t{target + target_span}\t{matches}\t{pairs}\t60\tAS:i:{score}\t"
              f"ev:f:{1e17 * 2.718 ** -min(score / 100, 700):.2g}\tcg:Z:{cigar}")

    for target, query, turned in places(generator, bases, int(count * (1 - DUST_SHARE))):
        write(target + generator.randrange(300), query, turned, generator.choice(long))
    for _ in range(int(count * DUST_SHARE)):
        write(generator.randrange(bases), generator.randrange(bases), generator.random() < 0.5,
              generator.choice(short))


if __name__ == "__main__":
    main()
