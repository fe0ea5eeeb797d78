//! Lossless XML: the same bytes back, and a minimal diff after an edit.

use std::fs;

use pretty_assertions::assert_eq;
use xqx::{Document, Options, Syntax};

use crate::common::{corpus_queries, files, lossless, text_of};
use crate::edits::Element;

const MODULE: &str = "\
(: header :)

(:~ First. :)
declare function local:a( $x ) {
    $x*2   (: double :)
};
(:~ Second. :)
declare variable $b := 'two' ;

let $n  := local:a( 1 )
return
    concat($n,
           '&#65;', ($b))
";

fn after(text: &str, edit: impl FnOnce(&mut Element)) -> String {
    let mut root = Element::parse(&lossless(text));
    edit(&mut root);
    xqx::to_text(&root.to_string()).unwrap()
}

fn expression(text: &str) -> Element {
    Element::parse(&xqx::to_xml(text).unwrap()).find("queryBody").child(0).clone()
}

#[test]
fn every_spelling_comes_back() {
    let texts = [
        "\u{FEFF}\t( ( 1 ) )\r\n+\r007.50\n\n",
        "child :: a/ descendant-or-self::node ( ) /attribute::b | @ attribute(c) union .. [ 1 ]",
        "<a  b = 'x''&#x22;\r\n{{' c=\"{'s'}\"\n>&#32;<![CDATA[\r\n]]> {'t'}{ (: c :) }<e></e >{<!--c-->}<?p   q?></a>",
        "$ (: a :) Q{ &#117; }v, \"\"\"\r\n\", ``[\r\n`{ }`]``, (#p#)(# q  r #){ }",
        "declare %private updating function f() { }; declare updating %public function g() external; insert nodes 1 into 2",
        "a contains text {'x'} using thesaurus (default) ftand ( 'y' )",
        "for tumbling window $w in 1 start end return / , processing-instruction( ' a ' )",
        "f($a (: before :), (: after :)\n $b (: x :) (: y :)\n , (: z :)\n $c)",
        "1(:a:)+(:b:)(:c:)\n\n(:d:)2",
    ];
    for text in texts {
        assert_eq!(xqx::to_text(&lossless(text)).unwrap(), text);
    }
}

#[test]
fn the_elements_are_those_of_plain_xml_and_indentation_does_not_count() {
    for text in corpus_queries() {
        let root = Element::parse(&lossless(&text));
        assert_eq!(
            root.without_instructions().to_string(),
            Element::parse(&xqx::to_xml(&text).unwrap()).without_instructions().to_string()
        );
        assert_eq!(xqx::to_text(&root.to_string()).unwrap(), text);
        assert_eq!(xqx::to_text(&root.indented("\n\t\t ")).unwrap(), text);
        assert_eq!(
            text_of(&root.to_string(), &Options::new().reformat(true)).unwrap(),
            xqx::to_text(&xqx::to_xml(&text).unwrap()).unwrap()
        );
    }
}

#[test]
fn changing_a_name_a_literal_or_an_operator_changes_only_that() {
    let xml = lossless(MODULE);
    let text = |xml: String| xqx::to_text(&xml).unwrap();
    assert_eq!(text(xml.replace(">a</", ">twice</")), MODULE.replace("local:a", "local:twice"));
    assert_eq!(text(xml.replace(">two<", ">it's<")), MODULE.replace("'two'", "'it''s'"));
    assert_eq!(text(xml.replace(">A<", ">B<")), MODULE.replace("'&#65;'", "'B'"));
    assert_eq!(text(xml.replace("multiplyOp", "addOp")), MODULE.replace("$x*2", "$x+2"));
    assert_eq!(text(xml.replace("multiplyOp", "subtractOp")), MODULE.replace("$x*2", "$x -2"));
    assert_eq!(text(xml.replace("multiplyOp", "divOp")), MODULE.replace("$x*2", "$x div 2"));
}

