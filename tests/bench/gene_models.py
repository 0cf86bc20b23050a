"""Measures gene models that were carried to another genome against that genome's own annotation.

usage: gene_models.py GENOME.fa ANNOTATED.bed PARTNERS.tsv MODELS.bed...

For each set of models it prints how many have a complete reading frame by `gffread -J`, how many of the
partners' human transcripts do, and the share of their introns that the annotation has. That share is also
given for the partners alone, since other genes may lack an annotation, and for their coding parts alone.
"""

import subprocess
import sys
from pathlib import Path

Intron = tuple[str, int, int]


def rows_of(path: str) -> list[list[str]]:
    return [line.split("\t") for line in Path(path).read_text().splitlines() if not line.startswith("#")]


def introns_of(row: list[str]) -> list[Intron]:
    sizes, starts = ([int(item) for item in cell.rstrip(",").split(",")] for cell in row[10:12])
    begin = int(row[1])
    return [(row[0], begin + start + size, begin + after)
            for start, size, after in zip(starts, sizes, starts[1:]) if after > start + size]


def complete_frames(models: str, genome: str) -> set[str]:
    found = subprocess.run(["gffread", "--in-bed", "-J", "-g", genome, "--bed", models],
                           capture_output=True, text=True, check=True)
    return {line.split("\t")[3] for line in found.stdout.splitlines()}


def main() -> None:
    genome, annotated, partners_path, *sets = sys.argv[1:]
    known = {intron for row in rows_of(annotated) for intron in introns_of(row)}
    partners = [row[2] for row in rows_of(partners_path)[1:]]
    print("program\tmodels\tcomplete\tof partners\tintrons\tannotated\tshare\tin partners\tin their CDS")
    for path in sets:
        rows = rows_of(path)
        complete = complete_frames(path, genome)
        hits = [intron in known for row in rows for intron in introns_of(row)]
        paired = [intron in known for row in rows if row[3] in partners for intron in introns_of(row)]
        coding = [intron in known for row in rows if row[3] in partners for intron in introns_of(row)
                  if int(row[6]) < intron[1] and intron[2] < int(row[7])]
        print(Path(path).stem, len(rows), len(complete), sum(partner in complete for partner in partners),
              len(hits), sum(hits),
              *(f"{sum(some) / max(len(some), 1):.1%}" for some in (hits, paired, coding)), sep="\t")


if __name__ == "__main__":
    main()
