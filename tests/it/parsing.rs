//! Text to tree: the lexical corners, and the shapes of the W3C converter.

use pretty_assertions::assert_eq;
use xqx::{Options, Version};

use crate::common::{query, shape};

fn tree(text: &str) -> String {
    shape(&query(text, &Options::new().lang(Version::V3_1)).unwrap())
}

fn step(name: &str) -> String {
    format!("pathExpr(stepExpr(xpathAxis=child nameTest={name}))")
}

#[test]
fn operators_fold_by_precedence() {
    assert_eq!(
        tree("1 - 2 - 3"),
        r#"subtractOp(firstOperand(subtractOp(firstOperand("1") secondOperand("2"))) secondOperand("3"))"#
    );
    assert_eq!(
        tree("1 + 2 * 3"),
        r#"addOp(firstOperand("1") secondOperand(multiplyOp(firstOperand("2") secondOperand("3"))))"#
    );
    assert_eq!(tree("-1 => f()"), r#"arrowExpr(argExpr(unaryMinusOp(operand("1"))) EQName=f arguments)"#);
}

#[test]
fn keywords_are_names() {
    assert_eq!(tree("div div div"), format!("divOp(firstOperand({0}) secondOperand({0}))", step("div")));
    assert_eq!(tree("if"), step("if"));
    assert_eq!(tree("element element {}"), "computedElementConstructor(tagName=element)");
    assert!(tree("for $for in for return return").ends_with(&format!("returnClause({}))", step("return"))));
}

#[test]
fn the_longest_token_wins() {
    assert_eq!(tree("$a-1"), "varRef(name=a-1)");
    assert_eq!(
        tree("map{a:b:c}"),
        format!("mapConstructor(mapConstructorEntry(mapKeyExpr({}) mapValueExpr({})))", step("a:b"), step("c"))
    );
    assert_eq!(tree("/*"), "pathExpr(rootExpr stepExpr(xpathAxis=child Wildcard))");
    assert!(tree("4 treat as item() + - 5").starts_with("subtractOp(firstOperand(treatExpr"));
    assert_eq!(tree("1 (: a (: nested :) \" :)"), "\"1\"");
}

#[test]
fn what_the_grammar_forbids_is_refused() {
    let refused = [
        "10div 3",
        "1 div3",
        "map{a:b}",
        "/ * 5",
        "/ < 5",
        "1 = 2 = 3",
        "1 to 2 to 3",
        "if(1)",
        "item()",
        "map(*)",
        "text(1)",
        "a[1](2)",
        "1 instance of xs:integer + 2",
        "1 instance of a cast as b",
        "validate {}",
        "validate { 1 }/a",
        "$a ! -1",
        "<a></ a>",
        "< a/>",
        "<a b='1'c='2'/>",
        "<?xml a?>",
        "<!-- a -- b -->",
        "element {} {}",
        "1.2.3",
        "f#1.0",
        "a: b",
        "Q{a{b}c",
        "(# a b",
        "for $a in 1 order by 1",
    ];
    for text in refused {
        assert!(query(text, &Options::new().lang(Version::V3_1)).is_err(), "{text}");
    }
}

#[test]
fn parentheses_leave_an_element_only_in_a_step() {
    assert_eq!(tree("((1))"), "\"1\"");
    assert_eq!(
        tree("(1, 2)[1]"),
        r#"pathExpr(stepExpr(filterExpr(sequenceExpr(sequenceExpr("1" "2"))) predicates("1")))"#
    );
    assert_eq!(tree("$a[1]?b"), r#"pathExpr(stepExpr(filterExpr(varRef(name=a)) predicate("1") lookup(NCName=b)))"#);
    assert_eq!(
        tree("$f[1]()"),
        r#"pathExpr(stepExpr(filterExpr(dynamicFunctionInvocationExpr(functionItem(varRef(name=f)) predicates("1")))))"#
    );
}

#[test]
fn literals_are_decoded() {
    assert_eq!(tree("'it''s &lt;&#x41;&#66;\r\nend\r'"), r#""it's <AB\nend\n""#);
    assert_eq!(
        tree("``[a`b&amp;`{1}`]``"),
        r#"stringConstructor(stringConstructorChars=a`b&amp; stringConstructorInterpolation("1") stringConstructorChars=)"#
    );
    assert_eq!(tree("(# p  a ) #){}"), "extensionExpr(pragma(pragmaName=p pragmaContents=a ) ))");
    let document = query("Q{a&#x7D;&amp;\nb}c", &Options::new()).unwrap();
    assert_eq!(document.nodes().find_map(|node| node.uri()), Some("a}& b"));
}

#[test]
fn white_space_in_constructors_follows_the_rules() {
    let content = |text: &str| tree(text).split_once("elementContent").unwrap().1.to_owned();
    assert_eq!(content("<a> {1} x {2}&#32;</a>"), r#"("1" " x " "2" " "))"#);
    assert_eq!(content("declare boundary-space preserve; <a> {1}</a>"), r#"(" " "1"))"#);
    assert_eq!(content("<a> <![CDATA[<]]></a>"), r#"(" " computedTextConstructor(argExpr("<"))))"#);
    assert_eq!(content("<a>(: text :){<b/>}</a>"), r#"("(: text :)" sequenceExpr(elementConstructor(tagName=b))))"#);
    assert!(tree("<a b='1\r\n\t2&#10;{{'/>").contains("attributeValue=1  2\n{"));
}

#[test]
fn nodes_know_their_place_and_attributes() {
    let document = query("é +\r\n  (: c :) f(\n$x)", &Options::new()).unwrap();
    let place = |name: &str| document.nodes().find(|node| node.name() == name).unwrap().position().to_string();
    assert_eq!([place("addOp"), place("functionCallExpr"), place("varRef")], ["1:1", "2:11", "3:1"]);
    assert_eq!(document.queries().next().unwrap().comments().collect::<Vec<_>>(), ["(: c :)"]);

    let updating = query("declare updating function f() { () }; 1", &Options::new()).unwrap();
    assert_eq!(updating.nodes().find_map(|node| node.attribute("updatingFunction")), Some("true"));
}

#[test]
fn positions_are_attributes_that_the_reader_ignores() {
    let xml = query("1 +\n  f(2)", &Options::new().positions(true)).unwrap().to_xml().unwrap();
    assert!(xml.contains(r#"<xqx:functionCallExpr xqxp:line="2" xqxp:column="3">"#), "{xml}");
    assert_eq!(xqx::to_text(&xml).unwrap(), "1 + f(2)\n");
}

#[test]
fn compact_xml_is_one_line() {
    for options in [Options::new().compact(true), Options::new().compact(true).lossless(true)] {
        let document = query("(: a\nb :) 'c\nd'", &options).unwrap();
        assert_eq!(document.to_xml().unwrap().lines().count(), 1);
        document.roundtrip().unwrap();
    }
}

#[test]
fn a_comment_may_touch_the_name_before_it() {
    for (text, plain) in
        [("/a(: b :)", "/a"), ("f(: b :)#1", "f#1"), ("f(: b :)(1)", "f(1)"), ("self(: b :)::a", "self::a")]
    {
        let [with, without] = [text, plain].map(|text| shape(&query(text, &Options::new()).unwrap()));
        assert_eq!(with, without);
    }
}
