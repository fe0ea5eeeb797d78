//! The functions of Oracle and MySQL that take a path, and the pattern of a Db2 index.

use pretty_assertions::assert_eq;
use xqx::Dialect::{Db2, MySql, Oracle, PostgreSql};
use xqx::{Document, Options, Syntax};

use super::engines::{finds, finds_as};
use super::{report, report_as, strings_as};

#[test]
fn paths_are_found() {
    finds(
        Oracle,
        &[
            (2, "SELECT extractValue(f(d, '0'), '1', '0') FROM t WHERE EXISTSNODE(VALUE(t), '2') = 1;"),
            (3, "SELECT extract(extract(d, '/1'), '/2'), sys.xmltype.extract(d, '/3'), EXTRACT(YEAR FROM d) FROM t;"),
            (3, "SELECT t.d.extract('1').extract('2', '0').getStringVal() FROM t WHERE t.d.existsNode('3') = 1;"),
            (3, "UPDATE t SET d = updateXML(d, '1', '0', '2', f('0', '0'), '3', '0', '0');"),
            (3, "UPDATE t SET d = deleteXML(insertChildXML(appendChildXML(d, '1', x), '2', '0', x), '3', '0');"),
            (
                0,
                "CREATE FUNCTION extractValue(a INT, b INT) RETURN INT IS BEGIN deleteXML(1, '0'); p.updateXML(1, '0');",
            ),
            (0, "SELECT extract(a), existsNode(), zip.extract(name, '0') FROM t;"),
        ],
    );
    finds_as(Some(Oracle), 2, "SELECT extract(d, '1'), t.d.extract('2') FROM t;");
    finds_as(None, 1, "DECLARE a VARCHAR2(9) := extract(d, '1');");
    finds_as(None, 2, "SELECT extract(f(g(a), b), '/1'), extract(d, '2').getStringVal();");
    finds_as(None, 0, "SELECT extract(d, '0').other(), extract(d, '0') AS gets;");
    finds_as(None, 0, "SELECT extract(line, '0'), t.extract('0') FROM t;");
    finds(MySql, &[(2, "SELECT ExtractValue(@x, '//a[$i][1]'), UpdateXML(@x, '2', '0');")]);
    finds_as(Some(MySql), 0, "SELECT existsNode(d, '0'), extract(d, '/0');");
    finds_as(Some(PostgreSql), 0, "SELECT extractValue(d, '0');");
    finds(
        Db2,
        &[(
            1,
            "CREATE INDEX i ON t (d) GENERATE KEY USING XMLPATTERN 'declare namespace a=\"b\"; /a:c[1]' AS SQL INT;",
        )],
    );
}

#[test]
fn a_faulty_path_is_an_error_unless_the_function_may_be_another() {
    let code =
        |dialect, sql| report_as(dialect, sql).iter().map(|it| it.split(' ').nth(1).unwrap()).collect::<String>();
    for sql in ["extractValue(d, '/a[')", "t.d.existsNode('/a[')", "USING XMLPATTERN '/a['"] {
        assert_eq!([code(None, sql), code(Some(Oracle), sql)], ["XPST0003"; 2], "{sql}");
    }
    assert_eq!([code(None, "extract(d, '/a[')"), code(Some(Oracle), "extract(d, '/a[')")], ["XQX0009", "XPST0003"]);
    assert_eq!(code(Some(Oracle), "zip.extract('/tmp/a b')"), "XQX0009");
    assert_eq!(code(Some(Oracle), "d.existsNode(path || '/a')"), "XQX0009");
    assert_eq!(code(Some(MySql), "ExtractValue(@x, '//b[$@i]')"), "XQX0009");
    assert_eq!(code(Some(Oracle), "existsNode(d, '/a[b = ' || id || ']')"), "XQX0009");
    assert_eq!(code(Some(Oracle), "EXECUTE IMMEDIATE 'SELECT extractValue(d, ''/a'') FROM t';"), "XQX0009");
    let newer = "extractValue(d, '/a[b eq 1]')";
    assert_eq!([code(Some(MySql), newer), code(Some(Oracle), newer)], ["XPST0003", ""]);
}

#[test]
fn a_path_stays_xpath_1() {
    let sql = "SELECT extractValue(d, 'a[. = \"R&D &lt;\"]/parent::node()') FROM t;\n";
    for dialect in [None, Some(Oracle), Some(MySql)] {
        assert_eq!(strings_as(dialect, sql), ["R&D &lt;"]);
        let options = Options::new().dialect(dialect);
        let xml = Document::parse(sql, Syntax::Sql, &options).unwrap().to_xml().unwrap();
        let text = Document::parse(xml, Syntax::XQueryX, &options).unwrap().to_text().unwrap();
        assert_eq!(text, sql.replace("parent::node()", ".."));
    }
}

#[test]
fn axes_are_no_casts() {
    let path = "/child::a/following-sibling::b/ancestor-or-self::c".repeat(9);
    assert!(report(&format!("XQUERY for $c in $d{path} retrun $c;"))[0].contains("XPST0003"));
}
