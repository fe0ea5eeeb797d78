//! Which engine a script is taken for when none is named.

use pretty_assertions::assert_eq;
use xqx::{Document, Options, Syntax};

use super::engines::finds_as;
use super::{report, strings};

/// A comment that is never closed makes xqx say how it read the script.
fn engine(sql: &str) -> String {
    let error = Document::parse(format!("{sql}\n/* open"), Syntax::Sql, &Options::new()).unwrap_err();
    error
        .help()
        .unwrap()
        .split_once("read in the dialect `")
        .map_or("none", |(_, rest)| rest.split('`').next().unwrap())
        .to_owned()
}

#[track_caller]
fn assert_all(expected: &str, scripts: &[&str]) {
    for sql in scripts {
        assert_eq!(engine(sql), expected, "{sql}");
    }
}

#[test]
fn each_engine_is_known_by_what_only_it_has() {
    assert_all(
        "oracle",
        &[
            "SELECT 1 FROM dual;",
            "CREATE PACKAGE BODY p",
            "SET SERVEROUTPUT ON",
            "DEFINE a = 1",
            "CALL log($$plsql_unit);",
            "SELECT q'[a]';",
            "SELECT nq'[a]';",
            "SELECT 1\n/",
        ],
    );
    assert_all(
        "postgresql",
        &[
            "CREATE TABLE t (a jsonb);",
            "SELECT xpath(a, b);",
            "SELECT ARRAY[1];",
            "SELECT a::text;",
            "SELECT E'a';",
            "SELECT $a$b$a$;",
            "SELECT $$a$$AS b;",
            "\\timing",
        ],
    );
    assert_all(
        "db2",
        &[
            "SELECT 1 FROM syscat.tables;",
            "CREATE FUNCTION f() RETURNS INT NO EXTERNAL ACTION RETURN 1;",
            "SELECT a FROM t WITH UR;",
            "CONNECT RESET;",
            "VALUES f('db2-fn:xmlcolumn');",
            "VALUES 1@",
            "--#SET TERMINATOR ;",
            "ECHO done;",
        ],
    );
    assert_all(
        "sqlserver",
        &[
            "SET NOCOUNT ON;",
            "DECLARE @a int;",
            "SELECT x.value('a', 'int');",
            "SELECT x.exist('a');",
            "SELECT a FROM #t;",
            "SELECT [a];",
            "SELECT [é];",
            "SELECT 1\nGO 2",
        ],
    );
    assert_all(
        "mysql",
        &[
            "CREATE TABLE t (a INT AUTO_INCREMENT);",
            "SELECT `a`;",
            "# A note",
            "/*!40101 SET a = 1 */;",
            "DELIMITER //",
        ],
    );
}

#[test]
fn the_same_words_in_other_places_are_no_signs() {
    assert_all(
        "none",
        &[
            "SELECT package, define, xpath, array, external, connect FROM t;",
            "WITH ur AS (VALUES 1), a AS (VALUES 2) SELECT 1;",
            "DECLARE a INT;",
            "SELECT $$a;",
            "SELECT value, p.value('a'), p.value('a', b), p.value(a, 'b'), p.query('a'), p.exist('a', 1), exist('a');",
            "SELECT a[i], f()[i], [1];",
            "SELECT 1\n/ 2;",
            "SELECT a\ngo FROM t;",
            "SELECT a,\ndelimiter FROM t;",
            "SELECT 1 /\n2;",
            "ECHO done",
            "VALUES 1!",
        ],
    );
}

#[test]
fn a_sure_sign_outweighs_two_that_other_engines_have_too() {
    assert_all("oracle", &["SELECT a::text FROM dual, dual;", "SELECT ARRAY[1], ARRAY[2], CAST(a AS VARCHAR2(9));"]);
    assert_all("postgresql", &["SELECT 'a'::text FROM dual, dual;"]);
}

#[test]
fn a_reading_that_takes_a_string_or_a_comment_for_code_loses() {
    // To the others, each of these has two strings that are not where they belong.
    assert_all("mysql", &[r"SELECT 'it\'s';", r"SELECT 'a\' , b\' ';", "SELECT 1, # it is\n2;"]);
    assert_all("oracle", &["/* a /* b */ SELECT '*/x', 'y';"]);
    // Here it is MySQL that goes astray.
    assert_all("none", &[r"SELECT 'c:\', 'd';", "SELECT obj# FROM t;", "SELECT a # b;", "SELECT X'1', DATE'2';"]);
    // One word of Oracle's does not make up for the backslash and the broken string of that reading.
    assert_all("mysql", &[r"SELECT 'a\'s \n', xmltype;"]);
    assert_all("postgresql", &["SELECT ARRAY [a];", "CREATE FUNCTION f(a varchar2) AS $$ b $$;"]);
    assert_all("mysql", &["DELIMITER $$\nSELECT 1 $$", "SELECT 'a\\'\"\n', \"b\\\"'\";"]);
    assert_all("postgresql", &["/* a /* b */ FROM dual */ SELECT ARRAY[1];"]);
}

#[test]
fn a_sure_sign_decides_the_language_of_the_queries() {
    let call = "SELECT XMLEXISTS('\"&lt;\"' PASSING d), XMLQUERY('\"&lt;\"')";
    assert_eq!(strings(&format!("{call}, NULL::jsonb;")), ["&lt;", "<"]);
    assert_eq!(strings(&format!("{call}, $$a$$;")), ["&lt;", "<"]);
    for unsure in ["ARRAY[1]", "jsonb, varchar2"] {
        assert_eq!(strings(&format!("{call}, {unsure};")), ["<", "<"], "{unsure}");
    }
}

#[test]
fn only_a_likely_reading_gets_a_warning_for_its_other_queries() {
    let nested = "/* a /* b */ SELECT XMLQUERY('1'); -- */\n";
    let warnings = |signs: &str| report(&format!("{nested}SELECT {signs};")).len();
    assert_eq!(warnings("ARRAY[1]"), 1);
    assert_eq!(warnings("jsonb"), 0);
    assert_eq!(warnings("jsonb, bytea, varchar2"), 1);
    assert_eq!(warnings("jsonb, bytea, plpgsql, varchar2"), 0);
    // A column's path counts as a query, and another string does not.
    assert_eq!(report("SELECT * FROM XMLTABLE('1' COLUMNS a INT /* /* */ PATH '2' -- */\n);").len(), 1);
    finds_as(None, 1, "SELECT XMLQUERY('1') /* /* */ , path, 'a' -- */\n;");
}
