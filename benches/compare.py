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

import commands
import dense
import instructions
import linters
import memory
import originals
import projects
import server
from measure import Rounds, cost, seconds_for_folder

TEXT_EXTENSIONS = {".xq", ".xqm", ".xql", ".xqy", ".xqu", ".xquery"}
PARTS = ["throughput", "commands", "instructions", "memory", "linters", "project", "server", "start-up", "python", "threads", "original", "scaling", "dense"]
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


def best_seconds(work: Callable[[], object], budget: float = 5) -> float:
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
        print(f"skipped: the suite's queries, since {suite} is absent")
        return []
    with lzma.open(suite, "rt", encoding="utf-8") as lines:
        return [case["query"] for case in map(json.loads, lines) if "reference" in case and len(case["query"].encode()) >= 2000]


def application_queries(tools: Tools, folder: Path) -> list[str]:
    """The UTF-8 modules that every converter in the run accepts."""

    def is_accepted(path: Path) -> bool:
        return not subprocess.run([tools.xqx, "check", "--lang", "3.1", "--encoding", "UTF-8", path], capture_output=True, check=False).returncode

    def converted(paths: list[Path]) -> list[Path]:
        """One JVM tries them all, and only a batch with a failure is halved."""
        files = [argument for path in paths for argument in ("-file", path)]
        output = subprocess.run([*tools.converter()[:-1], *files], capture_output=True, check=False).stdout
        if output.count(b"</xqx:module>") == len(paths):
            return paths
        return converted(paths[: len(paths) // 2]) + converted(paths[len(paths) // 2 :]) if len(paths) > 1 else []

    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in TEXT_EXTENSIONS and path.is_file())
    paths = list(filter(is_accepted, paths))
    return [path.read_text(encoding="utf-8-sig") for path in (converted(paths) if tools.jar and paths else paths)]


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


def write_queries(name: str, queries: list[str], folder: Path) -> None:
    folder.mkdir()
    for number, query in enumerate(queries):
        (folder / f"{number}.xq").write_bytes(query.encode())
    print(f"{name}: {len(queries)} queries, {sum(len(query.encode()) for query in queries) / MB:.2f} MB")


def throughput(tools: Tools, name: str, folder: Path) -> None:
    print(f"\n{name}, warm and in memory")
    xml = folder.with_name(f"{name}-xml")
    run([tools.xqx, "to-xml", folder, "--out-dir", xml])
    timer = tools.shared / "tools/W3cTimer.java"
    if tools.jar and not timer.exists():
        print(f"  skipped: the W3C converter, since {timer} is absent")
    for package, peer in [("lxml", "libxslt"), ("saxonche", "Saxon-HE")]:
        if tools.stylesheet and not importlib.util.find_spec(package):
            print(f"  skipped: {peer}, since Python's {package} is absent")

    def one_round(job: str, inputs: Path) -> dict[str, float]:
        lines = [line.split() for line in run(["cargo", "bench", "--quiet", "--bench", "throughput", "--", folder, job, f"{job}-lossless"]).splitlines()]
        speed = {"xqx": float(lines[0][1]), "plain ms": float(lines[0][3]), "lossless ms": float(lines[1][3])}
        speed["command"] = sum(map(os.path.getsize, inputs.iterdir())) / MB / seconds_for_folder(tools.xqx, job, inputs)
        if job == "to-xml" and tools.jar and timer.exists():
            speed["W3C converter"] = float(run(["java", "-cp", tools.jar, timer, folder]).split()[-2])
        if job == "to-text" and tools.stylesheet:
            speed |= stylesheet_speeds(tools.stylesheet, [path.read_bytes() for path in inputs.iterdir()])
        return speed

    for job, inputs in [("to-xml", folder), ("to-text", xml)]:
        speed = Rounds(lambda: one_round(job, inputs), 5)
        print(f"  {job:8} xqx {speed.median('xqx'):.1f} MB/s, or {speed.median('command'):.1f} as a command with its files")
        print(f"           --lossless takes {speed.ratio('lossless ms', 'plain ms')} the time")
        for peer in speed.names()[4:]:
            print(f"           {peer} {speed.median(peer):.2f} MB/s: xqx is {speed.ratio('xqx', peer)} as fast, its command {speed.ratio('command', peer)}")


def start_up(tools: Tools) -> None:
    query = "corpus/books.xq"
    contenders = {"xqx": [tools.xqx, "to-xml", query]} | ({"peer": [*tools.converter(), query]} if tools.jar else {})
    times = Rounds(lambda: {name: process_seconds(command, 0.3) for name, command in contenders.items()})
    print(f"\none small query, whole process: xqx {times.median('xqx') * 1e3:.2f} ms")
    if tools.jar:
        print(f"  W3C converter {times.median('peer') * 1e3:.0f} ms: xqx is {times.ratio('peer', 'xqx')} as fast")


def python_calls() -> None:
    if importlib.util.find_spec("xqx"):
        # Run as a script, it would import the unbuilt source beside it.
        print("\n" + run([sys.executable, "-c", Path("bindings/python/bench.py").read_text(encoding="utf-8")]), end="")
    else:
        print("\nskipped: the Python calls, since the module xqx is not installed")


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

    times = Rounds(lambda: {"one": seconds("1", [scratch / "many"]), "two": seconds("2", [scratch / "many"]), "apart": seconds("1", halves)}, 5)
    print(f"\n500 modules into a new folder: {times.median('one'):.2f} s on one thread")
    print(f"  two threads {times.ratio('one', 'two')} as fast; two processes with half each {times.ratio('one', 'apart')}")


def scaling(tools: Tools, scratch: Path, largest: float) -> None:
    shapes: dict[str, Callable[[float], str]] = {
        "a module": module,
        "a module on one line": lambda size: re.sub(r"\s+", " ", module(size)),
        "one dense expression": lambda size: ", ".join(["$a/b[@c = 1]"] * int(size / 14)),
    }
    jobs = ["to-xml", "to-xml --lossless", "to-text", "to-text (lossless)", "check", "roundtrip", "fmt"]
    for shape, make in shapes.items():
        print(f"\n{shape}: time for {largest:g} MB over time for {largest / 10:g} MB, and peak memory over the input")
        commands: dict[str, list[Command]] = {job: [] for job in jobs}
        for size in (largest / 10, largest):
            text, plain, lossless = (scratch / f"{size}.{extension}" for extension in ("xq", "xqx", "lossless.xqx"))
            text.write_text(make(size * MB), encoding="utf-8")
            run([tools.xqx, "to-xml", "--compact", text, "-o", plain])
            run([tools.xqx, "to-xml", "--compact", "--lossless", text, "-o", lossless])
            for job in jobs:
                arguments: Command = ["to-text", lossless if "lossless" in job else plain] if "to-text" in job else [*job.split(), text]
                commands[job].append([tools.xqx, "--message-format", "json", *arguments])
        for job, (small, large) in commands.items():
            costs = Rounds(lambda: {"small": process_seconds(small, 0), **vars(cost(large))})
            print(f"  {job:20} {costs.ratio('seconds', 'small'):24} {costs.median('peak_bytes') / os.path.getsize(large[-1]):6.1f}x")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for option in ("--xqx", "--shared", "--apps", "--w3c-jar", "--w3c-xsl", "--baseline", "--node-peers", "--project"):
        parser.add_argument(option, default="")
    parser.add_argument("--only", nargs="*", choices=PARTS, help="the parts to run; all by default")
    parser.add_argument("--large", type=float, default=10, metavar="MB", help="the size of the large inputs")
    arguments = parser.parse_args()
    parts = arguments.only or PARTS
    sys.stdout.reconfigure(line_buffering=True)

    def present(name: str, path: str) -> Path | None:
        if path and Path(path).exists():
            return Path(path)
        print(f"skipped: {name} is absent")
        return None

    jar = present("W3C_JAR", arguments.w3c_jar) if present("java", shutil.which("java") or "") else None
    tools = Tools(Path(arguments.xqx), Path(arguments.shared), jar, present("W3C_XSL", arguments.w3c_xsl))
    apps = present("APPS", arguments.apps)
    baseline, node_peers = present("BASELINE", arguments.baseline), present("NODE_PEERS", arguments.node_peers)
    project = present("PROJECT", arguments.project) or apps or Path("corpus")
    workloads = {"suite": suite_queries(tools) if "throughput" in parts else []}
    if {"throughput", "commands", "instructions", "memory", "linters"} & set(parts):
        workloads["applications" if apps else "corpus"] = application_queries(tools, apps or Path("corpus"))
    with tempfile.TemporaryDirectory() as scratch:
        folders = {name: Path(scratch, name) for name, queries in workloads.items() if queries}
        for name, folder in folders.items():
            write_queries(name, workloads[name], folder)
        for name, folder in folders.items():
            if "throughput" in parts:
                throughput(tools, name, folder)
            if "commands" in parts and name != "suite":
                commands.report(tools.xqx, folder, tools.jar, tools.stylesheet, node_peers)
            if "instructions" in parts and name != "suite":
                instructions.report(tools.xqx, baseline, folder)
            if "memory" in parts and name != "suite":
                memory.report(tools.xqx, baseline, folder)
            if "linters" in parts and name != "suite":
                linters.report(tools.xqx, folder, node_peers)
        others = {
            "project": lambda: projects.report(tools.xqx, project),
            "server": lambda: server.report(tools.xqx),
            "start-up": lambda: start_up(tools),
            "python": python_calls,
            "threads": lambda: parallel(tools, Path(scratch)),
            "original": lambda: originals.report(tools.xqx, Path(scratch), arguments.large * MB),
            "scaling": lambda: scaling(tools, Path(scratch), arguments.large),
            "dense": lambda: dense.report(tools.xqx, Path(scratch), arguments.large * MB),
        }
        for part, measure in others.items():
            if part in parts:
                measure()


if __name__ == "__main__":
    main()
