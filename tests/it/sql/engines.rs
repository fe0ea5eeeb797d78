//! Each engine's scripts. The queries that must be found are 1, 2, 3 and so on, and those that must not be are 0.

use pretty_assertions::assert_eq;
use xqx::Dialect::{self, Db2, MySql, Oracle, PostgreSql, SqlServer};
use xqx::{Document, Options, Syntax};

use super::{report, report_as, strings, strings_as, survives_as, xml};

#[track_caller]
pub fn finds_as(dialect: Option<Dialect>, count: usize, sql: &str) {
    for sql in [sql.to_owned(), sql.replace('\n', "\r\n")] {
        assert_eq!(report_as(dialect, &sql), [""; 0], "{dialect:?}: {sql}");
        let expected: Vec<_> = (1..=count).map(|number| number.to_string()).collect();
        let mut found = strings_as(dialect, &sql);
        found.retain(|value| value.parse::<u8>().is_ok());
        assert_eq!(found, expected, "{dialect:?}: {sql}");
        survives_as(dialect, &sql);
    }
}

/// Asserts that each script has that many queries and no warning, whether its engine is named or not.
#[track_caller]
pub fn finds(dialect: Dialect, scripts: &[(usize, &str)]) {
    for &(count, sql) in scripts {
        finds_as(Some(dialect), count, sql);
        finds_as(None, count, sql);
    }
}

#[test]
fn oracle() {
    finds(
        Oracle,
        &[
            (1, "BEGIN log($$PLSQL_UNIT); v := XMLQUERY('1' RETURNING CONTENT); log($$plsql_line); END;"),
            (1, "BEGIN $IF $$debug $THEN v := XMLQUERY('1'); $END $IF $$trace $THEN NULL; $END END;"),
            (1, "REM don't run XMLQUERY('0')\nSELECT XMLQUERY('1') FROM t;\nPROMPT that's all\n"),
            (1, "set echo on\nspool it's.log\n@setup\npro Loading \"data/*.xml\nSELECT XMLQUERY('1') FROM t\n/\nRem'"),
            (1, "CREATE TABLE t (type INT);\nREM SELECT XMLQUERY('0') FROM t;\nSELECT XMLQUERY('1') FROM t;"),
            (2, "SELECT a,\nprompt , XMLQUERY('1'),\nrem FROM t WHERE XMLEXISTS('2' PASSING d);"),
            (2, "DECLARE a INT;\nprompt CLOB := XMLQUERY('1');\nxquery CLOB;\nBEGIN NULL;\nrem := XMLQUERY('2'); END;"),
            (2, "/* loads data/*.xml */\nSELECT * FROM XMLTABLE('*/1' PASSING d COLUMNS a, b PATH '2', c);\n"),
            (1, "CREATE JAVA SOURCE NAMED \"A\" AS\n// isn't SQL\nclass A {}\n/\nSELECT XMLQUERY('1') FROM t;"),
            (1, "SELECT obj#, q'[it's]', 'c:\\', XMLQUERY('1'), 'd:\\' FROM t;"),
            (1, "CREATE OR REPLACE PACKAGE p AS a INT;\nhost CLOB := XMLQUERY('1'); END;\n/\nHOST it's done\n"),
            (1, "CREATE TABLE t (type INT, function INT);\nHOST it's done\nSELECT XMLQUERY('1') FROM t;"),
            (1, "SELECT XMLQUERY('1') FROM dual;\nCREATE JAVA SOURCE NAMED a AS\n// isn't SQL, nor XMLQUERY('0')"),
            (2, "xquery for $i in 1\nreturn $i\n/\nSELECT XMLQUERY('2') FROM t;"),
        ],
    );
}

