"""The command, the recipe and the manual, as a user of the installed wheel meets them."""

import doctest
import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import xqx

ROOT = Path(__file__).parents[3]
COMMAND = Path(sys.executable).with_name("xqx")


def run(*arguments, stdin=""):
    return subprocess.run(arguments, input=stdin, capture_output=True, text=True, check=False)


@pytest.mark.parametrize("command", [[COMMAND], [sys.executable, "-m", "xqx"]], ids=["script", "module"])
def test_the_wheel_installs_the_command(command):
    assert run(*command, "fmt", stdin="1+2").stdout == "1 + 2\n"
    assert run(*command, "--version").stdout == f"xqx {xqx.__version__}\n"
    assert run(*command, "check", stdin="1 +").returncode == 1
    assert run(*command, "--no-such-flag").returncode == 2


def test_the_wheel_is_typed_and_serves_every_python():
    distribution = importlib.metadata.distribution("xqx-xquery")
    assert "-abi3-" in distribution.read_text("WHEEL")
    assert {"xqx/py.typed", "xqx/_native.pyi"} <= set(map(str, distribution.files))


def test_the_qt3_recipe_tells_good_cases_from_bad(tmp_path):
    cases = {
        "legal": "<test>1 + 2</test><result><assert-eq>3</assert-eq></result>",
        "in-a-file": '<test file="q.xq"/><result><assert-true/></result>',
        "illegal": '<test>1 +</test><result><error code="XPST0003"/></result>',
        "xpath-only": '<dependency type="spec" value="XP20"/><test>!</test><result><assert-true/></result>',
        "wrongly-refused": "<test>1 +</test><result><assert-true/></result>",
        "wrongly-accepted": '<test>1</test><result><error code="XPST0003"/></result>',
    }
    namespace = 'xmlns="http://www.w3.org/2010/09/qt-fots-catalog"'
    body = "".join(f'<test-case name="{name}">{case}</test-case>' for name, case in cases.items())
    (tmp_path / "catalog.xml").write_text(f'<catalog {namespace}><test-set file="set.xml"/></catalog>')
    (tmp_path / "set.xml").write_text(f"<test-set {namespace}>{body}</test-set>")
    (tmp_path / "q.xq").write_text("true()")

    recipe = ROOT / "bindings/python/examples/test_qt3.py"
    report = subprocess.run(
        [sys.executable, "-m", "pytest", "-v", "--color=no", "-p", "no:cacheprovider", recipe],
        env={**os.environ, "QT3_CATALOG": str(tmp_path / "catalog.xml")},
        capture_output=True,
        text=True,
        check=False,
    ).stdout
    assert dict(re.findall(r"test_case\[(.*?)\] (PASSED|FAILED)", report)) == {
        **dict.fromkeys(["legal", "in-a-file", "illegal"], "PASSED"),
        **dict.fromkeys(["wrongly-refused", "wrongly-accepted"], "FAILED"),
    }


def test_the_examples_in_the_manual_hold(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sessions = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, "python.md", None, None)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted > 0
    assert outcome.failed == 0
    assert doctest.testmod(xqx).failed == 0
