"""A small pair of genomes whose alignments are known by construction, and the reports on it."""
import random
import subprocess
from pathlib import Path
from typing import NamedTuple

HOSTILE = "</script><img/src=x/onerror=alert(1)>&amp;\"'#%20é"
HOSTILE_GENE = "<svg/onload=alert(2)>"
TARGET_LENGTHS = {"chrA": 120_000, "chrB": 60_000, HOSTILE: 20_000}


class Copy(NamedTuple):
    """A stretch of the target that the query has, with each base at a multiple of `period` changed."""
    target: str
    begin: int
    end: int
    strand: str
    period: int


# The contigs are out of order. `back` is assembled backwards, and `front` has an inversion.
CONTIGS = {
    "b": [Copy("chrB", 0, 60_000, "+", 5)],
    "back": [Copy("chrA", 70_000, 120_000, "-", 20)],
    HOSTILE: [Copy(HOSTILE, 0, 20_000, "+", 10)],
    "front": [Copy("chrA", 0, 30_000, "+", 10), Copy("chrA", 30_000, 40_000, "-", 4),
              Copy("chrA", 40_000, 70_000, "+", 10)],
    "extra": [Copy("chrB", 10_000, 10_500, "+", 4)],
}

GENES = f"""chrA\t32000\t36000\tNM_7.2\t0\t+\t32200\t35800\t0\t2\t500,1000\t0,3000
chrB\t40000\t42000\t{HOSTILE_GENE}\t0\t-\t40000\t42000\t0\t1\t2000\t0
"""
STATUS_TITLES = ("transcript gene name coding verdict orthology target target_start target_end target_strand "
                 "query query_start query_end query_strand chain coverage identity evidence other_copies")
STATUS = f"""{STATUS_TITLES}
t2 g2 {HOSTILE_GENE} yes intact one-to-one chrB 40001 42000 - b 40001 42000 - 2 1 0.8 . .
NM_7.2 g1 Kinase yes disrupted one-to-one chrA 32001 36000 + front 34001 38000 - 1 1 0.7 stop,exon=2 .
""".replace(" ", "\t")
REARRANGEMENTS = """chrA 1 30000 - - front 1 30000 SYN1 - SYN -
chrA 30001 40000 - - front 30001 40000 INV2 - INV -
chrB 10001 10500 - - extra 1 500 DUP3 - DUP copygain
""".replace(" ", "\t")


def write_fasta(path: Path, records: dict[str, str]) -> None:
    path.write_text("".join(f">{name}\n{bases}\n" for name, bases in records.items()), encoding="utf-8")


def write_pair(folder: Path) -> None:
    generator = random.Random(1)
    target = {name: "".join(generator.choices("ACGT", k=length)) for name, length in TARGET_LENGTHS.items()}
    query, lines = {}, []
    for name, copies in CONTIGS.items():
        bases = ""
        for copy in copies:
            letters = list(target[copy.target][copy.begin:copy.end])
            letters[::copy.period] = "".join(letters[::copy.period]).translate(str.maketrans("ACGT", "GTAC"))
            part = "".join(letters)
            if copy.strand == "-":
                part = part[::-1].translate(str.maketrans("ACGT", "TGCA"))
            lines.append([name, sum(other.end - other.begin for other in copies), len(bases),
                          len(bases) + len(part), copy.strand, copy.target, TARGET_LENGTHS[copy.target],
                          copy.begin, copy.end, 0, len(part), 60, f"cg:Z:{len(part)}M",
                          "ev:f:0.0025" if name == "extra" else "ev:f:0"])
            bases += part
        query[name] = bases
    bases = target["chrA"]
    target["chrA"] = bases[:90_000] + bases[90_000:100_000].lower() + bases[100_000:]
    write_fasta(folder / "plant.fa", target)
    write_fasta(folder / "weed.fa", query)
    (folder / "pair.paf").write_text("".join("\t".join(map(str, line)) + "\n" for line in lines), "utf-8")


def write_reports(folder: Path) -> None:
    """pair.html is of the pair. dense.html has too many alignments for lines: a diagonal, and dust."""
    write_pair(folder)
    for name, text in [("genes.bed", GENES), ("status.tsv", STATUS), ("rearrangements.tsv", REARRANGEMENTS)]:
        (folder / name).write_text(text)
    subprocess.run(["alnreport", "pair.paf", "--target", "plant.fa", "--query", "weed.fa",
                    "--genes", "genes.bed", "--gene-status", "status.tsv", "--title", HOSTILE,
                    "--rearrangements", "rearrangements.tsv", "-o", "pair.html"], cwd=folder, check=True)

    generator = random.Random(2)
    places = [(at, at, 400_000) for at in range(0, 5_000_000_000, 1_000_000)]
    places += [(generator.randrange(2_000_000_000), 3_000_000_000 + generator.randrange(1_999_000_000), 100)
               for _ in range(60_000)]
    paf = "".join(f"q\t5000000000\t{query}\t{query + length}\t+\tt\t5000000000\t{target}\t{target + length}\t"
                  f"{length * 3 // 4}\t{length}\t60\tcg:Z:{length}M\n" for target, query, length in places)
    subprocess.run(["alnreport", "-o", "dense.html"], input=paf.encode(), cwd=folder, check=True)
