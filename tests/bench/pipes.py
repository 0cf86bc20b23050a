"""Runs a pipe of processes, and measures each of them."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Stage:
    name: str
    cpu_seconds: float
    bytes_written: int


@dataclass(frozen=True)
class Run:
    stages: list[Stage]
    wall_seconds: float
    peak_bytes: int  # of all the processes at one moment

    @property
    def cpu_seconds(self) -> float:
        return sum(stage.cpu_seconds for stage in self.stages)

    def then(self, later: "Run") -> "Run":
        return Run(self.stages + later.stages, self.wall_seconds + later.wall_seconds,
                   max(self.peak_bytes, later.peak_bytes))

    def __str__(self) -> str:
        shares = (f"{stage.name} {stage.cpu_seconds / self.cpu_seconds:.0%}" for stage in self.stages)
        totals = f"{self.cpu_seconds:.2f} CPU s, {self.wall_seconds:.2f} wall s, {self.peak_bytes >> 20} MB"
        return f"{totals} ({', '.join(shares)})" if len(self.stages) > 1 else totals


def field_of(pid: int, file: str, name: str) -> int:
    """0 once the process has ended."""
    try:
        lines = Path(f"/proc/{pid}/{file}").read_text().splitlines()
    except OSError:
        return 0
    return next((int(line.split()[1]) for line in lines if line.startswith(name)), 0)


def resident_bytes(pid: int) -> int:
    """With its descendants, since Debian's LAST is started by a script."""
    try:
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        children = []
    return 1024 * field_of(pid, "status", "VmRSS") + sum(resident_bytes(int(child)) for child in children)


def run_pipe(commands: Sequence[Command], output: Path) -> Run:
    started = time.monotonic()
    processes: list[subprocess.Popen[bytes]] = []
    with output.open("wb") as sink:
        for command in commands:
            source = processes[-1].stdout if processes else None
            out = sink.fileno() if command is commands[-1] else subprocess.PIPE
            processes.append(subprocess.Popen(command, stdin=source, stdout=out))
            if source:
                source.close()
    peaks = [0]
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(min(0.2, 0.005 + (time.monotonic() - started) / 200)):
            peaks.append(sum(resident_bytes(process.pid) for process in processes))

    threading.Thread(target=watch, daemon=True).start()
    stages = []
    for command, process in zip(commands, processes):
        os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
        written = field_of(process.pid, "io", "wchar")
        _, status, used = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{command[0]} failed")
        stages.append(Stage(Path(command[0]).name, used.ru_utime + used.ru_stime, written))
    ended.set()
    return Run(stages, time.monotonic() - started, max(peaks))
