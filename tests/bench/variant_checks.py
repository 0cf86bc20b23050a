#!/usr/bin/env python3
"""Checks the output of alnvariants and liftover against bcftools, dnadiff and simulated truth.

usage: variant_checks.py spells VCF_GZ CALLABLE_BED TARGET_FA QUERY_FA
       variant_checks.py small VCF TRUTH_AXT TARGET_FA
       variant_checks.py large TABLE TRUE_TABLE
       variant_checks.py dnadiff VCF CALLABLE_BED SNPS
       variant_checks.py cut FASTA CONTIGS [SEED]
       variant_checks.py gains TABLE_OF_WHOLE TABLE_OF_CUT
       variant_checks.py population TARGET_FA VCF
       variant_checks.py returns VCF VCF_LIFTED_BACK
Each prints rows of a name, and then pairs of a measure and its value.
"""
import bisect
import random
import re
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

MIN_LARGE = 50
MOVES = ("INV", "TRANS", "INVTR", "DUP", "INVDP")


class Variant(NamedTuple):
    sequence: str
    position: int  # from 1
    ref: str
    alt: str

    def is_substitution(self) -> bool:
        return len(self.ref) == len(self.alt) == 1


class Row(NamedTuple):
    kind: str
    target: str
    query: str
    ends: tuple[int, int, int, int]


def output_of(command: list[str], given: str | None = None) -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True, check=True).stdout


def parse_fasta(text: str) -> dict[str, str]:
    entries = (entry.partition("\n") for entry in text[1:].split("\n>"))
    return {title.split()[0]: letters.replace("\n", "").upper() for title, _, letters in entries}


def read_fasta(path: str) -> dict[str, str]:
    with open(path) as file:
        return parse_fasta(file.read())


def fields_of(path: str) -> list[list[str]]:
    with open(path) as file:
        return [line.split() for line in file if line.strip() and line[0] != "#"]


def reverse_complement(letters: str) -> str:
    return letters[::-1].translate(str.maketrans("ACGT", "TGCA"))


def parse_variants(vcf: str) -> set[Variant]:
    rows = (line.split("\t") for line in vcf.splitlines() if line[0] != "#")
    return {Variant(row[0], int(row[1]), row[3].upper(), row[4].upper()) for row in rows}


def small_calls(vcf: str) -> set[Variant]:
    return parse_variants(output_of(["bcftools", "view", "-i", 'SVTYPE="."', vcf]))


def spells(vcf: str, callable_bed: str, target_path: str, query_path: str) -> None:
    """Counts the callable stretches in which bcftools consensus does not give the query."""
    target, query, rows = read_fasta(target_path), read_fasta(query_path), fields_of(callable_bed)
    regions = "".join(f">{r[0]}:{int(r[1]) + 1}-{r[2]}\n{target[r[0]][int(r[1]):int(r[2])]}\n" for r in rows)
    made = parse_fasta(output_of(["bcftools", "consensus", "-i", 'SVTYPE="."', vcf], regions))
    wrong = 0
    for row, letters in zip(rows, made.values(), strict=True):
        name, _, span = row[3].rpartition(":")
        start, end = map(int, span.split("-"))
        wrong += query[name][start - 1:end] != (letters if row[5] == "+" else reverse_complement(letters))
    print("stretches all", len(rows), "wrong", wrong)


def true_variants(axt: str) -> Iterator[Variant]:
    rows = fields_of(axt)
    for title, (target,), (query,) in zip(rows[::3], rows[1::3], rows[2::3]):
        target, query = target.upper(), query.upper()
        bases, first = target.replace("-", ""), int(title[2])
        insertions = list(re.finditer("-+", target))
        starts, inserted = [gap.start() for gap in insertions], [0]
        for gap in insertions:
            inserted.append(inserted[-1] + len(gap[0]))

        def offset(column: int) -> int:
            return column - inserted[bisect.bisect_left(starts, column)]

        for column, (old, new) in enumerate(zip(target, query)):
            if old != new and "-" not in (old, new):
                yield Variant(title[1], first + offset(column), old, new)
        for gap in [*insertions, *re.finditer("-+", query)]:
            at, columns = offset(gap.start()) - 1, slice(*gap.span())
            if len(gap[0]) < MIN_LARGE:
                yield Variant(title[1], first + at, bases[at] + target[columns].strip("-"),
                              bases[at] + query[columns].strip("-"))


def haplotype(bases: str, start: int, end: int, variants: list[Variant]) -> str:
    letters = list(bases[start - 1:end])
    for variant in sorted(variants, key=lambda v: not v.is_substitution()):
        at = variant.position - start
        if variant.ref[0] == variant.alt[0]:
            letters[at] += variant.alt[1:]
        else:
            letters[at] = variant.alt
        letters[at + 1:at + len(variant.ref)] = [""] * (len(variant.ref) - 1)
    return "".join(letters)


