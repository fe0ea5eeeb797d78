//! The vocabulary of June 2001.

use pretty_assertions::assert_eq;
use xqx::{Diagnostic, Options, Vocabulary};

use crate::common::{brief, printed, query};

fn document(body: &str) -> String {
    format!("<query xmlns='http://www.w3.org/2001/06/xqueryx' xmlns:p='urn:p'>\n{body}</query>")
}

/// On one line.
fn text(body: &str) -> String {
    xqx::to_text(&document(body)).unwrap().split_whitespace().collect::<Vec<_>>().join(" ")
}

fn written(text: &str) -> Result<String, Diagnostic> {
    query(text, &Options::new().vocabulary(Vocabulary::Draft2001))?.to_xml()
}

const A: &str = "<variable>$a</variable>";
const B: &str = "<identifier>b</identifier>";

#[test]
fn both_namespaces_are_recognised() {
    assert_eq!(xqx::to_text(&document(A).replace("2001/06/xqueryx", "Quilt")).unwrap(), "$a\n");
}

#[test]
fn every_expression_of_the_dtd_is_read() {
    let cases = [
        (format!("<function name='AND'><function name='EQUALS'>{A}{B}</function><function name='MINUS'>{A}</function></function>"), "$a = b and -$a"),
        ("<exprList><constant>a</constant><constant datatype='FLOAT'>1</constant><constant datatype='DATE'>2001-06-07</constant></exprList>".into(), "\"a\", 1e0, xs:date(\"2001-06-07\")"),
        (format!("<step axis='SLASHSLASH'><function name='document'>{A}</function><step axis='ATTRIBUTE'>{B}<identifier>*</identifier></step></step>"), "doc($a)//b/@*"),
        (format!("<step axis='FOLLOWINGSIBILING' abbreviated='false'><dotdot/>{B}</step>"), "../following-sibling::b"),
        ("<step axis='ATTRIBUTE'><dot/><identifier>p:c</identifier></step>".into(), "declare namespace p = \"urn:p\"; @p:c"),
        (format!("<step axis='CHILD'>{A}<nodeKindTest kind='DATA'/></step>"), "$a/data(.)"),
        ("<nodeKindTest kind='PROCESSING_INSTRUCTION'><piTargetTest>t</piTargetTest></nodeKindTest>".into(), "processing-instruction(t)"),
        (format!("<predicatedExpr><step axis='CHILD'>{A}{B}</step><predicate><rangeFrom>{A}</rangeFrom><rangeTo>{B}</rangeTo></predicate></predicatedExpr>"), "($a/b)[position() = $a to b]"),
        (format!("<ifThenElseExpr>{A}{B}<exprList/></ifThenElseExpr>"), "if ($a) then b else ()"),
        (format!("<quantifier type='EVERY'><quantifierAssignment variable='$a'>{B}</quantifierAssignment>{A}</quantifier>"), "every $a in b satisfies $a"),
        (format!("<flwr><letAssignment variable='$a'>{B}</letAssignment><where>{A}</where><return>{A}</return></flwr>"), "let $a := b where $a return $a"),
        (format!("<sortBy>{A}<sortfield order='DESCENDING'>{B}</sortfield></sortBy>"), "for $item in $a stable order by number($item/b) descending, $item/b descending return $item"),
        (format!("<elementConstructor><tagName>{B}</tagName><attributeConstructor><attributeName>{B}</attributeName><attributeValue>{A}</attributeValue></attributeConstructor><constant>t</constant></elementConstructor>"), "<b b=\"{$a}\">t</b>"),
        (format!("<elementConstructor><tagName>{A}</tagName><attributeConstructor><attributeName>{A}</attributeName><attributeValue>{B}</attributeValue></attributeConstructor></elementConstructor>"), "element { $a } { attribute { $a } { b } }"),
        (format!("<function name='BEFORE'>{A}{B}</function>"), "for $node in $a where some $other in b satisfies $node << $other return $node"),
    ];
    for (body, expected) in cases {
        assert_eq!(text(&body), expected);
    }
}

