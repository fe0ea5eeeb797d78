//! SQL that went through a careless XML tool, laid over its original.

use pretty_assertions::assert_eq;
use xqx::{Diagnostic, Document, Options, Syntax};

const SCRIPT: &str = "-- totals\r
SELECT XMLQUERY( 'a  +1 (: first :)' PASSING d AS \"d\"), -- next\r
       XMLQUERY(E'\\x62 * 2')\r
  FROM XMLTABLE('r' PASSING d COLUMNS x INT PATH ' x',\r
                                      y INT PATH 'y ') t";

/// What a tool leaves that drops instructions, trims text and changes line ends.
fn careless(xml: &str) -> String {
    let tags = xml.split('<').filter(|tag| !tag.starts_with('?'));
    let trimmed = tags
        .filter_map(|tag| tag.split_once('>'))
        .map(|(tag, text)| format!("<{tag}>{}", text.replace("&#13;", "").trim()));
    trimmed.collect()
}

fn edited(sql: &str, edit: impl FnOnce(String) -> String) -> String {
    let original = Document::parse(sql, Syntax::Sql, &Options::new().lossless(true)).unwrap();
    original.edit(|xml| Ok::<_, Diagnostic>(edit(careless(&xml)))).unwrap().to_text().unwrap()
}

/// The first element of that name.
fn element<'x>(xml: &'x str, name: &str) -> &'x str {
    let end = format!("</sql:{name}>");
    &xml[xml.find(&format!("<sql:{name}")).unwrap()..xml.find(&end).unwrap() + end.len()]
}

#[test]
fn what_was_not_edited_comes_back() {
    assert_eq!(edited(SCRIPT, |xml| xml), SCRIPT);
    assert_eq!(edited(SCRIPT, |xml| xml.replace(">a<", ">b<")), SCRIPT.replace("'a ", "'b "));
    assert_eq!(edited(SCRIPT, |xml| xml.replace("FROM", "FROM u,")), SCRIPT.replace("FROM", "FROM u,"));
    let body = "DO $$\nBEGIN\n  PERFORM xpath( 'a', d );\nEND\n$$ LANGUAGE plpgsql;\n";
    assert_eq!(edited(body, |xml| xml), body);
}

#[test]
fn queries_keep_their_layout_when_calls_are_removed_moved_or_copied() {
    let sql = "SELECT XMLQUERY('a  +1' PASSING d), XMLQUERY('b+  2') FROM t\n";
    let without_first = |xml: &str| xml.replace(&format!("{}<sql:text>,</sql:text>", element(xml, "call")), "");
    assert_eq!(edited(sql, |xml| without_first(&xml)), "SELECT XMLQUERY('b+  2') FROM t\n");

    let moved = |xml: String| {
        let last = format!("<sql:text>,</sql:text>{}<sql:text>FROM", element(&xml, "call"));
        without_first(&xml).replace("<sql:text>FROM", &last)
    };
    assert_eq!(edited(sql, moved), "SELECT XMLQUERY('b+  2'), XMLQUERY('a  +1' PASSING d) FROM t\n");

    let copied = |xml: String| {
        xml.replace("<sql:text>FROM", &format!("<sql:text>,</sql:text>{}<sql:text>FROM", element(&xml, "call")))
    };
    assert_eq!(
        edited(sql, copied),
        "SELECT XMLQUERY('a  +1' PASSING d), XMLQUERY('b+  2'), XMLQUERY('a  +1' PASSING d) FROM t\n"
    );
}

#[test]
fn plain_xml_gets_its_bytes_back() {
    for sql in ["XQUERY 1\n-- one more\n+ 1;", "SELECT\nXMLQUERY('1' -- c\n'+2'),\r\n3", "XMLQUERY('1')"] {
        assert_eq!(edited(sql, |_| super::xml(sql, false)), sql);
    }
}

#[test]
fn a_quoted_name_that_was_trimmed_is_refused() {
    let sql = Document::parse("XMLTABLE('a' COLUMNS \" b\" INT)", Syntax::Sql, &Options::new().lossless(true)).unwrap();
    assert_eq!(sql.edit(|xml| Ok::<_, Diagnostic>(careless(&xml))).unwrap_err().code(), "XQX0013");
}

#[test]
fn new_sql_takes_the_line_ends_of_the_file_and_keeps_its_own_spaces() {
    let sql = "SELECT\r\n XMLQUERY('1')";
    let over = |from: &str, to: &str| edited(sql, |_| super::xml(sql, false).replacen(from, to, 1));
    assert_eq!(over("</sql:call>", "</sql:call><sql:text>\nFROM t</sql:text>"), format!("{sql}\r\nFROM t"));
    assert_eq!(over("<sql:text>\n</sql:text>", "<sql:text>;</sql:text>"), format!("{sql};"));
    let sql = "SELECT 0, XMLQUERY('1') FROM t\n";
    for new in ["2,", "0,  "] {
        assert_eq!(edited(sql, |_| super::xml(sql, true).replace("0, ", new)), sql.replace("0, ", new));
    }
}
