//! XQuery inside SQL.

mod clients;
mod document;
mod engines;
mod literals;
mod lookalikes;
mod originals;
mod paths;
#[cfg(unix)]
mod postgresql;
mod signs;
mod stored;

use pretty_assertions::assert_eq;
use xqx::{Dialect, Document, Options, Syntax};

use crate::common::brief;

fn report(sql: &str) -> Vec<String> {
    report_as(None, sql)
}

fn report_as(dialect: Option<Dialect>, sql: &str) -> Vec<String> {
    match Document::decode_or_report(sql, Syntax::Sql, &Options::new().dialect(dialect)) {
        Ok(document) => document.warnings().iter().map(brief).collect(),
        Err(diagnostics) => diagnostics.iter().map(brief).collect(),
    }
}

fn xml(sql: &str, lossless: bool) -> String {
    Document::parse(sql, Syntax::Sql, &Options::new().lossless(lossless)).unwrap().to_xml().unwrap()
}

/// The values of the constants in the queries.
fn strings(sql: &str) -> Vec<String> {
    strings_as(None, sql)
}

fn strings_as(dialect: Option<Dialect>, sql: &str) -> Vec<String> {
    let document = Document::parse(sql, Syntax::Sql, &Options::new().dialect(dialect));
    let document = document.unwrap_or_else(|error| panic!("{}", error.render("input", false)));
    document.nodes().filter(|node| node.name() == "value").map(|node| node.text().unwrap().to_owned()).collect()
}

/// Asserts that a script survives both round trips, and that its XML needs no dialect to give its bytes.
#[track_caller]
fn survives_as(dialect: Option<Dialect>, sql: &str) {
    let read = |lossless| Document::parse(sql, Syntax::Sql, &Options::new().dialect(dialect).lossless(lossless));
    read(false).unwrap().roundtrip().unwrap_or_else(|error| panic!("{sql}: {error:?}"));
    assert_eq!(xqx::to_text(&read(true).unwrap().to_xml().unwrap()).unwrap(), sql);
}

#[test]
fn calls_are_found_in_any_case_and_nested_but_not_in_comments_or_strings() {
    let sql = "-- XMLQUERY('0')\n/* /* XMLQUERY('0') */ */ SELECT 'XMLQUERY(''0'')', \"XMLQUERY('0')\", $f$ XMLQUERY('0') $f$, t.xmlquery('0'),
        xmlQuery ('1' PASSING f(XMLQUERY('2'), a)) FROM XMLTable(XMLNAMESPACES('u' AS p), '3' COLUMNS a INT PATH '4', path INT, c XML PATH '5' NOT NULL)
        WHERE xmlexists(/* c */ '6' PASSING BY REF x BY REF)";
    assert_eq!(strings(sql), ["1", "2", "3", "4", "5", "6"]);
    assert_eq!(xqx::to_text(&xml(sql, true)).unwrap(), sql);
}

#[test]
fn every_kind_of_literal_is_read_and_comes_back() {
    let literals = [
        "'''a'''",
        "N'\"a\"'",
        "q'['a']'",
        "Q'!'a'!'",
        "nq'<'a'>'",
        "$$'a'$$",
        "$x$'a'$x$",
        r"E'\'\x61\''",
        r"U&'''\0061'''",
        "'''a'\n  ''''",
    ];
    for literal in literals {
        let sql = format!("SELECT XMLQUERY({literal})\n");
        assert_eq!(strings(&sql), ["a"], "{literal}");
        assert_eq!(xqx::to_text(&xml(&sql, true)).unwrap(), sql);
        assert_eq!(strings(&xqx::to_text(&xml(&sql, false)).unwrap()), ["a"]);
    }
}

