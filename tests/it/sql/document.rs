//! The XML of a script, as a tool may leave it.

use pretty_assertions::assert_eq;
use xqx::{Diagnostic, Dialect, Document, Options, Syntax};

use super::{strings, xml};

fn edited(sql: &str, from: &str, to: &str) -> Result<String, Diagnostic> {
    let xml = xml(sql, true);
    assert!(xml.contains(from), "{from}");
    xqx::to_text(&xml.replacen(from, to, 1))
}

#[test]
fn what_would_be_dropped_or_misread_is_refused() {
    let sql = "\x0C DO $$ SELECT XMLQUERY('1') $$";
    let module = "<xqx:module xmlns:xqx='http://www.w3.org/2005/XQueryX'/>";
    for (from, to, message) in [
        ("<sql:call>", "stray<sql:call>", "text is not allowed here: expected it inside `<sql:text>`"),
        ("</sql:query>", "stray</sql:query>", "text is not allowed here: expected `<xqx:module>`"),
        ("12\"/>", "12\">stray</sql:character>", "text is not allowed in `<sql:character>`"),
        ("</sql:text>", "<b/></sql:text>", "`<b>` is not allowed here: expected text"),
        ("<sql:call>", "<sql:query/><sql:call>", "`<sql:query>` is not allowed here"),
        ("</sql:query>", &format!("{module}</sql:query>"), "`<xqx:module>` is not allowed here: expected one"),
        ("quote=\"$$\"", "quote=\"$$; DROP\"", "the attribute `quote` is `$$; DROP`: expected a dollar delimiter"),
    ] {
        let error = edited(sql, from, to).unwrap_err();
        assert!(error.code() == "XQX0002" && error.message().starts_with(message), "{to}: {}", error.message());
    }
    assert_eq!(edited(sql, "12\"/>", "12\">\n  </sql:character>").unwrap(), sql);
}

#[test]
fn a_name_in_backticks_stays_one_name() {
    let sql = "XMLQUERY('1' PASSING a AS `n`)";
    assert_eq!(edited(sql, ">`n`<", ">`m`<").unwrap(), "XMLQUERY('1' PASSING a AS `m`)");
    assert_eq!(edited(sql, ">`n`<", ">`m`, 2<").unwrap(), "XMLQUERY('1' PASSING a AS \"`m`, 2\")");
}

#[test]
fn only_words_that_would_run_together_are_set_apart() {
    let sql = "SELECT 0, XMLQUERY('1' PASSING a AS n)";
    assert_eq!(edited(sql, "0, ", "a_").unwrap(), "SELECT a_ XMLQUERY('1' PASSING a AS n)");
    assert_eq!(edited(sql, "0, ", "'--',").unwrap(), "SELECT '--',XMLQUERY('1' PASSING a AS n)");
    let column = "XMLTABLE('1' COLUMNS a INT PATH $$2$$, b INT PATH $q$3$q$)";
    assert_eq!(xqx::to_text(&xml(column, true).replace("PATH <", "PATH<")).unwrap(), column);
}

#[test]
fn bodies_are_limited_in_depth_and_not_in_number() {
    let many = "DO $$ SELECT xpath('1', d) $$;\n".repeat(40);
    assert_eq!(strings(&many).len(), 40);
    assert_eq!(xqx::to_text(&xml(&many, true)).unwrap(), many);

    let nested =
        |depth| (0..depth).fold("SELECT xpath('1', d)".to_owned(), |sql, tag| format!("DO $t{tag}$ {sql} $t{tag}$"));
    assert_eq!([strings(&nested(16)).len(), strings(&nested(17)).len()], [1, 0]);
    for depth in [16, 17] {
        assert_eq!(xqx::to_text(&xml(&nested(depth), true)).unwrap(), nested(depth));
    }
    assert_eq!(edited(&nested(16), "<sql:call>", "<sql:body/><sql:call>").unwrap_err().code(), "XPDY0130");
}

#[test]
fn a_query_after_a_path_is_not_printed_as_a_path() {
    let sql = "XMLTABLE('1' PASSING extractValue(d, '2') COLUMNS c jsonb PATH '\"a&b\"')\n";
    let as_xquery =
        Document::parse(xml(sql, false), Syntax::XQueryX, &Options::new().dialect(Dialect::Oracle)).unwrap();
    assert_eq!(as_xquery.to_text().unwrap(), sql.replace('&', "&amp;"));
}

#[test]
fn a_round_trip_of_the_xml_reads_the_sql_in_its_dialect() {
    let options = Options::new().dialect(Dialect::SqlServer);
    let xml = Document::parse("SELECT x.query('1')", Syntax::Sql, &options).unwrap().to_xml().unwrap();
    Document::parse(xml, Syntax::XQueryX, &Options::new()).unwrap().roundtrip().unwrap();
}

#[test]
fn a_round_trip_fails_if_the_sql_would_have_other_queries() {
    let edited = xml("SELECT XMLQUERY('1')", false).replace("SELECT ", "SELECT XMLQUERY('2'), ");
    let error = Document::parse(edited, Syntax::XQueryX, &Options::new()).unwrap().roundtrip().unwrap_err();
    assert_eq!(error.message(), "the SQL around the queries changes in a round trip");
}

#[test]
fn a_new_line_end_is_that_of_the_file() {
    let edited = edited("SELECT\r\n0, XMLQUERY('1') b", "0, ", "-- a").unwrap();
    assert_eq!(edited, "SELECT\r\n-- a\r\nXMLQUERY('1') b");
}
