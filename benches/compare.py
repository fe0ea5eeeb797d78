#!/usr/bin/env python3
"""Measures xqx beside its peers, and prints the ratios. `make bench` runs it; docs/speed.md has the method."""

import argparse
import contextlib
import importlib.util
import json
import lzma
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

TEXT_EXTENSIONS = {".xq", ".xqm", ".xql", ".xqy", ".xqu", ".xquery"}
MB = 1e6

Command = list[str | Path]


@dataclass
class Tools:
    xqx: Path
    shared: Path
    jar: Path | None
    stylesheet: Path | None

    def converter(self) -> Command:
        return ["java", "-jar", str(self.jar), "-xqueryx", "-file"]


def run(command: Command) -> str:
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout


def best_seconds(work: Callable[[], object], budget: float = 4) -> float:
    times: list[float] = []
    while sum(times) < budget or len(times) < 3:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def process_seconds(command: Command, budget: float) -> float:
    return best_seconds(lambda: subprocess.run(command, stdout=subprocess.DEVNULL, check=True), budget)


def suite_queries(tools: Tools) -> list[str]:
    suite = tools.shared / "suites/xquery31.jsonl.xz"
    if not suite.exists():
        return []
    with lzma.open(suite, "rt", encoding="utf-8") as lines:
        return [case["query"] for case in map(json.loads, lines) if "reference" in case and len(case["query"].encode()) >= 2000]


def application_queries(tools: Tools, folder: Path) -> list[str]:
    """The UTF-8 modules that every converter in the run accepts."""

    def is_accepted(path: Path) -> bool:
        if subprocess.run([tools.xqx, "check", "--lang", "3.1", "--encoding", "UTF-8", path], capture_output=True, check=False).returncode:
            return False
        return not tools.jar or b"</xqx:module>" in subprocess.run([*tools.converter(), path], capture_output=True, check=False).stdout

    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in TEXT_EXTENSIONS and path.is_file())
    return [path.read_text(encoding="utf-8-sig") for path in paths if is_accepted(path)]


def stylesheet_speeds(stylesheet: Path, documents: list[bytes]) -> dict[str, float]:
    """With the stylesheet compiled beforehand, and each document parsed from memory."""
    size = sum(map(len, documents)) / MB
    speeds: dict[str, float] = {}
    if importlib.util.find_spec("lxml"):
        from lxml import etree

        transform = etree.XSLT(etree.parse(stylesheet))
        parser = etree.XMLParser(huge_tree=True)
        speeds["libxslt"] = size / best_seconds(lambda: [str(transform(etree.fromstring(xml, parser))) for xml in documents])
    if importlib.util.find_spec("saxonche"):
        from saxonche import PySaxonApiError, PySaxonProcessor

        saxon = PySaxonProcessor(license=False)
        compiled = saxon.new_xslt30_processor().compile_stylesheet(stylesheet_file=str(stylesheet.resolve()))

        def apply(xml: bytes) -> str:
            return compiled.transform_to_string(xdm_node=saxon.parse_xml(xml_text=xml.decode(), encoding="UTF-8"))

        # Its XML parser refuses more than 100 levels.
        taken: list[bytes] = []
        for xml in documents:
            with contextlib.suppress(PySaxonApiError):
                apply(xml)
                taken.append(xml)
        seconds = best_seconds(lambda: list(map(apply, taken)))
        speeds[f"Saxon-HE ({len(taken)} of the documents)"] = sum(map(len, taken)) / MB / seconds
    return speeds


def throughput(tools: Tools, name: str, queries: list[str], folder: Path) -> None:
    folder.mkdir()
    for number, query in enumerate(queries):
        (folder / f"{number}.xq").write_bytes(query.encode())
    print(f"\n{name}: {len(queries)} queries, {sum(len(query.encode()) for query in queries) / MB:.2f} MB")
    lines = [line.split() for line in run(["cargo", "bench", "--quiet", "--bench", "throughput", "--", folder]).splitlines()]
    speed = {line[0]: float(line[1]) for line in lines}
    milliseconds = {line[0]: float(line[3]) for line in lines}

    peers: dict[str, dict[str, float]] = {"to-xml": {}, "to-text": {}}
    timer = tools.shared / "tools/W3cTimer.java"
    if tools.jar and timer.exists():
        peers["to-xml"]["W3C converter"] = float(run(["java", "-cp", tools.jar, timer, folder]).split()[-2])
    if tools.stylesheet:
        peers["to-text"] = stylesheet_speeds(tools.stylesheet, [run([tools.xqx, "to-xml", path]).encode() for path in folder.iterdir()])
    for job, others in peers.items():
        print(f"  {job:8} xqx {speed[job]:7.1f} MB/s; --lossless takes {milliseconds[job + '-lossless'] / milliseconds[job]:.2f}x the time")
        for peer, figure in others.items():
            print(f"           {peer} {figure:.2f} MB/s: xqx is {speed[job] / figure:.1f}x as fast")