#[test]
fn postgresql() {
    finds(
        PostgreSql,
        &[
            (1, "COPY t (a) FROM stdin;\nO'Brien\tXMLEXISTS('0')\n/*\n\\.\nSELECT XMLEXISTS('1' PASSING d);\n"),
            (1, "\\copy (SELECT xpath('1', d) FROM t) TO 'f'\n\\copy t from stdin\nO'Brien\n\\.\n"),
            (1, "SELECT xpath('1', d);\nCOPY t FROM STDIN WITH (FORMAT csv);\nO'Brien\n"),
            (1, "COPY missing FROM stdin;\nSELECT xpath('1', d);\n"),
            (2, "\\echo it's XMLEXISTS('0')\nSELECT xpath('1', d) \\gset\n\\x \\\\ SELECT xpath_exists('2', d);"),
            (
                3,
                "SELECT * FROM XMLTABLE(('1'::text) PASSING (d) COLUMNS a path PATH ('2'::text), b path, c text PATH CAST('3' AS text));",
            ),
            (
                3,
                "SELECT pg_catalog.xpath(text '1', d), \"xmlexists\"('2'::character varying, d), xpath(NULL, xpath('3', d));",
            ),
            (
                1,
                "CREATE FUNCTION f(d xml) RETURNS boolean AS $$ SELECT XMLEXISTS('1' PASSING d) -- last $$ LANGUAGE sql;",
            ),
            (2, "DO $a$ BEGIN PERFORM xpath($$1$$, d); EXECUTE $b$SELECT xpath('2', d)$b$; END $a$;"),
            (0, "CREATE FUNCTION f() RETURNS int LANGUAGE plpython3u AS $$ return tree.xpath('0') # it's $$;"),
            (
                0,
                "CREATE FUNCTION xpath(a text, b xml) RETURNS int RETURN 1; SELECT $$ xpath('0', d) $$, my.xpath('0');",
            ),
            (1, "\\echo 'a \\\\' xpath('0', d) \"b \\\\\" xpath('0', d) \\\\ SELECT xpath('1', d);"),
            (1, "\\echo 'it\\'s \\\\' xpath('0', d) \\x xpath('0', d) 'a\\b' \\\\SELECT xpath('1', d);"),
            (2, "\\timing\nSELECT xpath('1', d) \\; SELECT xpath('2', d);"),
            (1, "SELECT a FROM stdin;\nCOPY t FROM 'f';\nSELECT xpath('1', d);\n\\.\n"),
            (1, "/* a /* b */* c */ SELECT /* d /*/ */ */ xpath('1', d)::text;"),
            (0, "CREATE FUNCTION f() RETURNS int LANGUAGE plpython3u AS $$ return xpath(q, d) $$;"),
            (1, "SELECT xpath('1'::pg_catalog.text, d);"),
            (1, "SET standard_conforming_strings = off;\n\\timing\nSELECT 'it\\'s', xpath('1', d);"),
            (1, "DO $$ /* a /* b */ xpath('0', d) */ SELECT xpath('1', d) $$;"),
            (0, "CREATE FUNCTION f() RETURNS int AS $$ return xpath(q, d) $$ LANGUAGE plpython3u;"),
            (1, "CREATE FUNCTION f() RETURNS int AS $$ SELECT xpath('1', d) $$ SET a.language = b LANGUAGE 'sql';"),
            (1, "SET standard_conforming_strings = off;\nSELECT 'it\\'s', xpath('\\061', d);"),
            (1, "SELECT ARRAY['a]', E'\\''], d #> '{a}', (ARRAY[xpath('1', d)])[1];"),
        ],
    );
}

#[test]
fn db2() {
    finds(
        Db2,
        &[
            (2, "XQUERY for $c in 1//*:city return $c;\nSELECT XMLQUERY('2') FROM t;\n"),
            (3, "XQUERY 1; xquery <a b=\"{2}\">it's &amp;\n</a>; -- next\nVALUES XMLQUERY('3');"),
            (2, "XQUERY declare namespace a = \"b;c\";\ndeclare boundary-space strip;\n1/a:b;\nXQUERY 2;"),
            (3, "CONNECT TO sample@\nXQUERY 1/@a@\nXQUERY <a>;\n{2}</a> @\nEXPLAIN PLAN FOR XQUERY '3'@\n"),
            (2, "--#SET TERMINATOR #\nXQUERY let $a := 1\n-- it's a comment\nreturn $a#\nXQUERY 2#"),
            (2, "CREATE FUNCTION f() RETURNS INT RETURN 0;\nXQUERY let $a := 1 return $a;\nXQUERY fn:abs(2);"),
            (2, "XQUERY 1/a--b;\nXQUERY <a>{2}--</a>;"),
            (2, "CONNECT TO sample\nXQUERY fn:abs(1)\nXQUERY 2\nCONNECT RESET\n"),
            (1, "CONNECT TO a;\n! db2 \"VALUES\n XMLQUERY('0')\" \"a\"\nVALUES XMLQUERY('1');"),
            (1, "CONNECT TO a;\n! echo \"a\nb;\nVALUES XMLQUERY('1');"),
            (2, "--#SET TERMINATOR ??\nVALUES 'a'??\nXQUERY (1)??\nXQUERY 2??\n"),
            (2, "SELECT a FROM t@\nXQUERY (1)@\nSELECT b FROM t@\nECHO it's late@\nXQUERY (2)@"),
            (2, "XQUERY (: it's; a comment :) 1;\nXQUERY 2;"),
            (2, "XQUERY <a><!-- a -->{1}</a>!\nXQUERY 2!\n"),
            (
                3,
                "DROP TABLE t\nXQUERY declare namespace a = 'a'; 1;\nDROP TABLE t\nXQUERY <a>{2}</a>;\nVALUES XMLQUERY('3');",
            ),
            (1, "CONNECT TO a\nXQUERY (\n  1\n);\n"),
            (1, "CONNECT TO a\nXQUERY (\n  1\n)@\n"),
            (1, "echo it's late;\n! db2 \"RESTORE\n DATABASE a\";\nSELECT XMLQUERY('$INFO/1') FROM sysibm.t;"),
        ],
    );
    assert_eq!(report("VALUES 1;\nXQUERY for $a in 1\n-- c\n  retrun $a;")[0][..12], *"4:3 XPST0003");
    assert_eq!(report_as(Some(Db2), "XMLQUERY('$a, $B' PASSING x AS a)").len(), 1);
    assert_eq!(report("XMLQUERY('$INFO')").len(), 1);
}

