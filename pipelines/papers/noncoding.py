#!/usr/bin/env python3
"""The study of Pollard et al. (2004): Figures 2 to 6 as SVG, and every mean in results.tsv.

The peers are Debian's lastz, lagan, dialign, clustalw and emboss. The whole study takes about four CPU-hours.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

from study import (CLUSTALW, LAGAN, Aligner, Pair, Setting, axt_record, chosen_aligners, common_flags, draw,
                   evaluate, fasta_records, mean_and_error, write_table)

DISTANCES = [0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0]
REGIMES = {"A": "neither indels nor blocks", "B": "indels", "C": "blocks", "D": "indels and blocks"}
FIGURES = {3: ["overall_coverage"], 4: ["overall_sensitivity"],
           5: ["constraint_coverage", "constraint_sensitivity"],
           6: ["constraint_specificity", "local_constraint_sensitivity"]}


def from_chaos(text: str, _: Pair) -> str:
    records = []
    for match in re.finditer(r"^(\S+) (\d+) \d+; (\S+) (\d+) \d+; score = (-?\d+).*?\n(.*?)^score", text,
                             re.M | re.S):
        lines = re.findall("^[A-Z-]+$", match[6], re.M)
        records.append(axt_record([match[1], match[3]], [int(match[2]), int(match[4])],
                                  ["".join(lines[0::2]), "".join(lines[1::2])], int(match[5])))
    return "".join(records)


def from_dialign(text: str, pair: Pair) -> str:
    """DIALIGN can print a stray byte in place of a gap in the last column."""
    rows = []
    for entry, (_, letters) in zip(re.split("^>.*", text, flags=re.M)[1:], pair, strict=True):
        kept = re.match("(-*[A-Za-z]){%d}" % len(letters), "".join(entry.split()))
        assert kept is not None, "DIALIGN has lost bases"
        rows.append(kept[0])
    return "".join(f">{name}\n{row.ljust(max(map(len, rows)), '-')}\n" for (name, _), row in zip(pair, rows))


def upper_case_runs(text: str, pair: Pair) -> str:
    """DIALIGN writes what it does not hold to be aligned in lower case."""
    names, rows = zip(*fasta_records(from_dialign(text, pair)))
    marks = "".join("x" if a.isupper() and b.isupper() else " " for a, b in zip(*rows))
    return "".join(axt_record(list(names), [1 + run.start() - row.count("-", 0, run.start()) for row in rows],
                              [row[run.start():run.end()] for row in rows], 0)
                   for run in re.finditer("x+", marks))


DIALIGN = "cp both.fa pair && dialign2-2 -n -fa pair && cat pair.fa"
ALIGNERS = [
    Aligner("globalign", "globalign target.fa query.fa --threads 1 --format fasta"),
    Aligner("globalign-L", "globalign target.fa query.fa --threads 1 --min-confidence 0.5", slow_in="ABCD"),
    Aligner("pipe", "seed target.fa query.fa --strand plus | extend --chain | gapalign |"
                    " inner-fill --format axt"),
    Aligner("lastz", "/usr/bin/lastz target.fa query.fa --strand=plus --chain --format=axt"),
    Aligner("lastz-A", "/usr/bin/lastz target.fa query.fa --strand=plus --chain K=2000 --format=axt"),
    Aligner("LAGAN", LAGAN, slow_in="AB"),  # with no anchors it fills the whole matrix
    Aligner("CHAOS", "lagan_chaos target.fa query.fa -v", convert=from_chaos),
    Aligner("CHAOS-A", "lagan_chaos target.fa query.fa -v -wl 7 -nd 1 -co 20 -ext", slow_in="AC",
            convert=from_chaos),
    Aligner("DIALIGN-G", DIALIGN, slow_in="ABCD", convert=from_dialign),
    Aligner("DIALIGN-L", DIALIGN, slow_in="ABCD", convert=upper_case_runs),
    Aligner("ClustalW", CLUSTALW, slow_in="ABCD"),
    Aligner("needle", "needle target.fa query.fa -auto -aformat fasta -stdout", slow_in="ABCD"),
]


def f84_distance(columns: Counter[str]) -> float | None:
    """None where the sites are saturated. The bases have the regimes' shares, 0.3 for A and 0.2 for G."""
    total = columns.total()
    transitions = sum(columns[pair] for pair in ("AG", "GA", "CT", "TC")) / total
    transversions = 1 - transitions - sum(columns[base * 2] for base in "ACGT") / total
    a, b, c = 0.24, 0.12, 0.25
    first = 1 - transitions / (2 * a) - (a - b) * transversions / (2 * a * c)
    second = 1 - transversions / (2 * c)
    return -2 * a * math.log(first) + 2 * (a - b - c) * math.log(second) if min(first, second) > 0 else None


