"""Makes genes with known fates, and scores the verdicts of liftgenes on them.

usage: planted_genes.py simulate PREFIX GENES DIVERGENCE SEED
           writes PREFIX.target.fa and PREFIX.target.bed, and the same genes, changed but all still
           working, as PREFIX.query.fa and PREFIX.query.bed
       planted_genes.py plant GENOME.fa GENES.bed PREFIX SEED
           damages or copies half of the genes, and writes PREFIX.fa and their fates as PREFIX.tsv
       planted_genes.py score FATES.tsv STATUS.tsv
"""

import itertools
import random
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

Span = tuple[int, int]
STOPS = ("TAA", "TAG", "TGA")
SENSE = [codon for codon in map("".join, itertools.product("ACGT", repeat=3)) if codon not in STOPS]
FATES = ("frameshift", "stop", "lost exon", "run of N", "all N", "deleted", "retro-copy",
         "retro-copy and frameshift", "retro-copy and deleted", "duplicated")
rng = random.Random()


def dna(length: int) -> str:
    return "".join(rng.choices("ACGT", (3, 2, 2, 3), k=length))


def turned(bases: str) -> str:
    return bases[::-1].translate(str.maketrans("ACGTacgt", "TGCAtgca"))


def drift(bases: str, rate: float) -> str:
    """Neutral change: substitutions, and a tenth as many indels."""
    copy = list(bases)
    for place in rng.sample(range(len(copy)), round(rate * len(copy))):
        if rng.random() < 0.9:
            transition = copy[place][:1].translate(str.maketrans("ACGT", "GTAC"))
            copy[place] = rng.choice((transition, rng.choice("ACGT")))
        elif rng.random() < 0.5:
            copy[place] += dna(1 + int(rng.expovariate(0.25)))
        else:
            end = min(place + 1 + int(rng.expovariate(0.25)), len(copy))
            copy[place:end] = [""] * (end - place)
    return "".join(copy)


def selected(codons: list[str], rate: float) -> list[str]:
    """Change under selection: most of it at third positions, indels of whole codons, and no stops."""
    result = [codons[0]]
    for codon in codons[1:-1]:
        changed = "".join(rng.choice("ACGT") if rng.random() < rate * weight else base
                          for base, weight in zip(codon, (0.35, 0.25, 1.2)))
        if rng.random() < rate / 60:
            changed = rng.choice(("", changed + "".join(rng.choices(SENSE, k=rng.randint(1, 4)))))
        result.append(codon if changed[:3] in STOPS else changed)
    return result + [codons[-1]]