def start_up(tools: Tools) -> None:
    query = "corpus/books.xq"
    own = process_seconds([tools.xqx, "to-xml", query], 1)
    print(f"\none small query, whole process: xqx {own * 1e3:.2f} ms")
    if tools.jar:
        peer = process_seconds([*tools.converter(), query], 2)
        print(f"  W3C converter {peer * 1e3:.0f} ms: xqx takes {peer / own:.0f}x less")


def module(size: float) -> str:
    """A corpus module with its declarations repeated up to a size."""
    text = Path("corpus/invoices.xqm").read_text(encoding="utf-8")
    declarations = text[text.index("declare %") :]
    return text + declarations * int(size / len(declarations))


def parallel(tools: Tools, scratch: Path) -> None:
    """Two processes share nothing, so their time is the best that the machine allows."""
    halves = [scratch / "many/a", scratch / "many/b"]
    for half in halves:
        half.mkdir(parents=True)
        for number in range(250):
            (half / f"{number}.xqm").write_text(module(20e3), encoding="utf-8")

    def seconds(jobs: str, folders: list[Path]) -> float:
        with tempfile.TemporaryDirectory() as out:
            start = time.perf_counter()
            running = [subprocess.Popen([tools.xqx, "to-xml", "-j", jobs, folder, "--out-dir", Path(out, folder.name)]) for folder in folders]
            if any([process.wait() for process in running]):
                sys.exit("the conversion failed")
            return time.perf_counter() - start

    rounds = [(seconds("1", [scratch / "many"]), seconds("2", [scratch / "many"]), seconds("1", halves)) for _ in range(10)]
    one, two, apart = map(min, zip(*rounds))
    print(f"\n500 modules into a new folder: {one:.2f} s on one thread")
    print(f"  two threads {one / two:.2f}x as fast; two processes with half each {one / apart:.2f}x")


def peak_bytes(command: Command) -> int:
    """Through a fresh interpreter, since a child starts out with the peak of its parent."""
    script = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL, check=True); print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    return int(run([sys.executable, "-c", script, *command])) * (1 if sys.platform == "darwin" else 1024)


def scaling(tools: Tools, scratch: Path) -> None:
    shapes: dict[str, Callable[[float], str]] = {
        "a module": module,
        "a module on one line": lambda size: re.sub(r"\s+", " ", module(size)),
        "one dense expression": lambda size: ", ".join(["$a/b[@c = 1]"] * int(size / 14)),
    }
    jobs = ["to-xml", "to-xml --lossless", "to-text", "to-text (lossless)", "check", "roundtrip", "fmt"]
    for shape, make in shapes.items():
        print(f"\n{shape}: time for 10 MB over time for 1 MB, and peak memory over the input")
        commands: dict[str, list[Command]] = {job: [] for job in jobs}
        for size in (1, 10):
            text, plain, lossless = (scratch / f"{size}.{extension}" for extension in ("xq", "xqx", "lossless.xqx"))
            text.write_text(make(size * MB), encoding="utf-8")
            run([tools.xqx, "to-xml", "--compact", text, "-o", plain])
            run([tools.xqx, "to-xml", "--compact", "--lossless", text, "-o", lossless])
            for job in jobs:
                arguments: Command = ["to-text", lossless if "lossless" in job else plain] if "to-text" in job else [*job.split(), text]
                commands[job].append([tools.xqx, "--message-format", "json", *arguments])
        for job, (small, large) in commands.items():
            ratio = process_seconds(large, 0) / process_seconds(small, 0.5)
            print(f"  {job:20} {ratio:5.1f}x {peak_bytes(large) / os.path.getsize(large[-1]):6.1f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for option in ("--xqx", "--shared", "--apps", "--w3c-jar", "--w3c-xsl"):
        parser.add_argument(option, default="")
    arguments = parser.parse_args()

    def present(name: str, path: str) -> Path | None:
        if path and Path(path).exists():
            return Path(path)
        print(f"skipped: {name} is absent")
        return None

    jar = present("W3C_JAR", arguments.w3c_jar if shutil.which("java") else "")
    tools = Tools(Path(arguments.xqx), Path(arguments.shared), jar, present("W3C_XSL", arguments.w3c_xsl))
    apps = present("APPS", arguments.apps)
    workloads = {"suite": suite_queries(tools), "applications": application_queries(tools, apps) if apps else []}
    with tempfile.TemporaryDirectory() as scratch:
        for name, queries in workloads.items():
            if queries:
                throughput(tools, name, queries, Path(scratch, name))
        start_up(tools)
        parallel(tools, Path(scratch))
        scaling(tools, Path(scratch))


if __name__ == "__main__":
    main()