#[test]
fn a_printed_statement_ends_only_at_its_terminator() {
    let printed = |sql| xqx::to_text(&xml(sql, false)).unwrap();
    assert_eq!(printed("XQUERY declare namespace a=\"b\";a:c;"), "XQUERY declare namespace a = \"b\"; a:c;\n");
    assert_eq!(printed("XQUERY 1\n-- one more\n+ 1;"), "XQUERY \n-- one more\n1 + 1;\n");
    let by_line = "CONNECT TO a\nXQUERY for $a in 1 let $b := 2 where $a return $b\nCONNECT RESET\n";
    assert_eq!(printed(by_line), by_line);
    let edited = xml("XQUERY <a>b</a>@\n", true).replace(">b<", ">b@\nc<");
    assert_eq!(xqx::to_text(&edited).unwrap_err().code(), "XQX0004");
}

#[test]
fn sql_server() {
    let scripts = [
        (2, "SELECT x.value('1', 'int'), [a--b].[query](N'2') FROM t;"),
        (
            3,
            "SELECT (SELECT @x.query('1') FOR XML PATH(''), TYPE).value('2', 'int') FROM #t CROSS APPLY x.nodes ('3') AS XmlTable(c)\nGO\n",
        ),
        (1, "WITH XMLNAMESPACES ('urn:a' AS [a], 'urn:b' AS A) SELECT [it's]]], dbo.value('0'), x.exist('1')"),
    ];
    for (count, sql) in scripts {
        finds_as(Some(SqlServer), count, sql);
        assert_eq!(strings(sql), [""; 0]);
        let warnings = Document::parse(sql, Syntax::Sql, &Options::new()).unwrap().warnings().to_vec();
        assert_eq!(warnings.len(), 1, "{sql}");
        assert!(warnings[0].help().unwrap().contains("the dialect `sqlserver`"));
    }
    assert_eq!(report("WITH XMLNAMESPACES ('urn:a' AS [a]) SELECT 1 AS [customer's name];"), [""; 0]);
    assert_eq!(report_as(Some(Oracle), "SELECT p.value('0', 'a') FROM dual;"), [""; 0]);
}

#[test]
fn mysql() {
    finds(
        MySql,
        &[
            (1, "INSERT INTO t VALUES ('it\\'s', \"a\\\"b\"); SELECT XMLQUERY('1');"),
            (1, "# it's XMLQUERY('0')\nSELECT `it's`, XMLQUERY('1'); # isn't it\n"),
            (1, "SELECT `a\\`, XMLQUERY('1'), `b\\`;"),
            (1, "SELECT `a`, b# it's XMLQUERY('0')\n, XMLQUERY('1');"),
            (1, "DELIMITER $$\nCREATE PROCEDURE p() BEGIN SELECT XMLQUERY('1'); END $$\nDELIMITER ;\n"),
        ],
    );
}

