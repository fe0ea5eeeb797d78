import os
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import lxml.etree
import pytest

import xqx

NS = xqx.NAMESPACES
QUERY = """\
(: Grün :)
declare function local:old( $a ) { $a  ||  " " || '&#13;' };  (: keep :)

local:old( 0x10 )
"""


@pytest.fixture(params=[lxml.etree, ElementTree], ids=["lxml", "ElementTree"])
def etree(request):
    return request.param


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "q.xq"
    path.write_bytes(QUERY.encode())
    return path


def rename(root):
    for name in root.iterfind(".//xqx:functionName", NS):
        name.text = "new"


def test_only_the_change_is_written(file, etree):
    with xqx.edit(file, etree=etree) as root:
        rename(root)
    assert file.read_bytes() == QUERY.replace("old", "new").encode()
    assert list(file.parent.iterdir()) == [file]


def test_lxml_is_preferred_but_not_needed(file, monkeypatch):
    with xqx.edit(str(file)) as root:
        assert root.xpath("count(//xqx:functionName)", namespaces=NS) == 2
    monkeypatch.setitem(sys.modules, "lxml", None)
    with xqx.edit(file) as root:
        assert isinstance(root, ElementTree.Element)


def test_no_change_leaves_the_file_itself(file, etree):
    before = file.stat()
    with xqx.edit(file, etree=etree):
        pass
    assert (file.stat().st_ino, file.stat().st_mtime_ns) == (before.st_ino, before.st_mtime_ns)


def test_nothing_is_written_after_an_exception(file):
    with pytest.raises(KeyError), xqx.edit(file) as root:
        rename(root)
        raise KeyError
    assert file.read_bytes() == QUERY.encode()


def test_invalid_xqueryx_is_refused(file, etree):
    with pytest.raises(xqx.Error, match=r"edited XML of .*q\.xq") as caught, xqx.edit(file, etree=etree) as root:
        root.find(".//xqx:functionName", NS).tag = "nonsense"
    assert caught.value.code == "XQX0002"
    assert file.read_bytes() == QUERY.encode()


def test_an_error_in_the_file_is_raised_before_the_block(file):
    file.write_text("1 +")
    with pytest.raises(xqx.Error, match=r"q\.xq:1:4"), xqx.edit(file):
        pytest.fail("the block ran")


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16"])
def test_the_encoding_and_line_ends_are_kept(file, etree, encoding):
    query = f'xquery version "4.0" encoding "{"UTF-16" if encoding == "utf-16" else "ISO-8859-1"}";\n{QUERY}'
    query = query.replace("\n", "\r\n")
    file.write_bytes(query.encode(encoding))
    with xqx.edit(file, etree=etree) as root:
        rename(root)
    assert file.read_bytes() == query.replace("old", "new").encode(encoding)


def test_a_trimmed_value_is_refused_unless_allowed(file):
    def trim(**options):
        with xqx.edit(file, **options) as root:
            root.find(".//xqx:value", NS).text = "a"

    file.write_text('" a "')
    with pytest.raises(xqx.Error, match="XQX0013"):
        trim()
    assert file.read_text() == '" a "'
    with pytest.warns(xqx.QueryWarning, match="XQX0012") as caught:
        trim(allow_trimmed=True)
    assert (file.read_text(), caught[0].filename) == ('"a"', __file__)


def test_sql_is_known_by_its_extension(tmp_path, etree):
    file = tmp_path / "report.sql"
    file.write_text("-- note\nselect xmlquery('old( 1 )') from t;\n")
    with xqx.edit(file, etree=etree) as root:
        rename(root)
    assert file.read_text() == "-- note\nselect xmlquery('new( 1 )') from t;\n"


def test_settings_apply_and_keywords_win(file):
    (file.parent / "xqx.toml").write_text('lang = "3.1"\n')
    with pytest.raises(xqx.Error, match=r"needs XQuery 4\.0"), xqx.edit(file):
        pass
    with xqx.edit(file, lang="4.0") as root:
        rename(root)
    assert "local:new" in file.read_text("utf-8")


def test_a_bad_settings_file_is_reported(file):
    (file.parent / "xqx.toml").write_text("\nwidht = 80\n")
    with pytest.raises(xqx.Error, match=r"xqx\.toml:2:1"), xqx.edit(file):
        pass


def test_a_file_that_changed_meanwhile_is_left(file):
    with pytest.raises(OSError, match="changed while"), xqx.edit(file) as root:
        rename(root)
        file.write_text("2")
    assert file.read_text() == "2"


def test_a_link_and_the_mode_are_kept_even_if_the_folder_changes(file, monkeypatch):
    file.chmod(0o640)
    monkeypatch.chdir(file.parent)
    os.symlink("q.xq", "link.xq")
    with xqx.edit("link.xq") as root:
        rename(root)
        os.chdir("..")
    assert (file.parent / "link.xq").is_symlink()
    assert ("local:new" in file.read_text("utf-8"), file.stat().st_mode & 0o777) == (True, 0o640)


def test_a_long_chain_is_within_reach(file, etree):
    file.write_text("old()" + " + 1" * 200)
    with xqx.edit(file, etree=etree) as root:
        rename(root)
    assert file.read_text() == "new()" + " + 1" * 200


def test_the_namespaces_are_those_that_xqx_writes():
    corpus = Path(__file__).parents[3] / "corpus"
    written = {
        found
        for path in corpus.rglob("*.xqx")
        for found in re.findall(r'xmlns:(xqx\w*)="(.*?)"', path.read_text("utf-8"))
    }
    assert len(written) >= 5
    assert written <= set(NS.items())