#[test]
fn parentheses_appear_where_an_edit_needs_them() {
    assert_eq!(after("1 *  2", |root| *root.find("secondOperand").child(0) = expression("3 + 4")), "1 *  (3 + 4)");
    assert_eq!(after("a  or b and c", |root| root.find("andOp").name = "xqx:equalOp".into()), "a  or b = c");
    assert_eq!(after("1+2  *3", |root| root.find("multiplyOp").name = "xqx:orOp".into()), "1+(2  or 3)");
    assert_eq!(after("map{'k':b}", |root| *root.find("mapKeyExpr").child(0) = expression("a")), "map{a: b}");
    assert_eq!(after("/ = 1", |root| root.find("equalOp").name = "xqx:multiplyOp".into()), "(/) * 1");
}

#[test]
fn a_declaration_takes_its_comment_along() {
    let swapped = after(MODULE, |root| root.find("prolog").swap(0, 1));
    assert!(swapped.starts_with("(: header :)\n\n(:~ Second. :)\ndeclare variable $b := 'two' ;\n\n(:~ First. :)\ndeclare function local:a( $x ) {\n"), "{swapped}");
    let (start, end) = (MODULE.find("(:~ First").unwrap(), MODULE.find("(:~ Second").unwrap());
    assert_eq!(
        after(MODULE, |root| drop(root.find("prolog").remove(0))),
        format!("{}{}", &MODULE[..start], &MODULE[end..])
    );
}

#[test]
fn new_nodes_take_the_indentation_around_them() {
    let clause = expression("let $z := 0 where $n return 0").child(1).clone();
    assert_eq!(
        after(MODULE, |root| root.find("flworExpr").insert(1, clause)),
        MODULE.replace("\nreturn", "\nwhere $n\nreturn")
    );
    let body = expression("for $i in $x return $i");
    assert_eq!(
        after(MODULE, |root| *root.find("functionBody").child(0) = body),
        MODULE.replace("$x*2   (: double :)", "for $i in $x\n    return $i")
    );
    assert_eq!(
        after("f(\r\n  1,\r\n  2\r\n)", |root| root.find("arguments").insert(2, expression("3"))),
        "f(\r\n  1,\r\n  2,\r\n  3\r\n)"
    );
    assert_eq!(after("f(1 ,2,  3)", |root| drop(root.find("arguments").remove(2))), "f(1 ,2)");
}

#[test]
fn bad_hints_are_ignored() {
    let xml = lossless("f( 'a' ,\n 0x10 )");
    let text = |from: &str, to: &str| {
        assert!(xml.contains(from), "{xml}");
        xqx::to_text(&xml.replace(from, to)).unwrap()
    };
    assert_eq!(text("text='", r"text='a',evil(),'a'"), "f( 'a' ,\n 0x10 )");
    assert_eq!(text("text=0x10", "text=0x11"), "f( 'a' ,\n 16 )");
    assert_eq!(text(",_=n1", ",_=evil()"), "f( 'a' , 0x10 )");
    assert_eq!(text("format=2", "format=3"), "f(\"a\", 16)\n");
    assert_eq!(xqx::to_text(&lossless("<a>&#65;</a>").replace(r"text=\&#65;", "text={evil()}")).unwrap(), "<a>A</a>");
}

#[test]
fn a_longer_name_or_literal_breaks_no_line() {
    let long = "n".repeat(120);
    for query in ["f($old)", "f($old//b)", "$a[$old + 1]", "($old)/b", "f('old')", "<a>{ $old }</a>", "g(f($old), 1)"] {
        let xml = lossless(query);
        assert_eq!(xqx::to_text(&xml.replace(">old<", &format!(">{long}<"))).unwrap(), query.replace("old", &long));
    }
}

/// These documents stand for what users have stored. They are never refreshed.
#[test]
fn documents_of_format_2_still_open_whole() {
    for path in files("tests/format-2", &["xqx"]) {
        let document = Document::decode(fs::read(&path).unwrap(), Syntax::XQueryX, &Options::new()).unwrap();
        let (text, original) = (document.to_text_bytes().unwrap(), fs::read(path.with_extension("original")).unwrap());
        assert!(document.warnings().is_empty(), "{}", path.display());
        assert_eq!(String::from_utf8(original).unwrap(), String::from_utf8(text).unwrap(), "{}", path.display());
    }
}
