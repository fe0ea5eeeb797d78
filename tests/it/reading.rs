//! XQueryX from other tools, valid and not.

mod doctype;
mod well_formed;

use pretty_assertions::assert_eq;

use crate::common::{XQX, brief, module, shape};
use xqx::{Document, Options, Syntax};

fn text(body: &str) -> String {
    xqx::to_text(&module(body)).unwrap().trim_end().to_owned()
}

fn refusal(body: &str) -> String {
    let error = xqx::to_text(&module(&format!("\n{body}"))).unwrap_err();
    brief(&error)
}

const ONE: &str = "<integerConstantExpr><value>1</value></integerConstantExpr>";

#[test]
fn any_way_of_writing_the_xml_will_do() {
    let xml = format!(
        r#"<!DOCTYPE a:module SYSTEM "never-loaded.dtd" [<!ENTITY ns "{XQX}"><!ENTITY two "<a:value>t&#119;o &amp; &more;</a:value>"><!ENTITY more "more">]>
        <a:module xmlns:a="&ns;"><!-- c --><a:mainModule><queryBody xmlns="&ns;"><?other tool?><sequenceExpr>
        <stringConstantExpr><value>a<![CDATA[<]]><!-- c -->&#x62;</value></stringConstantExpr>
        <stringConstantExpr>&two;</stringConstantExpr>
        <varRef><name a:prefix=" p "> v
        </name></varRef></sequenceExpr></queryBody></a:mainModule></a:module>"#
    );
    assert_eq!(xqx::to_text(&xml).unwrap(), "\"a<b\", \"two &amp; more\", $p:v\n");
}