def simulate_gene(rate: float) -> list[tuple[str, str, str]]:
    """Its parts from 5' to 3', each with its kind and its bases in both genomes."""
    lengths = [rng.randint(450, 1500)] if rng.random() < 0.1 else \
        [max(24, int(rng.lognormvariate(4.8, 0.55))) for _ in range(rng.randint(2, 14))]
    codons = ["ATG"] + rng.choices(SENSE, k=sum(lengths) // 3) + [rng.choice(STOPS)]
    cuts = list(itertools.accumulate(lengths))[:-1]
    changed = selected(codons, rate)
    for cut in cuts:
        changed[cut // 3] = codons[cut // 3]
    starts = [0, *itertools.accumulate(map(len, changed))]
    ends = [(0, 0), *((cut, starts[cut // 3] + cut % 3) for cut in cuts), (3 * len(codons), starts[-1])]

    def neutral(kind: str, length: int, share: float = 1) -> tuple[str, str, str]:
        bases = dna(length)
        return kind, bases, drift(bases, rate * share)

    parts = [neutral("other", 1500), neutral("utr", rng.randint(30, 200), 0.7)]
    for begin, end in zip(ends, ends[1:]):
        if begin[0] > 0:
            _, old, new = neutral("other", max(40, int(rng.lognormvariate(6, 0.9))))
            donor = "GT" + rng.choice("AAG") + rng.choice("AAAC") + rng.choice("GGGT") + rng.choice("TTCA")
            acceptor = "".join(rng.choices("TCAG", (5, 3, 1, 1), k=12)) + rng.choice("CCT") + "AG"
            parts.append(("other", donor + old + acceptor, donor + new + acceptor))
        parts.append(("coding", "".join(codons)[begin[0]:end[0]], "".join(changed)[begin[1]:end[1]]))
    return parts + [neutral("utr", rng.randint(100, 600), 0.7), neutral("other", 1500)]


def bed_row(sequence: str, name: str, strand: str, parts: list[tuple[str, Span]]) -> str:
    exons: list[Span] = []
    for kind, (begin, end) in parts:
        if kind != "other":
            exons.append((exons.pop()[0] if exons and exons[-1][1] == begin else begin, end))
    coding = [span for kind, span in parts if kind == "coding"]
    start = exons[0][0]
    cells = (sequence, start, exons[-1][1], name, 0, strand, coding[0][0], coding[-1][1], 0, len(exons),
             "".join(f"{end - begin}," for begin, end in exons), "".join(f"{b - start}," for b, _ in exons))
    return "\t".join(map(str, cells)) + "\n"


def write_fasta(path: str, records: dict[str, str]) -> None:
    Path(path).write_text("".join(f">{name}\n{bases}\n" for name, bases in records.items()))


def simulate(prefix: str, count: int, rate: float) -> None:
    genes = [(rng.choice("+-"), simulate_gene(rate)) for _ in range(count)]
    for side, genome in enumerate(("target", "query")):
        chunks: list[str] = []
        rows = []
        length = 0
        for number, (strand, parts) in enumerate(genes):
            places = []
            for kind, *both in parts if strand == "+" else parts[::-1]:
                chunks.append(both[side] if strand == "+" else turned(both[side]))
                places.append((kind, (length, length + len(chunks[-1]))))
                length += len(chunks[-1])
            rows.append(bed_row(genome, f"gene{number}", strand, places))
        write_fasta(f"{prefix}.{genome}.fa", {genome: "".join(chunks)})
        Path(f"{prefix}.{genome}.bed").write_text("".join(rows))


@dataclass
class Gene:
    sequence: str
    name: str
    is_forward: bool
    exons: list[Span]
    coding: list[Span]

    @classmethod
    def of_row(cls, row: list[str]) -> "Gene":
        sizes, starts = ([int(item) for item in cell.rstrip(",").split(",")] for cell in row[10:12])
        exons = [(int(row[1]) + start, int(row[1]) + start + size) for start, size in zip(starts, sizes)]
        coding = [(max(begin, int(row[6])), min(end, int(row[7]))) for begin, end in exons]
        return cls(row[0], row[3], row[5] == "+", exons, [(b, e) for b, e in coding if b < e])

    @property
    def span(self) -> Span:
        return self.exons[0][0], self.exons[-1][1]

    def coding_places(self) -> list[int]:
        return [place for begin, end in self.coding for place in range(begin, end)]


def damage(gene: Gene, fate: str, bases: list[str]) -> str:
    """Edits the bases in place, one item for each old position. Gives the right verdict."""
    def replace(begin: int, end: int, new: str) -> None:
        bases[begin:end] = [new] + [""] * (end - begin - 1)

    places = gene.coding_places()
    # liftgenes spares a frameshift or a stop in the first and last tenth of a protein.
    codon = 3 * rng.randint(int(0.12 * len(places) / 3) + 1, int(0.88 * len(places) / 3) - 1)
    if fate.endswith("frameshift"):
        size = rng.choice((1, 1, 1, 2, 4, 5))
        if rng.random() < 0.5:
            bases[places[codon]] += dna(size)
        else:
            for place in places[codon:codon + size]:
                bases[place] = ""
    elif fate == "stop":
        stop = rng.choice(STOPS)
        for place, base in zip(places[codon:], stop if gene.is_forward else turned(stop)):
            bases[place] = base
    elif fate == "lost exon":
        begin, end = rng.choice(gene.coding)
        exon = next(exon for exon in gene.exons if exon[0] <= begin < exon[1])
        replace(exon[0] - rng.randint(5, 30), exon[1] + rng.randint(5, 30), "")
        return "lost" if end - begin > 0.8 * len(places) else "disrupted"
    elif fate == "run of N":
        begin = places[codon] - rng.randint(5, 200)
        end = places[codon] + rng.randint(10, 200)
        replace(begin, end, "N" * rng.choice((100, end - begin)))
        return "missing" if 2 * sum(begin <= place < end for place in places) >= len(places) else "partial"
    elif fate == "all N" or fate.endswith("deleted"):
        begin, end = gene.span[0] - 100, gene.span[1] + 100
        replace(begin, end, "N" * rng.choice((100, end - begin)) if fate == "all N" else "")
        return "missing" if fate == "all N" else "lost"
    else:
        return "intact"
    return "disrupted"


def plant(genome_path: str, genes_path: str, prefix: str) -> None:
    records = [record.split("\n", 1) for record in Path(genome_path).read_text().split(">")[1:]]
    old = {title.split()[0]: bases.replace("\n", "") for title, bases in records}
    new = {name: list(bases) for name, bases in old.items()}
    genes = [Gene.of_row(line.split("\t")) for line in Path(genes_path).read_text().splitlines()]
    genes.sort(key=lambda gene: (gene.sequence, gene.span))
    copies = {}
    fates = []
    for index, gene in enumerate(genes):
        begin, end = gene.span
        others = genes[max(index - 10, 0):index] + genes[index + 1:index + 2]
        if any(other.span[0] < end + 300 and begin < other.span[1] + 300
               for other in others if other.sequence == gene.sequence):
            continue
        possible = [fate for fate in FATES if len(gene.coding) > 1 or fate != "lost exon"]
        fate = rng.choice(possible) if rng.random() < 0.5 else "untouched"
        bases = old[gene.sequence]
        if fate.startswith("retro-copy"):
            spliced = "".join(bases[b:e] for b, e in gene.exons)
            copies[f"retro{index}"] = dna(2000) + spliced + "A" * 20 + dna(2000)
        elif fate == "duplicated":
            copies[f"copy{index}"] = dna(2000) + bases[max(begin - 1200, 0):end + 1200] + dna(2000)
        fates.append(f"{gene.name}\t{fate}\t{damage(gene, fate, new[gene.sequence])}\t{gene.sequence}\n")
    write_fasta(f"{prefix}.fa", {name: "".join(bases) for name, bases in new.items()} | copies)
    Path(f"{prefix}.tsv").write_text("".join(fates))


def score(fates_path: str, status_path: str) -> None:
    titles, *rows = (line.split("\t") for line in Path(status_path).read_text().splitlines())
    status = {row[0]: dict(zip(titles, row)) for row in rows}
    totals: Counter[str] = Counter()
    right: Counter[str] = Counter()
    false_alarms = 0
    for line in Path(fates_path).read_text().splitlines():
        name, fate, verdict, sequence = line.split("\t")
        found = status[name]
        is_right = found["verdict"] == verdict and found["query"] in (sequence, ".")
        if fate == "duplicated":
            is_right = found["verdict"] == verdict and found["orthology"].endswith("to-many")
        if not is_right:
            print(name, fate, verdict, found["verdict"], found["orthology"], found["query"],
                  found["coverage"], found["evidence"], sep="\t", file=sys.stderr)
        for group in (fate,) if fate == "untouched" else (fate, "all planted"):
            totals[group] += 1
            right[group] += is_right
        false_alarms += fate == "untouched" and found["verdict"] == "disrupted"
    for group in (*FATES, "all planted", "untouched"):
        print(group, right[group], totals[group], f"{right[group] / max(totals[group], 1):.4f}", sep="\t")
    print("untouched but disrupted", false_alarms, totals["untouched"],
          f"{false_alarms / totals['untouched']:.4f}", sep="\t")


def main() -> None:
    command, *arguments = sys.argv[1:]
    if command == "score":
        score(*arguments)
        return
    rng.seed(command + arguments.pop())  # so that new bases do not repeat the simulated ones
    if command == "simulate":
        simulate(arguments[0], int(arguments[1]), float(arguments[2]))
    else:
        plant(*arguments)


if __name__ == "__main__":
    main()
