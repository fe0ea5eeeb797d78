//! SQL that looks like something else, where a wrong reading would hide a query, change one or refuse the script.

use pretty_assertions::assert_eq;
use xqx::Dialect::{self, Db2, Oracle, PostgreSql, SqlServer};

use super::engines::finds_as;
use super::{report, report_as, strings, xml};

fn codes(dialect: impl Into<Option<Dialect>>, sql: &str) -> Vec<String> {
    report_as(dialect.into(), sql).iter().map(|fault| fault.split(' ').nth(1).unwrap().to_owned()).collect()
}

#[test]
fn what_only_looks_like_a_command_a_quote_or_a_clause_hides_no_query() {
    for (dialect, count, sql) in [
        (Oracle, 1, "BEGIN NULL;\nhost := XMLQUERY('1'); END;"),
        (Oracle, 1, "DECLARE a INT;\nspool CLOB := XMLQUERY('1'); BEGIN NULL; END;"),
        (Oracle, 1, "VARIABLE a\n!= XMLQUERY('1');"),
        (Oracle, 2, "SELECT 1;\nrem(XMLQUERY('1'));\nxquery := XMLQUERY('2');"),
        (Oracle, 1, "SELECT a xquery , XMLQUERY('1') FROM t;"),
        (PostgreSql, 1, "SELECT $1$, xpath('1', d), $1$;"),
        (PostgreSql, 1, "SELECT $a_b$ xpath('0', d) $a_b$, xpath('1', d);"),
        (PostgreSql, 1, "SELECT XMLEXISTS('1' PASSING ARRAY[a, b]);"),
        (PostgreSql, 1, "SELECT XMLEXISTS('1' PASSING t.columns);"),
        (PostgreSql, 1, "SELECT pg_catalog.xmlexists('1', d), xpath(), xpath('<a>0</a>', '0');"),
        (PostgreSql, 1, "DO LANGUAGE plpgsql $$ BEGIN PERFORM xpath('1', d); END $$;"),
        (PostgreSql, 1, "CREATE FUNCTION f(language text) RETURNS xml[] AS $$ SELECT xpath('1', d) $$;"),
        (Oracle, 0, "SELECT xpath('0', d);"),
        (Oracle, 1, "SELECT a\nxquery FROM t WHERE b = XMLQUERY('1');"),
        (Oracle, 1, "SELECT a xquery (b), XMLQUERY('1');"),
        (Oracle, 1, "xquery.run(XMLQUERY('1'));"),
        (Oracle, 1, "SELECT xquery 'a', XMLQUERY('1');"),
        (Db2, 1, "SELECT e'c:\\', XMLQUERY('1'), q'[', 'a';"),
        (Oracle, 1, "SELECT a `, XMLQUERY('1');"),
        (Oracle, 1, "! echo \"a\nSELECT XMLQUERY('1') FROM t"),
        (Db2, 1, "ECHO \"a\nVALUES XMLQUERY('1')"),
        (Db2, 1, "XQUERY a /\nb[1];"),
        (Db2, 1, "XQUERY <a>it's\n{1}</a>"),
        (PostgreSql, 1, "\\echo 'a\\' \\\\' xpath('0', d)\n\\echo a\\b xpath('0', d)\nSELECT xpath('1', d);"),
        (PostgreSql, 0, "COPY t FROM stdin;\nO'Brien\textract(a), f(b)\n"),
        (SqlServer, 0, "CREATE FUNCTION app.value(@a int) RETURNS int"),
        (Db2, 1, "XQUERY <a>&#65;\n{1}</a>;"),
        (Db2, 2, "XQUERY <!-- it's -->, 1;\nXQUERY <?p it's; ?>, 2;"),
        (Db2, 1, "XQUERY a\n/b[1];"),
        (Db2, 2, "XQUERY declare/1; XQUERY<a>{2}</a>;"),
        (Db2, 0, "SELECT a FROM t JOIN u USING xmlpattern;"),
    ] {
        finds_as(Some(dialect), count, sql);
    }
}