def simulation_statistics(setting: Setting) -> dict[str, list[float]]:
    constrained: dict[str, set[int]] = defaultdict(set)
    if setting.file("blocks.bed").exists():
        for name, start, end in map(str.split, setting.file("blocks.bed").read_text().splitlines()):
            constrained[name].update(range(int(start), int(end)))
    lines = [line for line in setting.file("truth.axt").read_text().splitlines() if line and line[0] != "#"]
    values = defaultdict(list)
    for index, ((name, letters), _) in enumerate(setting.pairs()):
        summary, target, query = lines[3 * index:3 * index + 3]
        sites = enumerate((a + b for a, b in zip(target, query) if a != "-"), int(summary.split()[2]) - 1)
        pairs = Counter((site in constrained[name], pair) for site, pair in sites if pair[1] != "-")
        inside, outside = (Counter({pair: n for (kind, pair), n in pairs.items() if kind == wanted})
                           for wanted in (True, False))
        for label, columns in (("", inside + outside), (" in blocks", inside), (" elsewhere", outside)):
            if label and not inside:
                break
            values["identity" + label].append(sum(columns[base * 2] for base in "ACGT") / columns.total())
            if (distance := f84_distance(columns)) is not None:
                values["divergence" + label].append(distance)
        values["ancestor left in both"].append(pairs.total() / 10_000)
        values["share in blocks"].append(len(constrained[name]) / len(letters))
    return values


def main() -> None:
    parser = common_flags(__doc__)
    parser.add_argument("--slow-replicates", type=int, default=10, help="for the slow aligners [10]")
    parser.add_argument("--regimes", nargs="+", choices=list(REGIMES), default=list(REGIMES))
    parser.add_argument("--distances", nargs="+", type=float, default=DISTANCES)
    flags = parser.parse_args()
    aligners = chosen_aligners(ALIGNERS, flags.aligners)

    def setting(regime: str, distance: float, slow: bool) -> Setting:
        seed = 1000 * ord(regime) + round(100 * distance)
        return Setting(flags.folder / "work" / f"{regime}{distance}",
                       ("--regime", regime, "--distance", str(distance), "--random-seed", str(seed)),
                       flags.slow_replicates if slow else flags.replicates)

    places = [(regime, distance) for regime in flags.regimes for distance in flags.distances]
    for place in places:
        for slow in (False, True):
            setting(*place, slow).simulate()
    results = []
    with ProcessPoolExecutor(flags.jobs) as pool:
        for aligner in aligners:
            settings = [setting(regime, distance, regime in aligner.slow_in) for regime, distance in places]
            runs = pool.map(evaluate, [aligner] * len(places), settings)
            for (regime, distance), replicates in zip(places, runs):
                for measure in dict.fromkeys(name for figures in replicates for name in figures):
                    values = [figures[measure] for figures in replicates if measure in figures]
                    mean, error = mean_and_error(values)
                    results.append((regime, distance, aligner.name, measure, mean, error, len(values)))
        statistics = list(pool.map(simulation_statistics, [setting(*place, False) for place in places]))
    write_table(flags.folder / "results.tsv",
                ["regime", "distance", "aligner", "measure", "mean", "error", "replicates"], results)

    def simulation_rows() -> Iterator[tuple[object, ...]]:
        for (regime, distance), named in zip(places, statistics):
            for name, values in named.items():
                kind = "divergence (F84)" if name.startswith("divergence") else "shares"
                yield f"{regime}, {REGIMES[regime]}: {kind}", name, distance, *mean_and_error(values)

    axes = ("Substitutions a site", "Mean and standard error")
    draw(flags.folder / "figure2", "The simulated pairs", axes, simulation_rows())
    for number, measures in FIGURES.items():
        rows = [(f"{regime}, {REGIMES[regime]}: {measure.replace('_', ' ')}", name, distance, mean, error)
                for wanted in measures for regime, distance, name, measure, mean, error, _ in results
                if measure == wanted]
        if rows:  # only regimes with blocks have the measures of constraint
            title = " and ".join(measures).replace("_", " ").capitalize()
            draw(flags.folder / f"figure{number}", title, axes, rows)


if __name__ == "__main__":
    main()
