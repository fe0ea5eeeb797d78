"""Checks every XQuery 3.1 case of a QT3-style catalogue: `QT3_CATALOG=qt3tests/catalog.xml pytest test_qt3.py`."""

import os
from pathlib import Path
from xml.etree import ElementTree

import pytest

import xqx

CATALOG = Path(os.environ["QT3_CATALOG"])
NS = {"": "http://www.w3.org/2010/09/qt-fots-catalog"}
# xqx is asked to read XQuery 3.1, and has the characters of XML 1.0 Fifth Edition.
SUPPORTED = {"spec": {"XQ10+", "XQ30+", "XQ31+", "XQ31"}, "xml-version": {"1.0", "1.0:5+"}}


def applies(dependency):
    supported = SUPPORTED.get(dependency.get("type"))
    is_wanted = dependency.get("satisfied") != "false"
    return supported is None or is_wanted == bool(supported & set(dependency.get("value").split()))


def cases():
    for entry in ElementTree.parse(CATALOG).iterfind("test-set", NS):
        file = CATALOG.parent / entry.get("file")
        test_set = ElementTree.parse(file).getroot()
        for case in test_set.iterfind("test-case", NS):
            if all(map(applies, test_set.findall("dependency", NS) + case.findall("dependency", NS))):
                test = case.find("test", NS)
                query = (file.parent / test.get("file")).read_bytes() if "file" in test.attrib else test.text or ""
                yield pytest.param(query, case.find("result", NS), id=case.get("name"))


@pytest.mark.parametrize(("query", "result"), list(cases()))
def test_case(query, result):
    allowed = {error.get("code") for error in result.iterfind(".//error", NS)}
    errors = [found for found in xqx.check(query, lang="3.1", syntax="xquery") if found.severity == "error"]
    if errors:
        assert "*" in allowed or errors[0].code in allowed, errors[0].report
    else:
        assert result.find("error[@code='XPST0003']", NS) is None, "a syntax error was expected"
        xqx.assert_roundtrip(query, lang="3.1", syntax="xquery")
        xqx.assert_roundtrip(query, lang="3.1", syntax="xquery", lossless=True)
