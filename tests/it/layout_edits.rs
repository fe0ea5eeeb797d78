//! Edits of lossless XML read as if they were made by hand.

use pretty_assertions::assert_eq;

use crate::common::lossless;
use crate::edits::Element;

fn after(text: &str, edit: impl FnOnce(&mut Element)) -> String {
    let mut root = Element::parse(&lossless(text));
    edit(&mut root);
    xqx::to_text(&root.to_string()).unwrap()
}

fn plain(text: &str) -> Element {
    Element::parse(&xqx::to_xml(text).unwrap())
}

pub fn expression(text: &str) -> Element {
    plain(text).find("queryBody").child(0).clone()
}

/// Puts `wrapper` in the place of `target`, and that in the place of the wrapper's `0`.
pub fn wrap(target: &mut Element, wrapper: &str) {
    let mut wrapper = expression(wrapper);
    *wrapper.find("integerConstantExpr") = target.clone();
    *target = wrapper;
}

const LIST: &str = "f(\n  $a, (: first :)\n  (: above :)\n  $b, (: second :)\n  $c (: third :)\n)";

#[test]
fn a_comment_follows_its_item() {
    let list = |edit: fn(&mut Element)| after(LIST, |root| edit(root.find("arguments")));
    assert_eq!(list(|list| drop(list.remove(1))), "f(\n  $a, (: first :)\n  $c (: third :)\n)");
    assert_eq!(list(|list| drop(list.remove(2))), "f(\n  $a, (: first :)\n  (: above :)\n  $b (: second :)\n)");
    assert_eq!(list(|list| list.insert(3, expression("0"))), LIST.replace("$c (: third :)", "$c, (: third :)\n  0"));
    assert_eq!(list(|list| list.insert(1, expression("0"))), LIST.replace("(: above", "0,\n  (: above"));
    assert_eq!(
        list(|list| list.swap(0, 2)),
        "f(\n  $c, (: third :)\n  (: above :)\n  $b, (: second :)\n  $a (: first :)\n)"
    );
}

#[test]
fn comments_stay_around_what_is_wrapped_in_a_call_or_an_operator() {
    for (wrapper, wrapped) in [("g(0, 1)", "g($b, 1)"), ("0 + 1", "$b + 1")] {
        assert_eq!(after(LIST, |root| wrap(root.find("arguments").child(1), wrapper)), LIST.replace("$b", wrapped));
    }
}

#[test]
fn the_header_stays_with_the_file() {
    let first_gone = |text| after(text, |root| drop(root.find("prolog").remove(0)));
    assert_eq!(
        first_gone("(: Mine :)\nimport module 'u';\nimport module 'v';\n1"),
        "(: Mine :)\nimport module 'v';\n1"
    );
    assert_eq!(
        first_gone("(: Copyright :)\n(:~ A. :)\ndeclare variable $a := 1;\ndeclare variable $b := 2;\n1"),
        "(: Copyright :)\ndeclare variable $b := 2;\n1"
    );
    assert_eq!(
        first_gone("declare namespace a = 'a';\n(:: import schema at 'a' ::)\ndeclare namespace b = 'b';\n1"),
        "declare namespace b = 'b';\n1"
    );
}

#[test]
fn wrapped_and_unwrapped_code_is_indented_but_not_inside_a_literal() {
    let flat = "for $i in $s\n(: two\n   lines :)\nwhere f(\n\t'a\n b'\n)\nreturn <p>x\n y</p>";
    let nested = "try {\n\tfor $i in $s\n\t(: two\n\t   lines :)\n\twhere f(\n\t\t'a\n b'\n\t)\n\treturn <p>x\n y</p>\n} catch * {\n\t1\n}";
    assert_eq!(after(flat, |root| wrap(root.find("flworExpr"), "try { 0 } catch * { 1 }")), nested);
    assert_eq!(after(nested, |root| *root.find("tryCatchExpr") = root.find("flworExpr").clone()), flat);
}

#[test]
fn code_that_comes_to_start_a_line_or_ceases_to_stays_lined_up() {
    let unwrapped = |text| after(text, |root| *root.find("flworExpr") = root.find("letExpr").child(0).clone());
    assert_eq!(unwrapped("let $a := for $i in $s\n          return $i\nreturn 1"), "for $i in $s\nreturn $i");
    assert_eq!(unwrapped("let $a := for $i in $s\n  return $i\nreturn 1"), "for $i in $s\nreturn $i");
    assert_eq!(
        after("<a>{\n  for $i in $s\n  return $i\n}</a>", |root| *root.find("elementConstructor") =
            root.find("flworExpr").clone()),
        "for $i in $s\nreturn $i"
    );
}

#[test]
fn moved_code_takes_the_style_of_its_new_file() {
    let other = Element::parse(&lossless("declare function b() {\r\n    f(\r\n        2\r\n    )\r\n};\r\n1"))
        .find("functionDecl")
        .clone();
    assert_eq!(
        after("declare function a() {\n\t1\n};\n\n1\n", |root| root.find("prolog").insert(1, other)),
        "declare function a() {\n\t1\n};\n\ndeclare function b() {\n\tf(\n\t\t2\n\t)\n};\n\n1\n"
    );
    let moved = after("let $a := 1\nlet $b := 2\nreturn\n    for $c in 3\n    return $c", |root| {
        let clause = root.find("flworExpr").remove(1);
        root.find("returnClause").child(0).insert(1, clause);
    });
    assert_eq!(moved, "let $a := 1\nreturn\n    for $c in 3\n    let $b := 2\n    return $c");
}