#[test]
fn edits_are_quoted_so_that_they_stay_in_the_literal() {
    for literal in ["'\"a\"'", "q'[\"a\"]'", "$$\"a\"$$", "E'\"a\"'"] {
        let edited = xml(&format!("XMLQUERY({literal})"), true).replace(">a<", r">]' $$ \ '<");
        assert_eq!(strings(&xqx::to_text(&edited).unwrap()), [r"]' $$ \ '"], "{literal}");
    }
    let renamed = xml("XMLQUERY('$n  + 1' PASSING a AS \"n\")", true).replace(">n<", ">count<");
    assert_eq!(xqx::to_text(&renamed).unwrap(), "XMLQUERY('$count  + 1' PASSING a AS \"count\")");
}

#[test]
fn faults_are_reported_at_their_place_in_the_sql() {
    let sql = "SELECT XMLQUERY('f(''a'', ''b'',)'),\n  XMLEXISTS($$1 +\n ]$$)";
    assert_eq!(
        report(sql),
        ["1:32 XPST0003 nothing follows this comma", "3:2 XPST0003 expected an expression, found `]`"]
    );
    assert_eq!(report("SELECT 'open"), ["1:8 XQX0008 this SQL string is never closed"]);
}

#[test]
fn the_clauses_that_databases_let_users_omit_may_be_omitted() {
    let calls = [
        "XMLQUERY('1')",
        "XMLQUERY('.' PASSING a)",
        "XMLQUERY('1' RETURNING SEQUENCE)",
        "XMLQUERY('$n' PASSING BY VALUE a BY REF, CAST(b AS INT) + 1 AS \"n\" BY VALUE RETURNING SEQUENCE BY REF EMPTY ON EMPTY)",
        "XMLQUERY('$N' PASSING NULL AS n RETURNING CONTENT NULL ON EMPTY)",
        "XMLTABLE('$d' PASSING a AS \"d\" RETURNING SEQUENCE BY REF COLUMNS i FOR ORDINALITY, p DECIMAL(5, 2) DEFAULT 0 PATH '$d/p', r XML PATH '')",
    ];
    for call in calls {
        assert_eq!(report(call), [""; 0], "{call}");
    }
}

#[test]
fn the_syntax_rules_are_applied() {
    let cases = [
        ("XMLQUERY('.' PASSING a, b)", "1:25 XQX0008 a call passes at most one context item"),
        ("XMLQUERY('1' PASSING a AS \"p:n\")", "1:27 XQX0008 `p:n` cannot name a variable: it is not an NCName"),
        ("XMLQUERY('1' PASSING a AS n, b AS \"N\")", "1:35 XQX0008 the variable `N` is named twice"),
        (
            "XMLQUERY('1' RETURNING CONTENT BY VALUE)",
            "1:32 XQX0008 `RETURNING CONTENT` always makes a copy, so it takes no `BY REF` or `BY VALUE`",
        ),
        ("XMLQUERY('1' RETURNING DOCUMENT)", "1:24 XQX0008 expected `CONTENT` or `SEQUENCE`, found `DOCUMENT`"),
        ("XMLQUERY('1' PASSING BY COPY a)", "1:25 XQX0008 expected `REF` or `VALUE`, found `COPY`"),
        ("XMLQUERY('1' PASSING)", "1:21 XQX0008 expected a value to pass, found `)`"),
        ("SELECT XMLQUERY('.' PASSING a FROM t;", "1:37 XQX0008 expected `)`, found `;`"),
        ("XMLEXISTS('1' RETURNING CONTENT)", "1:15 XQX0008 expected `)`, found `RETURNING`"),
        (
            "XMLQUERY('module namespace a = \"b\";')",
            "1:10 XQX0008 this is a library module, and the call needs a query",
        ),
        ("WITH XMLNAMESPACES(\"p\" AS 'u')", "1:27 XQX0008 expected the name of the prefix, found `'u'`"),
        ("WITH XMLNAMESPACES('u' AS p, 'v' AS p)", "1:37 XQX0008 the prefix `P` is named twice"),
        ("WITH XMLNAMESPACES(DEFAULT 'u', NO DEFAULT)", "1:33 XQX0008 there is at most one default namespace"),
    ];
    for (sql, expected) in cases {
        assert_eq!(report(sql), [expected]);
    }
}

