//! XML laid over the text that it came from.

mod matching;
mod places;

use pretty_assertions::assert_eq;
use xqx::{Diagnostic, Document, Options, Syntax};

use crate::common::{corpus_queries, lossless, module, query};
use crate::edits::Element;
use crate::layout_edits::{expression, wrap};

pub fn over(xml: &str, original: &str) -> Document {
    let original = query(original, &Options::new()).unwrap();
    Document::parse(xml, Syntax::XQueryX, &Options::new()).unwrap().with_original(&original).unwrap()
}

/// The elements of a query, with no instruction.
fn bare_xml(text: &str) -> String {
    Element::parse(&xqx::to_xml(text).unwrap()).without_instructions().to_string()
}

/// The text after an edit, which is the same whether the XML has all its instructions, its comments or none.
#[track_caller]
fn after(text: &str, edit: impl Fn(&mut Element)) -> String {
    let (exact, plain) = (Element::parse(&lossless(text)), Element::parse(&xqx::to_xml(text).unwrap()));
    let [bare, plain, exact] = [exact.without_instructions(), plain, exact].map(|mut root| {
        edit(&mut root);
        over(&root.to_string(), text).to_text().unwrap()
    });
    assert_eq!(bare, plain);
    assert_eq!(bare, exact);
    bare
}

/// Each row is an original, an edit of it of which only the elements count, and the text that the two give.
#[track_caller]
fn each_becomes(rows: &[(&str, &str, &str)]) {
    let text = |(original, edited, _): &(&str, &str, &str)| over(&bare_xml(edited), original).to_text().unwrap();
    assert_eq!(rows.iter().map(text).collect::<Vec<_>>(), rows.iter().map(|row| row.2).collect::<Vec<_>>());
}

#[test]
fn no_edit_gives_the_same_bytes() {
    let others = [
        "\u{FEFF}declare  boundary-space preserve;\r\n<a> </a>",
        "xquery version '4.0'; element #div { }, 0x1F",
        "element Q{urn:a}p:b {}",
    ];
    for text in corpus_queries().iter().map(String::as_str).chain(others) {
        assert_eq!(after(text, |_| {}), text);
    }
}

#[test]
fn a_rename_changes_only_the_name() {
    for text in corpus_queries() {
        let xml =
            Element::parse(&lossless(&text)).without_instructions().to_string().replace("</xqx:name>", "_1</xqx:name>");
        let renamed = xqx::to_text(&lossless(&text).replace("</xqx:name>", "_1</xqx:name>")).unwrap();
        assert_eq!(over(&xml, &text).to_text().unwrap(), renamed);
    }
}

#[test]
fn a_moved_node_takes_its_bytes_and_comments_along() {
    let text = "f(\n  $a, (: first :)\n  ( $b ), (: second :)\n  'c' (: third :)\n)";
    assert_eq!(
        after(text, |root| root.find("arguments").swap(0, 1)),
        "f(\n  ( $b ), (: second :)\n  $a, (: first :)\n  'c' (: third :)\n)"
    );
    assert_eq!(
        after(text, |root| drop(root.find("arguments").remove(1))),
        "f(\n  $a, (: first :)\n  'c' (: third :)\n)"
    );
    assert_eq!(after(text, |root| wrap(root.find("arguments").child(0), "g(0)")), text.replace("$a", "g($a)"));
    let branches = after("if ($c) then f( 1 ) (: one :)\nelse f(2) (: two :)\n", |root| {
        let (then, otherwise) = (root.find("thenClause").remove(0), root.find("elseClause").remove(0));
        root.find("thenClause").insert(0, otherwise);
        root.find("elseClause").insert(0, then);
    });
    assert!(branches.starts_with("if ($c) then f(2)") && branches.contains("else f( 1 ) (: one :)"), "{branches}");
}

#[test]
fn declarations_are_known_by_their_names_and_headings_stay() {
    let (a, b) = ("(:~ A. :)\ndeclare function a( ) { 1 };", "(:~ B. :)\ndeclare function b() {2};");
    let swapped = after(&format!("(: Head :)\n\n{a}\n\n{b}\n\n3"), |root| {
        root.find("prolog").swap(0, 1);
        *root.find("functionBody").child(0) = expression("$x");
    });
    assert_eq!(swapped, format!("(: Head :)\n\n{}\n\n{a}\n\n3", b.replace('2', "$x")));
}

#[test]
fn the_comments_of_a_replaced_node_pass_to_its_heir() {
    let replaced = |text| after(text, |root| *root.find("thenClause").child(0) = expression("$a || $z"));
    assert_eq!(replaced("if ($c) then f( ($a) ) (: why :)\nelse ()"), "if ($c) then ($a) || $z (: why :)\nelse ()");
    assert_eq!(
        replaced("if ($c) then\n  (: above :)\n  f(\n    (: in :)\n    1 (: one :)\n  )\nelse ()"),
        "if ($c) then\n  (: above :)\n  (: in :)\n  $a || $z (: one :)\nelse ()"
    );
}

