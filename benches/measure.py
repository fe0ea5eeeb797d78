"""Timings, peak memory, and ratios that hold on a noisy machine."""

import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

MB = 1e6
ROUNDS = 3

Command = Sequence[str | Path]

# A child starts out with the peak of its parent, so a small, fresh interpreter is the parent.
METER = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


def run(command: Command, folder: Path | None = None, given: bytes = b"", may_find: bool = False) -> None:
    """Runs a command in a working folder. Real modules earn warnings, so messages are shown only after a failure.

    With `may_find`, the status 1 of a command that has found errors in its input is no failure.
    """
    done = subprocess.run(
        command, input=given, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, cwd=folder, check=False
    )
    if done.returncode and not (may_find and done.returncode == 1):
        sys.exit(f"{command[0]} {command[1]} failed:\n{done.stderr.decode(errors='replace')[-2000:]}")


def cost(command: Command) -> Cost:
    seconds, peak = subprocess.check_output([sys.executable, "-c", METER, *command], text=True).split()
    return Cost(float(seconds), int(peak) * (1 if sys.platform == "darwin" else 1024))


def seconds(command: Command, folder: Path | None = None) -> float:
    start = time.perf_counter()
    run(command, folder)
    return time.perf_counter() - start


def cpu_seconds_of(work: Callable[[], object]) -> float:
    """The user and system time of the processes that `work` runs, which other work on the machine changes little."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    work()
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def cpu_seconds(command: Command, folder: Path | None = None, may_find: bool = False) -> float:
    return cpu_seconds_of(lambda: run(command, folder, may_find=may_find))


def best_of(count: int, timing: Callable[[], float]) -> float:
    """For what is over so quickly that one hiccup of the machine would decide its time."""
    return min(timing() for _ in range(count))


def whole_command(xqx: Path, subcommand: str, inputs: Path, outputs: str) -> Command:
    """A subcommand on one thread. If it has outputs, they go into that folder."""
    destination = [] if subcommand in ("check", "roundtrip") else ["--out-dir", outputs]
    return [xqx, subcommand, "-j", "1", inputs, *destination]


def seconds_for_folder(xqx: Path, subcommand: str, inputs: Path) -> float:
    """The processor time of the whole command on one thread, with its outputs written into a new folder."""

    def once() -> float:
        with tempfile.TemporaryDirectory() as outputs:
            return cpu_seconds(whole_command(xqx, subcommand, inputs, outputs))

    return best_of(5, once)


class Rounds:
    """Each round measures every contender once, so that a slow spell of the machine hits them alike."""

    def __init__(self, one_round: Callable[[], Mapping[str, float]], count: int = ROUNDS) -> None:
        self.rounds = [one_round() for _ in range(count)]

    def names(self) -> list[str]:
        return list(self.rounds[0])

    def median(self, name: str) -> float:
        return statistics.median(figures[name] for figures in self.rounds)

    def ratio(self, numerator: str, denominator: str) -> str:
        """The median of the rounds' own ratios, with the lowest and the highest."""
        ratios = sorted(figures[numerator] / figures[denominator] for figures in self.rounds)
        places = 2 if ratios[0] < 3 else 1
        return f"{statistics.median(ratios):.{places}f}x ({ratios[0]:.{places}f} to {ratios[-1]:.{places}f})"


def size_of(folder: Path) -> int:
    return sum(path.stat().st_size for path in folder.iterdir())