#[test]
fn new_items_follow_their_siblings() {
    let appended = |text: &str, list, index, new: &str, name| {
        after(text, |root| root.find(list).insert(index, plain(new).find(name).clone()))
    };
    assert_eq!(
        appended("map {\n    'a': 1\n}", "mapConstructor", 1, "map { \"c\": 3 }", "mapConstructorEntry"),
        "map {\n    'a': 1,\n    'c': 3\n}"
    );
    assert_eq!(appended("f(1, 2,\n  3)", "arguments", 3, "$x", "varRef"), "f(1, 2,\n  3,\n  $x)");
    assert_eq!(
        appended("<a>\n  <b/>\n</a>", "elementContent", 1, "<c/>", "elementConstructor"),
        "<a>\n  <b/>\n  <c/>\n</a>"
    );
    assert_eq!(appended("<a><b/></a>", "elementContent", 1, "<c/>", "elementConstructor"), "<a><b/><c/></a>");
    assert_eq!(
        appended(
            "import module 'u';\n\ndeclare variable $a := 1;\n1",
            "prolog",
            1,
            "import module 'v'; 1",
            "moduleImport"
        ),
        "import module 'u';\nimport module 'v';\n\ndeclare variable $a := 1;\n1"
    );
    let spaced = "declare variable $a := 1;\n\ndeclare variable $b := 2;";
    assert_eq!(
        appended(&format!("{spaced}\n1"), "prolog", 2, "declare variable $c := 3; 1", "varDecl"),
        format!("{spaced}\n\ndeclare variable $c := 3;\n1")
    );
    assert_eq!(
        appended(
            "let $a := 1\n\nlet $b := 2\nlet $c := 3\nreturn 4",
            "flworExpr",
            2,
            "for $x in 1 return 2",
            "forClause"
        ),
        "let $a := 1\n\nlet $b := 2\nfor $x in 1\nlet $c := 3\nreturn 4"
    );
}

#[test]
fn a_new_operator_continues_its_chain_and_otherwise_stays_on_the_line() {
    assert_eq!(after("$a and\n    $b", |root| wrap(root.find("andOp"), "0 and $c")), "$a and\n    $b and\n    $c");
    assert_eq!(
        after("f(\n  $a, $b, $c, $d\n)", |root| wrap(root.find("functionCallExpr"), "0 + 1")),
        "f(\n  $a, $b, $c, $d\n) + 1"
    );
}

#[test]
fn a_new_comment_derails_no_line() {
    let commented = |text: &str, before: &str| {
        xqx::to_text(&lossless(text).replacen(before, &format!("<?xqx-comment new?>{before}"), 1)).unwrap()
    };
    assert_eq!(commented("f(\n    1,\n    $b\n)", "<xqx:varRef"), "f(\n    1,\n    (: new :)\n    $b\n)");
    assert_eq!(commented("f(1, $b)", "<xqx:varRef"), "f(1, (: new :) $b)");
}

#[test]
fn emptied_text_leaves_its_neighbours_on_their_line() {
    assert_eq!(xqx::to_text(&lossless("<p><b/>x<i/></p>").replace(">x<", "><")).unwrap(), "<p><b/>{ \"\" }<i/></p>");
}

#[test]
fn instructions_survive_a_serialiser_that_writes_ascii() {
    let text = "(: Grün, &#65; and \\&#66; :)\n'ü&#252;', <é>&#32;é</é>\n";
    let ascii = |xml: String| -> String {
        let in_instruction = |part: &str| {
            let (data, rest) = part.split_once("?>").unwrap_or(("", part));
            let data: String =
                data.chars().map(|c| if c.is_ascii() { c.into() } else { format!("&#{};", c as u32) }).collect();
            format!("{data}?>{rest}")
        };
        assert!(xml.contains("(: Grün"));
        xml.split("<?").skip(1).map(|part| format!("<?{}", in_instruction(part))).collect()
    };
    assert_eq!(xqx::to_text(&ascii(lossless(text))).unwrap(), text);
    assert!(xqx::to_text(&ascii(xqx::to_xml(text).unwrap())).unwrap().starts_with(text.lines().next().unwrap()));
}

#[test]
fn a_trimmed_value_gets_a_warning() {
    let warnings = |from: &str, to: &str| {
        let xml = lossless("concat(' ', 'b: ', 'c&#13;d'), <p> x </p>").replace(from, to);
        let document = xqx::Document::parse(xml, xqx::Syntax::XQueryX, &xqx::Options::new()).unwrap();
        document.warnings().iter().map(|warning| warning.code().to_owned()).collect::<Vec<_>>()
    };
    for (from, to) in [("> </", "></"), (">b: <", ">b:<"), ("> x <", ">x <"), ("c&#13;d<", "c\rd<")] {
        assert_eq!(warnings(from, to), ["XQX0012"]);
    }
    for (from, to) in [(">b: <", ">c:<"), ("> x <", ">  x <"), ("> </", ">\n</")] {
        assert!(warnings(from, to).is_empty());
    }
}