#[test]
fn a_query_that_is_not_checked_gets_a_warning() {
    for (dialect, sql) in [
        (Oracle, "XMLQUERY('a[&1]')"),
        (Oracle, "XMLQUERY('a[&&b]')"),
        (Oracle, "ACCEPT b_c\nSELECT XMLQUERY('a[&b_c]');"),
        (Oracle, "SELECT d.extract(path).getStringVal();"),
        (Oracle, "XMLQUERY('a' 'b')"),
        (Oracle, "XMLQUERY(('a' || 'b'))"),
        (PostgreSql, "SELECT * FROM XMLTABLE('a' COLUMNS b int PATH '' || c);"),
        (PostgreSql, "DO $$ BEGIN EXECUTE $a$ SELECT xpath('0', $a$ || d; END $$;"),
        (SqlServer, "SELECT x.query(@path)"),
        (SqlServer, "SET @sql += 'SELECT x.query(''a'')'"),
        (SqlServer, "SET @sql = 'SELECT x.query(''a'')'"),
        (SqlServer, "EXEC ('SELECT x.exist(''a'')')"),
    ] {
        assert_eq!(codes(dialect, sql), ["XQX0009"], "{sql}");
    }
    assert_eq!(codes(SqlServer, "SET @sql = 'SELECT x.other(''a'')'"), [""; 0]);
    for sql in [
        "SET @sql = 'SELECT x.query(''a'')'",
        "v := 'SELECT other(''a'')';",
        "SELECT a FROM t WHERE b = 'XMLQUERY(''a'')';",
        "SELECT x.query(@path);",
        "DECLARE a VARCHAR2(9) := p.query('a'); b XMLTYPE := xpath(c);",
    ] {
        assert_eq!([codes(None, sql), codes(Oracle, sql)].concat(), [""; 0], "{sql}");
    }
    // These are faults of the query, and no variables of the client.
    assert_eq!(codes(SqlServer, "x.query('$(a b)') + x.query('$()')"), ["XPST0003"; 2]);
    assert_eq!(codes(Oracle, "SET DEFINE off\nSELECT XMLQUERY('a[&off]');"), ["XPST0003"]);
}

#[test]
fn only_the_setting_itself_changes_what_a_backslash_means() {
    for statements in [
        "SELECT set_config('other', 'off', false);",
        "BEGIN; SET standard_conforming_strings = o; SET standard_conforming_strings = '';",
        "SAVEPOINT a; SET LOCAL standard_conforming_strings = off;",
        "BEGIN; SET LOCAL standard_conforming_strings = off; PREPARE TRANSACTION 'a';",
    ] {
        assert_eq!(strings(&format!("{statements} SELECT xpath('\"a\\tb\"', d);")), [r"a\tb"], "{statements}");
    }
}

#[test]
fn a_digit_or_a_space_cannot_be_the_escape_character() {
    for escape in ['a', ' '] {
        assert!(report(&format!("XMLQUERY(U&'1' UESCAPE '{escape}')"))[0].contains("cannot be the escape character"));
    }
}

#[test]
fn an_edit_of_the_xml_cannot_change_the_sql_around_it() {
    let edited = |sql, from, to| xqx::to_text(&xml(sql, true).replace(from, to));
    assert_eq!(edited("XMLQUERY('1' PASSING a AS n)", ">n<", ">m, 2<").unwrap(), "XMLQUERY('1' PASSING a AS \"m, 2\")");
    assert_eq!(edited("XMLQUERY('1' PASSING a AS n)", ">n<", ">m_2<").unwrap(), "XMLQUERY('1' PASSING a AS m_2)");
    assert_eq!(edited("SELECT '--', XMLQUERY('1')", ">1<", ">2<").unwrap(), "SELECT '--', XMLQUERY('2')");
    // The spelling of a literal is used only if it is one literal.
    assert_eq!(edited("XMLQUERY(E'\\061')", "061'", "061', 2").unwrap(), "XMLQUERY(E'1')");
    assert_eq!(edited("XQUERY <a>b</a>;", ">b<", ">b\n-- c<").unwrap_err().code(), "XQX0004");
    for (from, to) in [("sql:query", "query"), ("sql:text", "text"), ("sql:character", "character")] {
        assert_eq!(edited("\x0C XMLQUERY('1')", from, to).unwrap_err().code(), "XQX0002", "{to}");
    }
}