#[test]
fn a_query_that_is_not_a_literal_is_skipped_with_a_warning() {
    for sql in ["XMLQUERY(:query PASSING a)", "XMLQUERY('/a[' || n || ']' PASSING a)"] {
        assert_eq!(report(sql), ["1:10 XQX0009 this query is not a literal, so it is not checked or converted"]);
        assert_eq!(xqx::to_text(&xml(sql, true)).unwrap(), sql);
    }
}

#[test]
fn a_variable_that_nothing_binds_gets_a_warning() {
    let unbound = |query: &str| {
        let warnings = report(&format!("XMLQUERY('{query}' PASSING a AS \"p\")"));
        warnings.iter().map(|warning| warning.split('`').nth(1).unwrap().to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(unbound("for $a at $i in $p let $b := $a count $c group by $k := $b return ($a, $b, $c, $i, $k)"), "");
    assert_eq!(unbound("declare variable $g := 1; declare function f($x) { $x, $g }; some $s in 1 satisfies $s"), "");
    assert_eq!(unbound("typeswitch (1) case $t as a return $t default return try { 1 } catch * { $err:code }"), "");
    assert_eq!(unbound("for tumbling window $w in 1 start $s when $s end $e when $s = $e return $w"), "");
    assert_eq!(unbound("let $a := $a return $q, $q"), "$a $q");
    assert_eq!(unbound("(for $a in 1 return $a), $a, function($x) { $x }, $x"), "$a $x");
    assert_eq!(unbound("declare variable $e external; $e"), "$e");

    assert_eq!(unbound("import module namespace m = \"m\"; $m:theirs, $mine"), "$mine");
    assert_eq!(unbound("declare namespace m = \"m\"; $m:a"), "$m:a");
}

#[test]
fn the_help_for_such_a_variable_fits_its_call() {
    let help =
        |sql| Document::parse(sql, Syntax::Sql, &Options::new()).unwrap().warnings()[0].help().map(str::to_owned);
    assert!(help("XMLQUERY('$n' PASSING a AS n)").unwrap().ends_with("to upper case: write `AS \"n\"`"));
    assert_eq!(help("XMLQUERY('$n')").unwrap(), "pass it with `PASSING … AS \"n\"`");
    assert!(help("XMLQUERY('$N')").unwrap().contains("db2"));
    assert_eq!(help("xpath('$n', d)"), None);
}

#[test]
fn each_engine_folds_a_name_in_its_own_way() {
    for (dialect, name) in [(Dialect::Oracle, "AB"), (Dialect::PostgreSql, "ab"), (Dialect::SqlServer, "Ab")] {
        assert_eq!(report_as(Some(dialect), &format!("XMLEXISTS('${name}' PASSING x AS Ab)")), [""; 0], "{dialect}");
    }
}

#[test]
fn the_calls_after_a_faulty_one_are_still_read_unless_it_passed_a_limit() {
    assert_eq!(report("XMLQUERY('1' PASSING); XMLQUERY('1' RETURNING a);").len(), 2);
    let deep = report(&"XMLQUERY('1' PASSING ".repeat(9000));
    assert!(matches!(&deep[..], [only] if only.contains("XPDY0130")), "{:?}", deep.first());
}

#[test]
fn sql_that_has_lost_its_white_space_is_refused() {
    for sql in ["SELECT XMLQUERY('1')", "f(a, -- first\nXMLQUERY('1'))"] {
        let trimmed = xml(sql, true).replace(" </sql:text>", "</sql:text>").replace("\n</sql:text>", "</sql:text>");
        assert!(xqx::to_text(&trimmed).unwrap_err().message().contains("lost its white space"), "{sql}");
    }
}

#[test]
fn a_new_element_is_set_off_from_the_words_and_comments_before_it() {
    let edited = xml("SELECT XMLQUERY('.' PASSING a)", true)
        .replace("</sql:value>", "</sql:value><sql:mechanism>BY REF</sql:mechanism>")
        .replace("SELECT ", "SELECT -- all");
    assert_eq!(xqx::to_text(&edited).unwrap(), "SELECT -- all\nXMLQUERY('.' PASSING a BY REF)");
}
