//! Escapes, and the quotes around edited queries.

use pretty_assertions::assert_eq;
use xqx::{Dialect, Document, Options, Syntax};

use super::{report, strings, strings_as, survives_as, xml};

/// Literals of a query that is one string, and the string. The test on a real PostgreSQL checks them too.
pub const ESCAPED: [(&str, &str); 9] = [
    (r#"E'"\303\251\xC3\xa9"'"#, "éé"),
    (r#"E'"\uD83D\uDE00\U0001F600\u00e9"'"#, "😀😀é"),
    (r#"E'"\t\\\'\q\xg\1011"'"#, "\t\\'qxgA1"),
    ("E'\"\\303' -- goes on\n'\\251\"'", "é"),
    (r#"U&'"\00e9\+01F600\D83D\DE00\\"'"#, "é😀😀\\"),
    (r#"U&'"!0061!!\"' UESCAPE '!'"#, "a!\\"),
    ("u&'\"*0061'\n'*0062\"'\nuescape'*'", "ab"),
    (r#"'"\n"'"#, "\\n"),
    (r#"$a$"\n'$$"$a$"#, "\\n'$$"),
];

#[test]
fn escapes_are_decoded_as_the_server_does() {
    for (literal, value) in ESCAPED {
        let sql = format!("SELECT XMLEXISTS({literal} PASSING d);\n");
        assert_eq!(strings(&sql), [value], "{literal}");
        survives_as(None, &sql);
    }
}

#[test]
fn escapes_that_the_server_refuses_are_errors() {
    let cases = [
        (r"E'a\303b'", "1:13 XQX0008 these escaped bytes are not UTF-8"),
        (r"E'a\uD83Db'", "1:13 XQX0008 this escape is half of a surrogate pair, and the other half is missing"),
        (r"U&'\DE00'", "1:13 XQX0008 this escape is half of a surrogate pair, and the other half is missing"),
        (r"E'a\u12'", "1:13 XQX0008 this Unicode escape has too few hexadecimal digits"),
        (r"U&'\+110000'", "1:13 XQX0008 this escape names no Unicode character"),
        (r"U&'a' UESCAPE '+'", "1:25 XQX0008 this cannot be the escape character"),
    ];
    for (literal, expected) in cases {
        assert_eq!(report(&format!("XMLQUERY({literal})")), [expected]);
    }
}

#[test]
fn plain_quotes_keep_the_meaning_that_a_backslash_has_in_their_script() {
    let off = "SET standard_conforming_strings TO off; SELECT XMLEXISTS('\"a\\\\\"' PASSING d);\n";
    for (dialect, sql) in [(None, off), (Some(Dialect::MySql), "SELECT XMLQUERY('\"a\\\\\"');\n")] {
        assert_eq!(strings_as(dialect, sql), ["a\\"]);
        let xml = Document::parse(sql, Syntax::Sql, &Options::new().dialect(dialect)).unwrap().to_xml().unwrap();
        assert_eq!(xqx::to_text(&xml).unwrap(), sql);
    }
    // A literal without a backslash says nothing of them, but an edit may bring one.
    let sql = Document::parse("XMLQUERY('\"a\"')", Syntax::Sql, &Options::new().dialect(Dialect::MySql)).unwrap();
    let edited = sql.to_xml().unwrap().replace(">a<", r">\n<");
    assert_eq!(strings_as(Some(Dialect::MySql), &xqx::to_text(&edited).unwrap()), [r"\n"]);
}

#[test]
fn a_body_gets_another_delimiter_when_an_edit_puts_its_own_inside_it() {
    let sql = "DO $$ BEGIN EXECUTE $q$ SELECT xpath($a$\"x\"$a$, d) $q$; END $$;";
    for value in ["$$", "$q$", r"$$ $q$ $a$ \"] {
        let edited = xqx::to_text(&xml(sql, true).replace(">x<", &format!(">{value}<"))).unwrap();
        assert_eq!(strings(&edited), [value], "{edited}");
        assert_eq!(report(&edited), [""; 0]);
    }
}

#[test]
fn sql_comments_between_the_parts_of_a_literal_outlast_an_edit() {
    let edited = xml("XMLQUERY('1' -- first\n'+ 2')", true).replace(">2<", ">3<");
    assert_eq!(xqx::to_text(&edited).unwrap(), "XMLQUERY(\n-- first\n'1+ 3')");
}

#[test]
fn line_ends_come_back_after_a_tool_that_changes_them() {
    let sql = "SELECT\r\n  XMLQUERY('1')\r\nFROM t;\r\n";
    assert_eq!(xqx::to_text(&xml(sql, true).replace("&#13;", "\r")).unwrap(), sql);
    let with_data = "SELECT 1,\n'a\rb', XMLQUERY('1');\n";
    assert_eq!(xqx::to_text(&xml(with_data, false)).unwrap(), with_data);
}

#[test]
fn a_rename_leaves_the_sql_comments_of_a_statement_on_their_lines() {
    let sql = "XQUERY for $old in db2-fn:xmlcolumn('T.C')\n  -- why\n  return $old;\n";
    let document = xqx::Document::parse(sql, xqx::Syntax::Sql, &xqx::Options::new()).unwrap();
    let edited = document.edit(|xml| Ok::<_, xqx::Diagnostic>(xml.replace(">old<", ">new<"))).unwrap();
    assert_eq!(edited.to_text().unwrap(), sql.replace("$old", "$new"));
}

#[test]
fn quotes_that_cannot_hold_an_edited_query_give_way_to_others_of_the_same_engine() {
    for (literal, value, expected) in [
        (r#"q'["a"]'"#, r"]'\", r#"'"]''\"'"#),
        (r#"nq'["a"]'"#, "]'", r#"n'"]''"'"#),
        (r#"$$"a"$$"#, "$$'", r#"'"$$''"'"#),
        (r#"$$"a"$$"#, r"$$\", r#"$q$"$$\"$q$"#),
    ] {
        let edited = xml(&format!("XMLQUERY({literal})"), true).replace(">a<", &format!(">{value}<"));
        assert_eq!(xqx::to_text(&edited).unwrap(), format!("XMLQUERY({expected})"));
    }
}
