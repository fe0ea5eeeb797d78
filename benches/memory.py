"""The peak memory for real code, most of which is the program's own pages."""

import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import MB, Command, whole_command

# Unlike Python, GNU time is smaller than xqx, and a child starts out with the peak of its parent.
TIME = Path("/usr/bin/time")
SUBCOMMANDS = ["check", "to-xml", "fmt", "roundtrip"]


def peak_bytes(xqx: Path, subcommand: str, inputs: Path) -> float:
    def once() -> int:
        with tempfile.TemporaryDirectory() as outputs:
            command: Command = [TIME, "-f", "%M", *whole_command(xqx, subcommand, inputs, outputs)]
            return 1024 * int(subprocess.run(command, capture_output=True, check=False).stderr.split()[-1])

    return statistics.median(once() for _ in range(9))


def report(xqx: Path, baseline: Path | None, queries: Path) -> None:
    if not TIME.exists():
        print("\nskipped: peak memory, since GNU time is absent")
        return
    print("\npeak resident memory, one thread")
    largest = max(queries.iterdir(), key=lambda path: path.stat().st_size)
    with tempfile.TemporaryDirectory() as scratch:
        # How much of a program is mapped depends on how its file was written, so both are written alike.
        builds = [xqx, baseline] if baseline else [xqx]
        binaries = [Path(shutil.copy(build, Path(scratch, str(number)))) for number, build in enumerate(builds)]
        for name, inputs in [("the largest module", largest), ("the folder", queries)]:
            for subcommand in SUBCOMMANDS:
                own, *others = (peak_bytes(binary, subcommand, inputs) / MB for binary in binaries)
                beside = "".join(f"; baseline {other:5.1f} MB: {own / other:.2f}x" for other in others)
                print(f"  {name:18} {subcommand:9} {own:5.1f} MB{beside}")
