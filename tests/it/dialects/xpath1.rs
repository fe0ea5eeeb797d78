//! XPath 1.0, with PostgreSQL's dialect and in SQL without one.

use pretty_assertions::assert_eq;
use xqx::{Dialect, Document, Options, Syntax};

use super::{assert_reprints, error, with};
use crate::common::{query, shape, text_of};

#[test]
fn it_has_its_own_precedence_and_literals() {
    let cases = [
        ("a = b < c = d", "(a = (b < c)) = d"),
        ("-a | b * --c", "-(a | b) * --c"),
        ("(-a) | b", ""),
        ("7mod 2 or / < 5", "7 mod 2 or (/) < 5"),
        (r#"concat("R&D &lt;", '"', "(: $ :)")"#, ""),
        ("a/namespace::p[1]/parent::node()[1]/./..", ""),
        ("processing-instruction('p')", r#"processing-instruction("p")"#),
    ];
    assert_reprints(Dialect::PostgreSql, &cases);
    let document = query("'&lt;\r\n\u{A0}'", &with(Dialect::PostgreSql)).unwrap();
    assert_eq!(shape(&document), format!("{:?}", "&lt;\r\n\u{A0}"));
    assert_eq!(xqx::to_text(&document.to_xml().unwrap()).unwrap(), "\"&lt;\r\n\u{A0}\"\n");
}

#[test]
fn what_it_cannot_say_is_refused_in_both_directions() {
    let options = with(Dialect::PostgreSql);
    let trees =
        ["(1, 2)", "a/f()", ".[1]", "*:a", "a eq b", "+1", "<a/>", "a cast as b", "element()", "1 (: c :)", "'\"'''"];
    for text in trees {
        assert!(error(text, &options).contains("XPath 1.0 does not have"), "{text}");
        assert!(text_of(&xqx::to_xml(text).unwrap(), &options).unwrap_err().message().contains("XPath 1.0"), "{text}");
    }
    for text in ["a union b", "..[1]", "processing-instruction(p)", "$ a", "0x1", "a | -b", "a/(namespace::b)"] {
        assert!(error(text, &options).contains("XPath 1.0 does not have"), "{text}");
    }
}

#[test]
fn the_target_in_a_node_test_is_not_trimmed() {
    let error = error("processing-instruction(' p')", &with(Dialect::PostgreSql));
    assert!(error.contains("` p` cannot be the target"), "{error}");
}

#[test]
fn in_sql_a_query_that_is_legal_in_both_languages_keeps_both_meanings() {
    let queries = [
        r#"a[. = "1 &lt; 2" or . = "1 < 2" or . = "&#65;&amp;(:"]"#,
        "concat(\"\u{A0}\t\", \"\n\")",
        r#"b/parent::node()[@k]/processing-instruction(" p")"#,
        "(-a) | b or -a | b",
    ];
    for text in queries {
        let sql = format!("SELECT XMLEXISTS('{text}' PASSING d) FROM t;\n");
        for lossless in [false, true] {
            let xml = Document::parse(sql.as_str(), Syntax::Sql, &Options::new().lossless(lossless))
                .unwrap()
                .to_xml()
                .unwrap();
            let unbroken = |sql: &str| sql.replace("\n  ", "").replace("\n)", ")").replace(", ", ",");
            assert_eq!(unbroken(&xqx::to_text(&xml).unwrap()), unbroken(&sql));
        }
    }
}

#[test]
fn a_kept_spelling_does_not_outlive_an_edit_of_its_value() {
    let sql = r#"SELECT XMLQUERY('"1 &lt; 2"') FROM t;"#;
    let xml = Document::parse(sql, Syntax::Sql, &Options::new()).unwrap().to_xml().unwrap();
    let edited = xml.replace("<xqx:value>1 &lt; 2<", "<xqx:value>3<");
    assert_eq!(xqx::to_text(&edited).unwrap(), "SELECT XMLQUERY('\"3\"') FROM t;\n");
}
