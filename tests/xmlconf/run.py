"""Runs the W3C XML Conformance Test Suite through the xqx command.

It takes the cases for XML 1.0 Fifth Edition with namespaces that need no external entity. None of them is XQueryX, so
the verdict is the code of the error. It needs only Python's standard library.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

ILL_FORMED = {"XQX0001", "XQX0003"}
NOT_XQUERYX = "XQX0002"
EXCEPTIONS = Path(__file__).with_name("exceptions.txt")


@dataclass(frozen=True)
class Case:
    name: str
    path: Path
    is_well_formed: bool


def applies(test: ElementTree.Element) -> bool:
    return (
        test.get("TYPE") != "error"
        and test.get("ENTITIES", "none") == "none"
        and test.get("NAMESPACE", "yes") == "yes"
        and "1.1" not in test.get("RECOMMENDATION", "")
        and "1.0" in test.get("VERSION", "1.0").split()
        and "5" in test.get("EDITION", "5").split()
    )


def cases(suite: Path) -> Iterator[Case]:
    """The index includes each contributor's catalogue as an external entity, which may have several roots."""
    index = (suite / "xmlconf.xml").read_text(encoding="utf-8")
    for name in re.findall(r'<!ENTITY\s+\S+\s+SYSTEM\s+"([^"]+)"', index):
        catalogue = suite / name
        body = re.sub(r"<\?xml\s.*?\?>", "", catalogue.read_text(encoding="utf-8"))
        for test in filter(applies, ElementTree.fromstring(f"<all>{body}</all>").iter("TEST")):
            yield Case(test.attrib["ID"], catalogue.parent / test.attrib["URI"], test.get("TYPE") != "not-wf")


def first_errors(xqx: str, selected: list[Case]) -> list[tuple[str, str]]:
    """The code and message for each case. The copies are named so that xqx reads each as XML."""
    with tempfile.TemporaryDirectory() as folder:
        for number, case in enumerate(selected):
            Path(folder, f"{number}.xqx").write_bytes(case.path.read_bytes())
        run = subprocess.run([xqx, "check", "--message-format", "json", folder], capture_output=True, check=False)
    if run.returncode != 1:
        sys.exit(f"xqx ended with status {run.returncode}:\n{run.stderr.decode()[-2000:]}")
    errors: dict[int, tuple[str, str]] = {}
    for line in (run.stdout + run.stderr).splitlines():
        message = json.loads(line)
        if message["severity"] == "error":
            errors.setdefault(int(Path(message["file"]).stem), (message["code"], message["message"]))
    return [errors.get(number, ("no error", "")) for number in range(len(selected))]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", type=Path, help="the folder that holds xmlconf.xml")
    parser.add_argument("--xqx", default="target/release/xqx", help="the command to test")
    arguments = parser.parse_args()

    lines = EXCEPTIONS.read_text(encoding="utf-8").splitlines()
    exceptions = {line.split()[0] for line in lines if line and not line.startswith("#")}
    selected = list(cases(arguments.suite))
    tally: Counter[str] = Counter()
    for case, (code, message) in zip(selected, first_errors(arguments.xqx, selected), strict=True):
        kind = "well-formed" if case.is_well_formed else "ill-formed"
        if code == NOT_XQUERYX if case.is_well_formed else code in ILL_FORMED:
            tally[f"right ({kind})"] += 1
        elif case.name in exceptions:
            tally["excepted"] += 1
        else:
            tally["wrong"] += 1
            print(f"{case.name} ({case.path}) is {kind}, but got {code}: {message}")
    print(f"{len(selected)} cases:", ", ".join(f"{count} {outcome}" for outcome, count in sorted(tally.items())))
    return 1 if tally["wrong"] or not selected else 0


if __name__ == "__main__":
    sys.exit(main())