def equivalent(calls: set[Variant], truth: set[Variant], target: dict[str, str]) -> set[Variant]:
    """The variants that, with their neighbours within 10 bases, spell what the other set does."""
    clusters: list[list[Variant]] = []
    end = 0
    for variant in sorted(calls | truth):
        if not clusters or variant.sequence != clusters[-1][0].sequence or variant.position > end + 10:
            clusters.append([])
            end = 0
        clusters[-1].append(variant)
        end = max(end, variant.position + len(variant.ref))
    same = calls & truth
    for cluster in clusters:
        span = cluster[0].position, max(v.position + len(v.ref) for v in cluster)
        bases = target[cluster[0].sequence]
        if len({haplotype(bases, *span, [v for v in cluster if v in side]) for side in (calls, truth)}) == 1:
            same.update(cluster)
    return same


def small(vcf: str, axt: str, target_path: str) -> None:
    """Precision and recall, by identical records after bcftools norm, and by the sequence that they spell."""
    target = read_fasta(target_path)
    text = "##fileformat=VCFv4.3\n" + "".join(f"##contig=<ID={name}>\n" for name in target)
    text += "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n"
    as_made = set(true_variants(axt))
    text += "".join(f"{v.sequence}\t{v.position}\t.\t{v.ref}\t{v.alt}\t.\t.\t.\n" for v in sorted(as_made))
    normalised = parse_variants(output_of(["bcftools", "norm", "-f", target_path], text))
    calls = small_calls(vcf)
    for suffix, truth, right in (("", normalised, calls & normalised),
                                 ("_by_sequence", normalised, equivalent(calls, normalised, target))):
        for name, wanted in (("substitutions", True), ("indels", False)):
            called, true = ({v for v in side if v.is_substitution() == wanted} for side in (calls, truth))
            print(f"{name}{suffix} true {len(true)} precision {len(called & right) / len(called):.5f}",
                  f"recall {len(true & right) / len(true):.5f}")


def moves_in(table: str) -> list[Row]:
    return [Row(r[10], r[0], r[5], (int(r[1]), int(r[2]), int(r[6]), int(r[7])))
            for r in fields_of(table) if r[10] in MOVES]


def large(table: str, true_table: str) -> None:
    """A planted rearrangement is found if a row has its kind, and all four ends within 50 bases."""
    calls, truth = moves_in(table), moves_in(true_table)

    def agree(a: Row, b: Row) -> bool:
        return a[:3] == b[:3] and all(abs(x - y) <= 50 for x, y in zip(a.ends, b.ends))

    planted = [row for row in truth if row.ends[1] - row.ends[0] + 1 >= 500]
    missed = [row for row in planted if not any(agree(row, call) for call in calls)]
    false = [call for call in calls if not any(agree(row, call) for row in truth)]
    print(f"rearrangements planted {len(planted)} recall {1 - len(missed) / len(planted):.4f}",
          "other", len(false))
    for name, rows in (("missed", missed), ("other", false)):
        for row in rows:
            print(name, *row[:3], *row.ends)


def dnadiff(vcf: str, callable_bed: str, snps: str) -> None:
    """Sorts dnadiff's substitutions by what alnvariants says at the same place."""
    calls = small_calls(vcf)
    stretches: dict[str, list[list[str]]] = defaultdict(list)
    for row in fields_of(callable_bed):
        stretches[row[0]].append(row)
    indels = sorted(v for v in calls if not v.is_substitution())
    theirs = [row for row in fields_of(snps) if "." not in row[1:3]]
    all_indels = sorted((row[-2], int(row[0])) for row in fields_of(snps) if "." in row[1:3])
    all_indels += [(v.sequence, at) for v in indels for at in (v.position, v.position + len(v.ref))]
    all_indels.sort()

    def kind(row: list[str]) -> str:
        name, at = row[-2], int(row[0])
        if Variant(name, at, row[1], row[2]) in calls:
            return "same"
        if not set(row[1] + row[2]) <= set("ACGT"):
            return "ambiguous_letter"
        before = bisect.bisect_left(stretches[name], at, key=lambda r: int(r[1])) - 1
        if before < 0 or int(stretches[name][before][2]) < at:
            return "not_callable"
        query, _, span = stretches[name][before][3].rpartition(":")
        start, end = map(int, span.split("-"))
        if query != row[-1] or not start <= int(row[3]) <= end:
            return "other_copy"
        near = bisect.bisect_left(all_indels, (name, at - 20))
        is_near = near < len(all_indels) and all_indels[near] <= (name, at + 20)
        return "beside_an_indel" if is_near else "unexplained"

    kinds = Counter(map(kind, theirs))
    print(f"substitutions theirs {len(theirs)} ours {len(calls) - len(indels)}",
          f"share {kinds['same'] / len(theirs):.4f}")
    print("kinds", *(f"{name} {count}" for name, count in kinds.most_common()))