/// Turns each call of `concat` into operators.
fn with_operators(text: &str) -> String {
    after(text, |root| {
        let mut arguments = root.find("arguments").clone();
        let count = arguments.paths().iter().filter(|(path, _)| path.len() == 1).count();
        let mut chain = arguments.remove(0);
        for _ in 1..count {
            let mut link = expression("0 || 0");
            (*link.child(0).child(0), *link.child(1).child(0)) = (chain, arguments.remove(0));
            chain = link;
        }
        *root.find("functionCallExpr") = chain;
    })
}

#[test]
fn a_new_operator_has_the_lines_of_its_operands() {
    let long = format!("'{}'", "x".repeat(100));
    for (call, operators) in [
        ("concat(\n  $a, (: first :)\n  $b (: second :)\n)", "$a (: first :)\n|| $b (: second :)"),
        ("let $x := concat($a,\n  (: b :)\n  $b, $c)\nreturn 1", "let $x := $a\n  (: b :)\n  || $b || $c\nreturn 1"),
        ("let $x := concat(\n  (: a :)\n  $a,\n  $b\n)\nreturn 1", "let $x :=\n  (: a :)\n  $a\n  || $b\nreturn 1"),
        ("1,\n  if (1) then concat(\n    $a, $b)\n  else 2", "1,\n  if (1) then\n    $a || $b\n  else 2"),
        ("$p and\nconcat($a, (: first :)\n  $b)", "$p and\n$a || (: first :)\n$b"),
        (&format!("a/concat(b, c, d), {long}"), &format!("a/(b || c || d), {long}")),
        (&format!("concat($a, $b/c/d/e/f), {long}"), &format!("$a || $b/c/d/e/f, {long}")),
    ] {
        assert_eq!(with_operators(call), operators);
    }
}

#[test]
fn a_comment_between_the_parts_of_a_replaced_node_stays_beside_them() {
    let text = "concat( (: head :)\n  $a,\n  $b\n  (: tail :)\n)\n";
    let xml = bare_xml("$a || $b");
    assert_eq!(over(&xml, text).to_text().unwrap(), "(: head :)\n$a\n|| $b (: tail :)\n");
}

#[test]
fn an_heir_takes_the_brackets_of_its_place() {
    for (call, operators) in [
        ("<p>{concat($a,$b)}</p>", "<p>{$a || $b}</p>"),
        ("<p a='{ concat($a,$b) }'/>", "<p a='{ $a || $b }'/>"),
        ("<p>{\n  concat($a,$b)\n}</p>", "<p>{\n  $a || $b\n}</p>"),
        ("1 + (\n  concat($a,$b)\n)", "1 + (\n  $a || $b\n)"),
        ("$items ! concat(., 'x')", "$items ! (. || 'x')"),
    ] {
        assert_eq!(with_operators(call), operators);
    }
    assert_eq!(after("<p>{$a}</p>", |root| wrap(root.find("varRef"), "f(0)")), "<p>{f($a)}</p>");
    assert_eq!(after("a ! b", |root| *root.find("pathExpr") = expression("1 + 2")), "(1 + 2) ! b");
}

#[test]
fn a_deleted_declaration_leaves_the_widest_gap() {
    let without = |index, text: &str| after(text, |root| drop(root.find("prolog").remove(index)));
    let [a, b, c] = ["import module 'a';", "import module 'b';", "declare namespace c = 'c';"];
    assert_eq!(without(1, &format!("{a}\n\n{b}\n{c}\n1")), format!("{a}\n\n{c}\n1"));
    assert_eq!(without(1, &format!("{a}\n{c}\n{b}\n1")), format!("{a}\n{b}\n1"));
    assert_eq!(without(1, &format!("{a}\n\n{b}\n1")), format!("{a}\n\n1"));
    let version = "xquery version '3.1';";
    assert_eq!(without(0, &format!("{version}\n{a}\n\n{b}\n1")), format!("{version}\n\n{b}\n1"));
    for gap in ["\n", "\n\n"] {
        for head in ["(:~ Mine. :)", "(: old :)\n\n(:~ Mine. :)"] {
            let documented = format!("{version}\n{head}{gap}{a}\n\n {b}\n1");
            assert_eq!(without(0, &documented), format!("{version}\n{head}\n\n {b}\n1"));
        }
    }
}

#[test]
fn of_two_items_that_are_gone_the_likelier_one_was_replaced() {
    let xml = bare_xml("f($b)");
    for text in ["f(\n  1, (: one :)\n  $a (: mine :)\n)", "f(\n  $a, (: mine :)\n  1 (: one :)\n)"] {
        assert_eq!(over(&xml, text).to_text().unwrap(), "f(\n  $b (: mine :)\n)");
    }
}

