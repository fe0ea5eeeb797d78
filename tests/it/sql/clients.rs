//! What an engine or its client does to a literal before the query in it is run.

use pretty_assertions::assert_eq;
use xqx::Dialect::{Db2, Oracle, PostgreSql, SqlServer};
use xqx::{Diagnostic, Dialect, Document, Options, Syntax};

use super::{strings_as, survives_as};

fn read(dialect: impl Into<Option<Dialect>>, sql: &str) -> Document {
    Document::parse(sql, Syntax::Sql, &Options::new().dialect(dialect.into())).unwrap()
}

fn reprinted(dialect: impl Into<Option<Dialect>>, sql: &str) -> String {
    xqx::to_text(&read(dialect, sql).to_xml().unwrap()).unwrap().trim_end().to_owned()
}

fn edited(dialect: Dialect, sql: &str, from: &str, to: &str) -> String {
    read(dialect, sql).edit(|xml| Ok::<_, Diagnostic>(xml.replace(from, to))).unwrap().to_text().unwrap()
}

#[test]
fn a_literal_without_n_gains_no_character_that_a_code_page_may_lack() {
    for sql in
        ["x.query('<a b=\"&#x4E2D;\">&#xE9;{ \"&#x1F600;\" }</a>')", "x.query('1 (: é :)')", "x.query(N'\"中\"')"]
    {
        assert_eq!(reprinted(SqlServer, sql).replace(['\n', ' '], ""), sql.replace(' ', ""));
    }
    assert_eq!(reprinted(SqlServer, "x.query('/é')"), "x.query(N'/é')");
    assert_eq!(edited(SqlServer, "x.query('é[a = \"é\"]')", ">a<", ">b<"), "x.query('é[b = \"é\"]')");
    assert_eq!(edited(SqlServer, "x.query('\"a\", \"é\"')", ">a<", ">中<"), "x.query('\"&#x4E2D;\", \"é\"')");
    assert_eq!(edited(SqlServer, "x.query('/a')", ">a<", ">中<"), "x.query(N'/中')");
    assert_eq!(reprinted(Db2, "XMLQUERY('\"&#x4E2D;\"')"), "XMLQUERY('\"中\"')");
}

#[test]
fn a_backslash_before_a_line_end_continues_a_literal_of_sql_server() {
    for (literal, value) in [("'\"a\\\nb\\c\"'", "ab\\c"), ("N'\"a\\\r\nb\"'", "ab"), ("'\"a\\\\\n\nb\"'", "a\\\nb")] {
        let sql = format!("SELECT x.query({literal});\n");
        assert_eq!(strings_as(Some(SqlServer), &sql), [value]);
        assert_eq!(strings_as(Some(SqlServer), &reprinted(SqlServer, &sql)), [value]);
        survives_as(Some(SqlServer), &sql);
    }
}

#[test]
fn sqlplus_reads_a_printed_query_to_its_end() {
    let prolog = "XMLQUERY('declare namespace a=\"b\"; declare variable $c:=1;(: d\n\ne :)$c')";
    for dialect in [None, Some(Oracle)] {
        let expected = "XMLQUERY('declare namespace a = \"b\"; declare variable $c := 1; (: d\ne :) $c')";
        assert_eq!(reprinted(dialect, prolog), expected);
    }
    assert!(reprinted(Db2, prolog).contains("\"b\";\n\ndeclare"));

    let prose = "XMLQUERY('\"a&#10;&#10;b;&#10;c&#10;/&#10;d -&#10;e&#10;.&#10;f\"')";
    let printed = reprinted(Oracle, prose);
    assert_eq!(printed, "XMLQUERY('\"a\n&#10;b;&#10;c\n/&#10;d -&#10;e\n.&#10;f\"')");
    assert_eq!(strings_as(Some(Oracle), &printed), strings_as(Some(Oracle), prose));
    // No reference can stand in a string constructor, but the prolog is still joined.
    let comment = reprinted(Oracle, "XMLQUERY('declare ordering ordered; ``[a\n\nb]``')");
    assert_eq!(comment, "XMLQUERY('declare ordering ordered; ``[a\n\nb]``')");
}

#[test]
fn an_edit_brings_no_line_that_stops_sqlplus_and_takes_none_away() {
    assert_eq!(edited(Oracle, "XMLQUERY('\n<a>b</a>')", ">b<", ">b\n\nc<"), "XMLQUERY('\n<a>b\n&#10;c</a>')");
    let spaced = "XMLQUERY('declare variable $a := 1;\n\n$a')";
    assert_eq!(edited(Oracle, spaced, ">a<", ">b<"), spaced.replace("$a", "$b"));
}

/// Statements, and whether a backslash escapes after them. `@` is the setting. A real server checks them too.
pub const SETTINGS: [(&str, bool); 27] = [
    ("SET @ = off;", true),
    ("SET SESSION\n@ TO 'f';", true),
    ("SET @ = no; SET @ = on;", false),
    ("SET @ = 0; RESET @;", false),
    ("SET @ = off; RESET ALL;", false),
    ("SET @ = off; RESET search_path;", true),
    ("SET @ = off; DISCARD ALL;", false),
    ("SET @ = off; SET @ TO DEFAULT;", false),
    ("SET @ = off;\n\\connect postgres\n", false),
    ("SET @ = off \\g\n", true),
    ("SET LOCAL @ = off;", false),
    ("BEGIN; SET LOCAL @ = off;", true),
    ("BEGIN; SET LOCAL @ = off; COMMIT;", false),
    ("START TRANSACTION; SET @ = off; SET LOCAL @ = on; END;", true),
    ("BEGIN; SET @ = off; ROLLBACK;", false),
    ("SET @ = off; BEGIN; RESET @; BEGIN; ABORT;", true),
    ("BEGIN; COMMIT AND CHAIN; SET LOCAL @ = off;", true),
    ("BEGIN; COMMIT AND NO CHAIN; SET LOCAL @ = off;", false),
    ("BEGIN; SET @ = off; SAVEPOINT a; RESET @; SAVEPOINT b; ROLLBACK\nTO SAVEPOINT a;", true),
    ("BEGIN; SAVEPOINT a; SET @ = off; SAVEPOINT b; RESET @; ROLLBACK WORK TO b;", true),
    ("SELECT pg_catalog.set_config('@', 'off', false);", true),
    ("SELECT set_config('@', 'off', true);", false),
    ("BEGIN; SELECT set_config('@', 'off', true);", true),
    ("BEGIN; SET LOCAL @ = off; DO $$ BEGIN PERFORM xpath('1', '<a/>'); END; $$;", true),
    ("\\copy (SELECT 1) TO stdout\nSET @ = off;", true),
    ("SET search_path = off;", false),
    ("BEGIN; SET @ = off; SET search_path TO public;", true),
];

/// A script that ends by selecting a string, which is `A` only if a backslash escapes.
pub fn after_settings(statements: &str) -> String {
    let probe = r#"SELECT v FROM XMLTABLE('/a' PASSING '<a/>' COLUMNS v text PATH '"\101"');"#;
    format!("{}\n{probe}\n", statements.replace('@', "standard_conforming_strings"))
}

#[test]
fn the_setting_for_backslashes_lasts_as_long_as_on_the_server() {
    for (statements, escapes) in SETTINGS {
        for dialect in [None, Some(PostgreSql)] {
            let value = strings_as(dialect, &after_settings(statements)).pop().unwrap();
            assert_eq!(value, if escapes { "A" } else { r"\101" }, "{statements}");
        }
    }
}
