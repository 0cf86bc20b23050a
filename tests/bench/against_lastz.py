#!/usr/bin/env python3
"""Runs lastz and then the pipe on one pair, and prints their CPU time, peak memory and agreement."""

import argparse
import gzip
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from recall import compare


@dataclass(frozen=True)
class Usage:
    name: str
    cpu_seconds: float
    peak_megabytes: float


def run_pipe(commands: list[list[str]], output: Path) -> tuple[list[Usage], float]:
    """Gives what each process used, and the wall time."""
    started = time.monotonic()
    processes: list[subprocess.Popen[bytes]] = []
    with output.open("wb") as sink:
        for command in commands:
            source = processes[-1].stdout if processes else None
            out = sink.fileno() if command is commands[-1] else subprocess.PIPE
            processes.append(subprocess.Popen(command, stdin=source, stdout=out))
            if source:
                source.close()
    usages = []
    for command, process in zip(commands, processes):
        _, status, used = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{command[0]} failed")
        usages.append(Usage(Path(command[0]).name, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024))
    return usages, time.monotonic() - started


def as_plain_fasta(files: list[Path], joined: Path) -> str:
    """lastz reads neither gzip nor several files, and neither program should be timed on unpacking."""
    with joined.open("wb") as out:
        for file in files:
            with gzip.open(file) if file.suffix == ".gz" else file.open("rb") as source:
                shutil.copyfileobj(source, out)
    return str(joined)


def report(label: str, usages: list[Usage], wall_seconds: float) -> float:
    total = Usage(label, sum(u.cpu_seconds for u in usages), sum(u.peak_megabytes for u in usages))
    print(f"{label:<14}{total.cpu_seconds:9.2f}{total.peak_megabytes:10.0f}{wall_seconds:9.2f}", flush=True)
    for usage in usages if len(usages) > 1 else []:
        print(f"  {usage.name:<12}{usage.cpu_seconds:9.2f}{usage.peak_megabytes:10.0f}")
    return total.cpu_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", type=Path, nargs="+", required=True, help="FASTA files, plain or .gz")
    parser.add_argument("--query", type=Path, nargs="+", required=True)
    parser.add_argument("--simd", nargs="+", default=["avx2"], help="a run of the pipe for each [avx2]")
    parser.add_argument("--bin", type=Path, default=Path(__file__).resolve().parents[2] / "build/bin")
    parser.add_argument("--lastz", default="/usr/bin/lastz")
    arguments = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        target = as_plain_fasta(arguments.target, folder / "target.fa")
        query = as_plain_fasta(arguments.query, folder / "query.fa")
        lastz = [arguments.lastz, f"{target}[multiple,nameparse=darkspace]", f"{query}[nameparse=darkspace]",
                 "--format=axt"]
        pipe = [["seed", target, query], ["extend"], ["gapalign", "--format", "axt"]]
        pipe = [[str(arguments.bin / tool), *flags] for tool, *flags in pipe]

        print(f"{'':<14}{'CPU s':>9}{'peak MB':>10}{'wall s':>9}", flush=True)
        lastz_seconds = report("lastz", *run_pipe([lastz], folder / "lastz.axt"))
        speeds = []
        for level in arguments.simd:
            os.environ["ORTHOWEAVE_SIMD"] = level
            in_use = subprocess.check_output([pipe[0][0], "--version"], text=True).split()[-1]
            seconds = report(f"pipe, {in_use}", *run_pipe(pipe, folder / "pipe.axt"))
            speeds.append(f"{lastz_seconds / seconds:.1f} with {in_use}")
        print("lastz's CPU time over the pipe's:", ", ".join(speeds))
        for label, result in compare(folder / "lastz.axt", folder / "pipe.axt").items():
            print(f"{label}: lastz {result.reference}, pipe {result.found}, recall {result.recall:.2%},",
                  f"ratio {result.ratio:.4f}")


if __name__ == "__main__":
    main()