#[test]
fn a_new_flwor_may_break_the_braces_of_its_place() {
    let edited = after("<p>{$a}</p>", |root| wrap(root.find("varRef"), "for $i in 0 return $i"));
    assert_eq!(edited, "<p>{\n  for $i in $a\n  return $i\n}</p>");
}

#[test]
fn a_call_that_is_unwrapped_and_changed_is_known_by_its_name() {
    let edited = after("f((: mine :) g( 1 ), 2)", |root| {
        *root.find("functionCallExpr") = root.find("arguments").remove(0);
        *root.find("arguments").child(0) = expression("$x");
    });
    assert_eq!(edited, "(: mine :) g( $x )");
}

#[test]
fn wrapped_code_is_indented() {
    assert_eq!(
        after("for $i  in $s (: all :)\nreturn f(\n    $i\n)\n", |root| wrap(
            root.find("flworExpr"),
            "try { 0 } catch * { () }"
        )),
        "try {\n    for $i  in $s (: all :)\n    return f(\n        $i\n    )\n} catch * {\n    ()\n}\n"
    );
}

#[test]
fn a_tool_can_add_reword_and_remove_a_comment() {
    let text = "let $a := 1 (: old words :)\nreturn $a";
    let edited = |from: &str, to: &str| xqx::edit(text, |xml| Ok::<_, Diagnostic>(xml.replace(from, to))).unwrap();
    assert_eq!(edited("old words", "new"), "let $a := 1 (: new :)\nreturn $a");
    assert_eq!(edited("(: old words :)", "(::)"), "let $a := 1\nreturn $a");
    assert_eq!(
        edited("<xqx:returnClause>", "<xqx:returnClause><?xqx-comment b?>"),
        text.replace("return", "(: b :)\nreturn")
    );
}

#[test]
fn another_producers_grouping_does_not_count() {
    let (a, one) = ("<varRef><name>b</name></varRef>", "<integerConstantExpr><value>1</value></integerConstantExpr>");
    let path = format!("<pathExpr><stepExpr><filterExpr>{a}</filterExpr></stepExpr></pathExpr>");
    let xml = module(&format!(
        "<sequenceExpr><addOp><firstOperand>{path}</firstOperand><secondOperand><sequenceExpr>{one}</sequenceExpr></secondOperand></addOp></sequenceExpr>"
    ));
    assert_eq!(over(&xml, "( $a (: a :) )  +  0x1").to_text().unwrap(), "( $b (: a :) )  +  0x1");
}

#[test]
fn an_unrelated_original_does_not_change_the_meaning() {
    let queries = corpus_queries();
    for (text, other) in queries.iter().zip(queries.iter().cycle().skip(1)) {
        let xml = bare_xml(text);
        let again = xqx::to_xml(&over(&xml, other).to_text().unwrap()).unwrap();
        assert_eq!(Element::parse(&again).without_instructions().to_string(), xml);
    }
}

#[test]
fn a_trimmed_value_is_a_warning_and_stops_an_edit() {
    let text = "concat(' ', 'b: ')";
    let trim = |xml: String| Ok::<_, Diagnostic>(xml.replace(" </xqx:value>", "</xqx:value>"));
    for xml in [lossless(text), xqx::to_xml(text).unwrap()] {
        let document = over(&trim(xml).unwrap(), text);
        assert_eq!(document.warnings().iter().map(Diagnostic::code).collect::<Vec<_>>(), ["XQX0012"; 2]);
    }
    assert_eq!(xqx::edit(text, trim).unwrap_err().code(), "XQX0013");
    let allowed = query(text, &Options::new().allow_trimmed(true)).unwrap().edit(trim).unwrap();
    assert_eq!(allowed.to_text().unwrap(), "concat('', 'b:')");
}

#[test]
fn sql_is_edited_too() {
    let sql = "select  XMLQUERY('$old  +  1 (: c :)' PASSING 1 AS \"old\")\r\nfrom t -- end";
    let strip = |xml: String| Element::parse(&xml).without_instructions().to_string();
    let document = Document::parse(sql, Syntax::Sql, &Options::new()).unwrap();
    let edited = document.edit(|xml| Ok::<_, Diagnostic>(strip(xml).replace(">old<", ">new<"))).unwrap();
    assert_eq!(edited.to_text().unwrap(), sql.replace("old", "new"));
}

#[test]
fn an_answer_that_is_not_xqueryx_and_the_wrong_kind_of_original_are_errors() {
    for answer in ["", "<a", "<a/>"] {
        assert!(xqx::edit("1", |_| Ok::<_, Diagnostic>(answer)).is_err());
    }
    let xml = Document::parse(lossless("1"), Syntax::XQueryX, &Options::new()).unwrap();
    let sql = Document::parse("select 1", Syntax::Sql, &Options::new()).unwrap();
    assert!(xml.clone().with_original(&xml).unwrap_err().message().contains("this is XML"));
    assert!(xml.with_original(&sql).unwrap_err().message().contains("is SQL"));
}
