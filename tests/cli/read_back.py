"""Prints the gap-free blocks of an alignment file as another project's reader sees them.

usage: read_back.py FORMAT FILE TARGET.fa QUERY.fa
Where the format has bases, they must be those of the sequences.
"""

import sys

import bx.align.axt
import bx.align.epo
import bx.align.maf
import numpy
from Bio import Align, SeqIO

numpy.int = int  # Debian's bx-python uses this alias, which Debian's numpy has dropped
form, path, *genome_paths = sys.argv[1:]
target, query = ({r.id: r.seq.upper() for r in SeqIO.parse(p, "fasta")} for p in genome_paths)


def report(target_name, query_name, strand, blocks):
    """The query's positions count along the strand."""
    for target_start, query_start, length in blocks:
        print(target_name, query_name, strand, target_start, query_start, length)


def along(name, strand):
    return query[name] if strand == "+" else query[name].reverse_complement()


def report_rows(top, bottom):
    assert top.text.replace("-", "").upper() == target[top.src][top.start:top.end]
    assert bottom.text.replace("-", "").upper() == along(bottom.src, bottom.strand)[bottom.start:bottom.end]
    blocks, x, y = [], top.start, bottom.start
    for a, b in zip(top.text, bottom.text):
        if a != "-" and b != "-":
            if not blocks or (blocks[-1][0] + blocks[-1][2], blocks[-1][1] + blocks[-1][2]) != (x, y):
                blocks.append([x, y, 0])
            blocks[-1][2] += 1
        x, y = x + (a != "-"), y + (b != "-")
    report(top.src, bottom.src, bottom.strand, blocks)


def report_coordinates(alignment):
    name = alignment.query.id
    xs, ys = alignment.coordinates
    strand = "+" if ys[0] < ys[-1] else "-"
    if form == "sam":
        assert alignment.query.seq.upper() == query[name]
    if strand == "-":
        ys = len(query[name]) - ys
    steps = zip(xs, ys, xs[1:] - xs[:-1], ys[1:] - ys[:-1])
    report(alignment.target.id, name, strand, [(x, y, dx) for x, y, dx, dy in steps if dx == dy])


if form in ("axt", "maf"):
    with open(path) as file:
        reader = bx.align.axt.Reader(file, "", "") if form == "axt" else bx.align.maf.Reader(file)
        for record in reader:
            for row in record.components:
                row.src = row.src.lstrip(".")
            report_rows(*record.components)
elif form == "chain":
    for chain, sizes, target_gaps, query_gaps in bx.align.epo.Chain._parse_file(path):
        x, y = chain.tStart, chain.qStart
        for size, dx, dy in zip(sizes, [*target_gaps, 0], [*query_gaps, 0]):
            report(chain.tName, chain.qName, chain.qStrand, [(x, y, size)])
            x, y = x + size + dx, y + size + dy
else:
    for record in Align.parse(path, form):
        report_coordinates(record)