#[test]
fn distinct_gives_values_unless_a_step_needs_the_nodes() {
    let over_distinct = |test: &str| {
        text(&format!(
            "<flwr><forAssignment variable='$a'><function name='distinct'>{B}</function></forAssignment><return><step axis='CHILD'>{A}{test}</step></return></flwr>"
        ))
    };
    assert_eq!(over_distinct("<nodeKindTest kind='TEXT'/>"), "for $a in distinct-values(b) return string($a)");
    assert_eq!(
        over_distinct(B),
        "for $a in let $nodes := b for $value in distinct-values($nodes) return $nodes[. = $value][1] return $a/b"
    );
}

#[test]
fn a_function_of_one_item_is_mapped_over_a_list() {
    let with = |datatype: &str, argument: &str| {
        let definition = format!(
            "<functionDefinition functionName='f' datatype='ANYTYPE'><argumentDeclaration name='$a' datatype='{datatype}'/>{A}</functionDefinition>"
        );
        text(&format!("{definition}<function name='f'>{argument}</function>")).split_once("; ").unwrap().1.to_owned()
    };
    assert_eq!(with("ELEMENT", B), "for $each in b return local:f($each)");
    assert_eq!(with("LIST(ELEMENT)", B), "local:f(b)");
    assert_eq!(with("ELEMENT", "<function name='document'><constant>d</constant></function>"), "local:f(doc(\"d\")/*)");
}

#[test]
fn what_has_no_equivalent_or_breaks_the_dtd_is_refused() {
    let cases = [
        (
            format!("<step axis='DEREFERENCE'>{A}{B}</step>"),
            "2:1 XQX0004 the axis `DEREFERENCE` of the 2001 draft has no equivalent in today's XQuery",
        ),
        (
            format!("<function name='filter'>{A}</function>"),
            "2:1 XQX0004 the function `filter` of the 2001 draft has no equivalent in today's XQuery",
        ),
        (
            format!("<function name='XOR'>{A}{A}</function>"),
            "2:1 XQX0002 `<q:function>` names `XOR`, which is no operator that xqx knows",
        ),
        (format!("<step axis='CHILD'>{A}</step>"), "2:1 XQX0002 `<q:step>` ends too soon: expected an expression"),
        (format!("<step>{A}{B}</step>"), "2:1 XQX0002 `<q:step>` needs the attribute `axis`"),
        ("<variable>$a, evil()</variable>".into(), "2:1 XQX0002 `<q:variable>` has `a, evil()`: expected a name"),
    ];
    for (body, expected) in cases {
        assert_eq!(brief(&xqx::to_text(&document(&body)).unwrap_err()), expected);
    }
}

#[test]
fn what_the_vocabulary_can_express_goes_there_and_back() {
    let queries = [
        "(: c :)\nfor $b in doc('b.xml')//book[@id = 1][position() = 1 to 2] let $t := $b/title/text() where -$b/p * 2.5 < 3 return <a b='c' d='{$t}'>e{$t}</a>",
        "declare namespace q = 'urn:q'; declare function local:f($a as xs:integer, $b as element(q:c)*) { $a }; local:f(1, (a/b)[1]/..)",
        "every $a in distinct-values(a | b) satisfies if ($a) then .//c/ancestor::* else ()",
        "for $item in a stable order by number($item/b), $item/b return $item",
    ];
    for text in queries {
        assert_eq!(xqx::to_text(&written(text).unwrap()).unwrap().trim_end(), printed(text));
    }
    let sorted = xqx::to_text(&written("for $b in a order by $b/c return $b").unwrap()).unwrap();
    assert!(sorted.contains("order by $item ! data(c)"), "{sorted}");
}

#[test]
fn the_first_construct_that_it_cannot_express_is_named() {
    let cases = [
        ("1, map { }, [ ]", "1:4 XQX0004 the 2001 vocabulary cannot express a map constructor"),
        ("1 + (a cast as b)", "1:6 XQX0004 the 2001 vocabulary cannot express `cast as`"),
        ("declare variable $a := 1; $a", "1:1 XQX0004 the 2001 vocabulary cannot express a variable declaration"),
        ("for $a at $i in b return $i", "1:11 XQX0004 the 2001 vocabulary cannot express a positional variable"),
        ("1 idiv 2", "1:1 XQX0004 the 2001 vocabulary cannot express the operator `idiv`"),
    ];
    for (text, expected) in cases {
        assert_eq!(brief(&written(text).unwrap_err()), expected);
    }
}
