"""Times whole processes against each other."""

import os
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
REPORTS = WORK / "reports"
BARE = ["--format", "json", "--feedback", "words"]

Command = Sequence[str | Path]


@dataclass
class Cost:
    """`cpu` is user and system time together, which other programs on the machine hardly change."""

    wall: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:.2f} s, {self.cpu:.2f} s of CPU, {self.megabytes:.0f} MB"

    def against(self, peer: "Cost") -> str:
        return f"{self}; {peer.wall / self.wall:.1f} times as fast, {peer.cpu / self.cpu:.1f} by CPU"


def build(source: Path = ROOT) -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet", "--target-dir", "target"], cwd=source, check=True)
    return source / "target" / "release" / "flagrade"


def grade(binary: Path, course: Path, flags: Sequence[str] = ()) -> Command:
    return [binary, "grade", course / "exercises", course / "submissions", "--out", REPORTS, *flags]


def run(command: Command) -> tuple[Cost, bytes]:
    """The cost and the output of one process, which starts without earlier reports."""
    shutil.rmtree(REPORTS, ignore_errors=True)
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE)
    output = process.stdout.read() if process.stdout else b""
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return Cost(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024), output


def race(commands: Sequence[Command], rounds: int) -> list[Cost]:
    """The median times and the peak memory of each command. They take turns, so that all meet the same load."""
    costs = [[run(command)[0] for command in commands] for _ in range(rounds)]
    return [
        Cost(
            statistics.median(cost.wall for cost in own),
            statistics.median(cost.cpu for cost in own),
            max(cost.megabytes for cost in own),
        )
        for own in zip(*costs, strict=True)
    ]