#[test]
fn what_fontoxpath_writes_is_read() {
    let call = |attributes: &str| {
        text(&format!(
            r#"<functionCallExpr x:type="xs:integer"><functionName {attributes}>count</functionName></functionCallExpr>"#
        ))
    };
    assert_eq!(call(r#"x:prefix="""#), "count()");
    assert_eq!(call(r#"x:prefix="" x:URI="http://www.w3.org/2005/xpath-functions""#), "count()");
    assert_eq!(call(r#"x:prefix="fn" x:URI="http://www.w3.org/2005/xpath-functions""#), "fn:count()");
    assert_eq!(call(r#"x:prefix="fn" x:URI="urn:other""#), "Q{urn:other}count()");

    let variable = module(r#"<varRef><name x:URI="&amp;#x41;">v</name></varRef>"#);
    assert_eq!(xqx::to_text(&variable).unwrap(), "$Q{&amp;#x41;}v\n");
    assert_eq!(xqx::to_text(&variable.replace("<mainModule>", "<!--$Q{&#x41;}v--><mainModule>")).unwrap(), "$Q{A}v\n");
}

#[test]
fn the_dropped_element_of_the_1_0_recommendation_is_read() {
    assert_eq!(
        text(&format!(
            "<pathExpr><stepExpr><filterExpr><parenthesizedExpr>{ONE}</parenthesizedExpr></filterExpr><predicates>{ONE}</predicates></stepExpr></pathExpr>"
        )),
        "(1)[1]"
    );
}

#[test]
fn the_printer_supplies_the_parentheses_of_a_built_tree() {
    let sum = format!("<addOp><firstOperand>{ONE}</firstOperand><secondOperand>{ONE}</secondOperand></addOp>");
    assert_eq!(text(&format!("<unaryMinusOp><operand>{sum}</operand></unaryMinusOp>")), "-(1 + 1)");
    assert_eq!(text(&format!("<unaryLookup>{sum}</unaryLookup>")), "?(1 + 1)");
    let negative = "<integerConstantExpr><value>-1</value></integerConstantExpr>";
    assert_eq!(
        text(&format!(
            "<pathExpr><stepExpr><filterExpr>{negative}</filterExpr><predicate>{ONE}</predicate></stepExpr></pathExpr>"
        )),
        "(-1)[1]"
    );
    let function = "<typedFunctionTest><sequenceType><anyItemType/></sequenceType></typedFunctionTest><occurrenceIndicator>*</occurrenceIndicator>";
    assert_eq!(
        text(&format!("<treatExpr><argExpr>{ONE}</argExpr><sequenceType>{function}</sequenceType></treatExpr>")),
        "1 treat as (function() as item())*"
    );
}

#[test]
fn text_stays_text() {
    let reread = |body: &str| shape(&Document::parse(text(body), Syntax::XQuery, &Options::new()).unwrap());
    assert_eq!(
        reread("<stringConstantExpr><value>\"', evil(), '\"</value></stringConstantExpr>"),
        r#""\"', evil(), '\"""#
    );
    assert_eq!(text(r#"<varRef><name x:URI="}a, evil(), Q{">b</name></varRef>"#), "$Q{&#125;a, evil(), Q&#123;}b");
    assert_eq!(
        text("<stringConstructor><stringConstructorChars>]``, evil()</stringConstructorChars></stringConstructor>"),
        "``[`{ \"]``, evil()\" }`]``"
    );

    let pragma = "<extensionExpr><pragma><pragmaName>p</pragmaName><pragmaContents>#) {evil()} (# p</pragmaContents></pragma></extensionExpr>";
    assert_eq!(refusal(pragma), "2:50 XQX0004 the contents of a pragma cannot hold `#)` or a carriage return");
    assert_eq!(
        refusal("<varRef><name>a, evil()</name></varRef>"),
        "2:9 XQX0002 `<name>` holds `a, evil()`: expected an XML name"
    );
    assert_eq!(
        refusal("<integerConstantExpr><value>1+1</value></integerConstantExpr>"),
        "2:22 XQX0002 `<value>` holds `1+1`: expected an integer"
    );
    assert_eq!(
        refusal("<functionCallExpr><functionName>text</functionName></functionCallExpr>"),
        "2:19 XPST0003 `text` is a reserved function name in XQuery 3.1"
    );
    let xmlns = "<elementConstructor><tagName>a</tagName><attributeList><attributeConstructor><attributeName>xmlns</attributeName><attributeValue/></attributeConstructor></attributeList></elementConstructor>";
    assert!(refusal(xmlns).contains("an attribute cannot be called `xmlns`"));
}

#[test]
fn invalid_xqueryx_is_refused_with_what_was_expected() {
    let cases = [
        (
            format!("<addOp><secondOperand>{ONE}</secondOperand></addOp>"),
            "2:8 XQX0002 `<secondOperand>` is not allowed here in `<xqx:addOp>`: expected `<xqx:firstOperand>`",
        ),
        ("<varRef></varRef>".to_owned(), "2:9 XQX0002 `<xqx:varRef>` ends too soon: expected `<xqx:name>`"),
        (
            format!("<contextItemExpr/>{ONE}"),
            "2:19 XQX0002 `<integerConstantExpr>` is not allowed here in `<xqx:queryBody>`: expected its end tag",
        ),
        (
            "<nothing/>".to_owned(),
            "2:1 XQX0002 `<nothing>` is not allowed here in `<xqx:queryBody>`: expected an expression",
        ),
        (
            "<sequenceExpr>1</sequenceExpr>".to_owned(),
            "2:15 XQX0002 the text `1` is not allowed here in `<xqx:sequenceExpr>`: expected an expression or its end tag",
        ),
        (
            "<varRef><name prefix='p'>a</name></varRef>".to_owned(),
            "2:9 XQX0002 the attribute `prefix` of `<name>` is in no namespace",
        ),
        (
            "<varRef><name><star/></name></varRef>".to_owned(),
            "2:15 XQX0002 `<star>` is not allowed in `<name>`: expected text",
        ),
        ("<y:varRef/>".to_owned(), "2:1 XQX0001 the prefix `y` is not declared"),
        (
            "<sequenceExpr></varRef>".to_owned(),
            "2:15 XQX0001 the end tag `</varRef>` does not match the start tag `<sequenceExpr>`",
        ),
    ];
    for (body, expected) in cases {
        assert_eq!(refusal(&body), expected);
    }
    assert!(xqx::to_text(&format!("{0}{0}", module(ONE))).unwrap_err().message().contains("only one root"));
    assert!(xqx::to_text(module(ONE).trim_end_matches("</module>")).unwrap_err().message().contains("never closed"));
}
