"""Instructions for each byte of input, which a busy machine does not change."""

import re
import shutil
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from measure import Command, run, size_of, whole_command


def count(command: Command) -> int:
    with tempfile.TemporaryDirectory() as scratch:
        profile = Path(scratch, "profile")
        callgrind: Command = ["valgrind", "--quiet", "--tool=callgrind", f"--callgrind-out-file={profile}"]
        run([*callgrind, *command], may_find=True)
        total = re.search(r"^(?:summary|totals): (\d+)", profile.read_text(errors="replace"), re.MULTILINE)
        if not total:
            raise ValueError("callgrind wrote no total")
        return int(total[1])


def count_for_folder(xqx: Path, subcommand: str, inputs: Path) -> int:
    with tempfile.TemporaryDirectory() as outputs:
        return count(whole_command(xqx, subcommand, inputs, outputs))


def report(xqx: Path, baseline: Path | None, queries: Path) -> None:
    if not shutil.which("valgrind"):
        print("\nskipped: instruction counts, since valgrind is absent")
        return
    print("\ninstructions for each byte of input, whole command, one thread")
    binaries = [xqx, baseline] if baseline else [xqx]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(len(binaries)) as pool:
        # Both read the same XML, which the older one must therefore have written.
        documents = Path(scratch)
        run([binaries[-1], "to-xml", queries, "--out-dir", documents])
        for subcommand in ["to-xml", "to-text", "check", "roundtrip", "fmt"]:
            inputs = documents if subcommand == "to-text" else queries
            counting = [pool.submit(count_for_folder, binary, subcommand, inputs) for binary in binaries]
            own, *others = (counted.result() / size_of(inputs) for counted in counting)
            beside = "".join(f"; baseline {other:7.1f}: {own / other:.2f}x" for other in others)
            print(f"  {subcommand:9} {own:7.1f}{beside}")
