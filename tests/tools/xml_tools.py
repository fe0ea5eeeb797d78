"""Passes queries through real XML tools with their default settings, and checks that none is damaged in silence.

    xml_tools.py XQX FOLDER

Each tool copies the lossless XML of every query in FOLDER, and then does the same with every variable renamed.
The text must come back byte for byte but for the new names, or else with a warning.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import xml.dom.minidom
import xml.etree.ElementTree
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import lxml.etree
import saxonche

XQUERYX = "http://www.w3.org/2005/XQueryX"
NAMES = ("name", "varName")
SUFFIX = "__renamed"
STYLESHEET = f"""
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xqx="{XQUERYX}">
  <xsl:template match="@* | node()"><xsl:copy><xsl:apply-templates select="@* | node()"/></xsl:copy></xsl:template>
  <xsl:template match="xqx:name/text() | xqx:varName/text()"><xsl:value-of select="."/>%s</xsl:template>
</xsl:stylesheet>"""
BASEX = f"""
declare namespace xqx = "{XQUERYX}";
declare variable $folder external;
declare variable $suffix external;
for $file in file:list($folder)
return file:write($folder || "-new/" || $file, doc($folder || "/" || $file) update {{
  for $name in descendant::xqx:name | descendant::xqx:varName return replace value of node $name with $name || $suffix
}})"""

Tool = Callable[[Path, str], None]


def with_lxml(folder: Path, suffix: str) -> None:
    for path in folder.iterdir():
        tree = lxml.etree.parse(path)
        for name in tree.iter(*(f"{{{XQUERYX}}}{name}" for name in NAMES)):
            name.text += suffix
        path.write_bytes(lxml.etree.tostring(tree))


def with_element_tree(folder: Path, suffix: str) -> None:
    for path in folder.iterdir():
        tree = xml.etree.ElementTree.parse(path)
        for name in (found for local in NAMES for found in tree.iter(f"{{{XQUERYX}}}{local}")):
            name.text = f"{name.text}{suffix}"
        tree.write(path)


def with_minidom(folder: Path, suffix: str) -> None:
    for path in folder.iterdir():
        document = xml.dom.minidom.parse(str(path))
        for name in (found for local in NAMES for found in document.getElementsByTagNameNS(XQUERYX, local)):
            name.appendChild(document.createTextNode(suffix))
        path.write_text(document.toxml(), encoding="utf-8", newline="")


def with_xsltproc(folder: Path, suffix: str) -> None:
    for path in folder.iterdir():
        subprocess.run(["xsltproc", "-o", path, "-", path], input=(STYLESHEET % suffix).encode(), check=True)


def with_saxon(folder: Path, suffix: str) -> None:
    processor = saxonche.PySaxonProcessor(license=False)
    stylesheet = processor.new_xslt30_processor().compile_stylesheet(stylesheet_text=STYLESHEET % suffix)
    for path in list(folder.iterdir()):
        try:
            stylesheet.transform_to_file(source_file=str(path), output_file=f"{path}.new")
            Path(f"{path}.new").replace(path)
        except saxonche.PySaxonApiError:
            # Its parser stops at 100 levels, and says so.
            Path(f"{path}.new").unlink(missing_ok=True)
            path.unlink()


def with_basex(folder: Path, suffix: str) -> None:
    command = ["basex", f"-bfolder={folder}", f"-bsuffix={suffix}", BASEX]
    # BaseX opens its output before it reads its input.
    answers = Path(f"{folder}-new")
    answers.mkdir()
    subprocess.run(command, cwd=folder.parent, check=True, capture_output=True)
    shutil.rmtree(folder)
    answers.rename(folder)


# ElementTree drops every instruction, so that only the original can give the text back.
TOOLS: list[tuple[str, Tool, bool]] = [
    ("lxml", with_lxml, True),
    ("ElementTree", with_element_tree, False),
    ("minidom", with_minidom, True),
    ("xsltproc", with_xsltproc, True),
    ("Saxon", with_saxon, True),
    ("BaseX", with_basex, True),
]


def outcomes(xqx: Path, source: Path, edited: Path, flags: list[str | Path]) -> Counter[str]:
    result = edited.with_name("result")
    shutil.rmtree(result, ignore_errors=True)
    done = subprocess.run([xqx, "to-text", edited, "--out-dir", result, *flags], capture_output=True, text=True)
    warned = set(re.findall(r"warning\[XQX0012\].*\n *--> .*/(\d+)\.", done.stderr))
    found: Counter[str] = Counter()
    for path in sorted(source.iterdir()):
        text = (result / path.name).read_bytes() if (result / path.name).exists() else b""
        answer = next(edited.glob(f"{path.stem}.*"), None)
        if answer is None:
            found["refused by the tool"] += 1
            continue
        renames = answer.read_bytes().count(SUFFIX.encode())
        if text.replace(SUFFIX.encode(), b"") == path.read_bytes() and text.count(SUFFIX.encode()) == renames:
            found["exact"] += 1
        elif path.stem in warned:
            found["warned"] += 1
        else:
            found["damaged"] += 1
            print(f"    damaged: {path.resolve()}")
    return found


def main() -> int:
    xqx, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    total: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        source, lossless, edited = (Path(scratch, name) for name in ("source", "lossless", "edited"))
        source.mkdir()
        queries = (path for path in sorted(folder.rglob("*")) if re.fullmatch(r"\.(xq[lmy]?|xquery|sql)", path.suffix))
        for number, path in enumerate(queries):
            (source / f"{number}{path.suffix}").symlink_to(path)
        subprocess.run([xqx, "to-xml", "--lossless", "--sql", source, "--out-dir", lossless], capture_output=True)
        for path in list(source.iterdir()):
            if not any(lossless.glob(f"{path.stem}.*")):
                print(f"not read, and left out: {path.resolve()}")
                path.unlink()
        for name, tool, keeps_instructions in TOOLS:
            for edit, suffix in (("no edit", ""), ("rename", SUFFIX)):
                shutil.rmtree(edited, ignore_errors=True)
                tool(shutil.copytree(lossless, edited), suffix)
                ways: dict[str, list[str | Path]] = {"--original": ["--original", source]}
                for way, flags in (ways | {"alone": []} if keeps_instructions else ways).items():
                    found = outcomes(xqx, source, edited, flags)
                    print(f"{name:12} {edit:8} {way:11}", ", ".join(f"{n} {what}" for what, n in sorted(found.items())))
                    total += found
    print(f"{total['exact'] + total['warned']} passed, {total['damaged']} failed")
    return int(total["damaged"] > 0 or total["exact"] == 0)


if __name__ == "__main__":
    sys.exit(main())