def cut(fasta: str, contigs: str, seed: str = "1") -> None:
    """Prints the genome cut at random places, with the contigs in a random order and on random strands."""
    genome, chance = read_fasta(fasta), random.Random(int(seed))
    cuts = {name: {0, len(letters)} for name, letters in genome.items()}
    for name in chance.choices(list(genome), [len(x) for x in genome.values()], k=int(contigs) - len(genome)):
        cuts[name].add(chance.randrange(len(genome[name])))
    pieces = [(name, *span) for name in genome for span in zip(sorted(cuts[name]), sorted(cuts[name])[1:])]
    chance.shuffle(pieces)
    for name, start, end in pieces:
        letters, strand = genome[name][start:end], chance.choice("+-")
        print(f">{name}_{start}_{end}_{strand}\n{letters if strand == '+' else reverse_complement(letters)}")


def gains(whole_table: str, cut_table: str) -> None:
    """A row of the cut genome is a gain unless half of it lies in a row of the whole, in both genomes."""
    whole, of_cut = moves_in(whole_table), moves_in(cut_table)

    def holds_half(start: int, end: int, low: int, high: int) -> bool:
        return 2 * (min(end, high) - max(start, low)) >= high - low

    def is_known(row: Row) -> bool:
        name, start, end, strand = row.query.rsplit("_", 3)
        low, high = sorted(int(start) + x if strand == "+" else int(end) + 1 - x for x in row.ends[2:])
        return any((old.target, old.query) == (row.target, name)
                   and holds_half(*old.ends[:2], *row.ends[:2]) and holds_half(*old.ends[2:], low, high)
                   for old in whole)

    gained = [row for row in of_cut if not is_known(row)]
    print("rearrangements whole", len(whole), "cut", len(of_cut), "gained", len(gained))
    for row in gained:
        print("gained", *row[:3], *row.ends)


def population(fasta: str, vcf: str) -> None:
    """Prints an unsorted VCF of three samples: the query's variants, and a random one every 100 bases."""
    genome, chance = read_fasta(fasta), random.Random(1)
    sites = [("query", v.sequence, v.position, [v.ref, v.alt]) for v in sorted(small_calls(vcf))]
    for name, letters in genome.items():
        for at in chance.sample(range(len(letters) - 9), len(letters) // 100):
            ref = letters[at:at + chance.choice([1, 1, 1, 2, 5])]
            alts = {chance.choice([chance.choice("ACGT") + ref[1:], ref[0], ref + chance.choice(["A", "TG"])])
                    for _ in range(2)} - {ref}
            if alts and set(ref) <= set("ACGT"):
                sites.append(("random", name, at + 1, [ref, *sorted(alts)]))
    print("##fileformat=VCFv4.3", *(f"##contig=<ID={name}>" for name in genome), sep="\n")
    for key, number, kind in (("GT", "1", "String"), ("AD", "R", "Integer"), ("PL", "G", "Integer")):
        print(f'##FORMAT=<ID={key},Number={number},Type={kind},Description="{key}">')
    print(*"#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b c".split(), sep="\t")

    def numbers(count: int, below: int, separator: str) -> str:
        drawn = chance.choices(range(below), k=count)
        return separator.join(map(str, sorted(drawn) if separator == "/" else drawn))

    for index, (source, name, at, alleles) in enumerate(sites):
        count = len(alleles)
        samples = (f"{numbers(2, count, separator)}:{numbers(count, 99, ',')}:"
                   + numbers(count * (count + 1) // 2, 99, ",") for separator in "//|")
        print(name, at, f"{source}{index}", alleles[0], ",".join(alleles[1:]), *"...", "GT:AD:PL",
              *samples, sep="\t")


def returns(given: str, lifted_back: str) -> None:
    """Counts the records that came back with another place, other alleles or other samples."""
    before, after = ({row[2]: "\t".join(row[:5] + row[8:]).upper() for row in fields_of(path)}
                     for path in (given, lifted_back))
    changed = [key for key in after if after[key] != before[key]]
    print(f"variants given {len(before)} back {len(after)} share {len(after) / len(before):.4f}",
          "changed", len(changed))
    for key in changed[:5]:
        print("was", before[key], "is", after[key])


if __name__ == "__main__":
    functions: list[Callable[..., None]] = [spells, small, large, dnadiff, cut, gains, population, returns]
    checks = {function.__name__: function for function in functions}
    if len(sys.argv) < 2 or sys.argv[1] not in checks:
        sys.exit(__doc__)
    checks[sys.argv[1]](*sys.argv[2:])