#[test]
fn a_query_in_double_quotes_is_no_literal() {
    for query in [r#""a""#, r#""a\"b""#] {
        let report = report_as(Some(MySql), &format!("SELECT ExtractValue(@x, {query});"));
        assert!(matches!(&report[..], [only] if only.contains("XQX0009")), "{report:?}");
    }
    finds_as(Some(Oracle), 1, r#"SELECT XMLTABLE('1' COLUMNS "a\" INT) FROM t;"#);
    assert!(report_as(Some(MySql), r#"SELECT "a\";"#)[0].ends_with("this SQL string is never closed"));
    assert!(report_as(Some(MySql), r"SELECT `a\;")[0].ends_with("this SQL name is never closed"));
}

#[test]
fn a_name_is_no_call() {
    let scripts = [
        "CREATE TABLE XmlTable (id int, columns xml); INSERT INTO XmlTable (id) VALUES (1);",
        "CREATE TABLE IF NOT EXISTS xmlquery (id int REFERENCES XmlTable(id)); CREATE INDEX i ON XmlTable (id);",
        "WITH XmlTable (a) AS (VALUES (1)), XmlTable (b) AS (VALUES (2)) SELECT * FROM XmlTable (NOLOCK);",
        "CREATE FUNCTION app.xpath(a text); CREATE TABLE app.extractValue (a int, b int); SELECT @XmlQuery('0');",
        "SELECT * FROM t, XmlTable (a, b);",
        "ALTER TABLE t ADD CONSTRAINT XmlTable (a DESC); SELECT a FOR xquery;",
        "INSERT @XmlTable (a) SELECT a FROM (VALUES (1)) XmlQuery(a), f() AS XmlExists(a, b);",
    ];
    for sql in scripts {
        finds_as(None, 0, sql);
        assert!(!xml(sql, false).contains("sql:call"), "{sql}");
    }
    assert_eq!(report("DECLARE a VARCHAR2(9); b XMLTYPE := xpath('it is mine');")[0][..12], *"1:43 XQX0009");
    finds_as(None, 2, "SELECT a XMLTABLE('1'), b XMLTABLE(XMLNAMESPACES('u' AS p), '2');");
    assert_eq!(report("SELECT * FROM XMLTABLE(q) JOIN t ON XMLEXISTS(q PASSING d)").len(), 2);
}

#[test]
fn control_characters_are_kept_outside_queries() {
    let sql = "SELECT 1;\n\x0C\nSELECT '\x1B', XMLQUERY(\x0C'1' PASSING BY\x0CREF a) FROM t;\n\x1A";
    finds_as(None, 1, sql);
    assert!(xml(sql, false).contains(r#"<sql:character code="12"/>"#));
    assert_eq!(report("XMLQUERY('1\x0C')")[0][..13], *"1:12 XPST0003");
    assert_eq!(report("SELECT \0")[0][..12], *"1:8 XPST0003");
}

#[test]
fn readings_that_find_different_queries_are_reported() {
    let cases = [
        (
            "/* a /* b */ SELECT XMLQUERY('1') FROM t; -- */",
            "1:21 XQX0009 this is a query in the dialect `oracle`, but not as standard SQL, so it is not checked or converted",
        ),
        (
            "SELECT a # b, XMLEXISTS('1' PASSING d);",
            "1:15 XQX0009 this is a query as standard SQL, but not in the dialect `mysql`",
        ),
    ];
    for (sql, expected) in cases {
        assert_eq!(report(sql), [expected]);
        assert_eq!(report_as(Some(Oracle), sql), [""; 0]);
    }
    // Only MySQL would read this to its end, and it is plainly not for MySQL.
    let unclosed = "REM a\nDECLARE v VARCHAR2(9) := 'c:\\'; w XMLTYPE := XMLQUERY(1');";
    assert_eq!(report(unclosed), ["2:56 XQX0008 this SQL string is never closed"]);
}

#[test]
fn a_query_that_is_put_together_later_is_skipped_with_a_warning() {
    let dynamic = "EXECUTE IMMEDIATE 'SELECT XMLQUERY(''1'') FROM t'; v := 'SELECT XMLQUERY(''' || q || ''')';";
    assert_eq!(
        report(dynamic),
        ["1:19 XQX0009 this string holds SQL with a query, which is not checked or converted (the first of 2)"]
    );
    assert_eq!(report("INSERT INTO notes VALUES ('try XMLQUERY(''1'')');"), [""; 0]);
    let substituted =
        "XQX0009 the client puts the value of a variable into this query, so it is not checked or converted";
    assert_eq!(report("DEFINE id = 7\nSELECT XMLQUERY('a[&id]') FROM t;"), [format!("2:17 {substituted}")]);
    assert_eq!(report_as(Some(SqlServer), "x.query('a[$(id)]')"), [format!("1:9 {substituted}")]);
    assert_eq!(report_as(Some(Oracle), "XMLQUERY('\"R&D\"')")[0][..13], *"1:13 XPST0003");
}

#[test]
fn faults_in_a_body_are_reported_at_their_place_in_the_sql() {
    let sql = "DO $$\nBEGIN\n  PERFORM xpath('a[', d);\n  PERFORM XMLEXISTS('a' PASSING d $$;";
    let places: Vec<_> = report(sql).iter().map(|fault| fault.split(' ').next().unwrap().to_owned()).collect();
    assert_eq!(places, ["3:20", "4:34"]);
}
