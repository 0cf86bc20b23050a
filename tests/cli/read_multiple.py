"""Reads a multiple alignment with Biopython and bx-python, and checks it against the genomes.

usage: read_multiple.py MAF FASTA..., the reference first, each file named for its species.
Prints each species and the number of its bases that are aligned.
"""

import gzip
import sys
from collections import Counter
from pathlib import Path

import numpy
from Bio import Align, AlignIO, SeqIO


def opened(path):
    return gzip.open(path, "rt") if str(path).endswith(".gz") else open(path)


# Debian's bx-python still uses these names.
numpy.int, numpy.float = int, float
from bx.align import maf  # noqa: E402

path, *files = sys.argv[1:]
genomes = {}
for file in files:
    species = Path(file).name.split(".")[0]
    for record in SeqIO.parse(opened(file), "fasta"):
        genomes[species + "." + record.id.removeprefix(species + ".")] = record.seq.upper()

aligned = Counter()
reached = Counter()
blocks = 0
for block in maf.Reader(opened(path), parse_e_rows=True):
    blocks += 1
    first = block.components[0]
    assert first.src.startswith(Path(files[0]).name.split(".")[0]) and first.strand == "+"
    assert first.start >= reached[first.src], "a reference base appears twice"
    reached[first.src] = first.end
    for row in block.components:
        assert row.src_size == len(genomes[row.src])
        if not row.empty:
            letters = genomes[row.src][row.forward_strand_start:row.forward_strand_end]
            spelt = letters if row.strand == "+" else letters.reverse_complement()
            assert row.text.replace("-", "").upper() == spelt
            aligned[row.src.split(".")[0]] += row.size

assert blocks == sum(1 for _ in AlignIO.parse(opened(path), "maf"))
assert blocks == sum(1 for _ in Align.parse(opened(path), "maf"))
for species, bases in sorted(aligned.items()):
    print(species, bases)
