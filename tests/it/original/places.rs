//! Where the comments, brackets and line breaks of replaced code go.

use pretty_assertions::assert_eq;
use xqx::{Document, Options, Syntax, Version};

use super::{each_becomes, over};
use crate::common::{lossless, query};
use crate::edits::Element;

#[test]
fn a_comment_stays_on_its_side_of_the_heir() {
    each_becomes(&[
        ("g((: a :) 1)", "g($new)", "g((: a :) $new)"),
        ("h(\n  (: a :) $a\n)", "1", "(: a :) 1"),
        ("h(\n  (: a :)\n  $a\n)", "1", "(: a :)\n1"),
        ("(: a :)\n\nh($a)", "1", "(: a :)\n\n1"),
        ("[h($a)   (: a :), 2]", "[1, 2]", "[1   (: a :), 2]"),
        ("[h($a), (: a :)\n 2]", "[1, 2]", "[1, (: a :)\n 2]"),
        ("(: a :) $a (: b :)", "<p>{$a}</p>", "<p>{ (: a :) $a (: b :) }</p>"),
        ("$a + f(\n  $b,\n  (: c :)\n  $c\n)", "$a + 9", "$a + (: c :) 9"),
    ]);
}

#[test]
fn a_comment_stays_beside_the_part_that_is_left() {
    each_becomes(&[
        ("h(\n  h($a, $b),\n  $c (: c :)\n)", "$c || $new", "$c (: c :) || $new"),
        ("h(\n  (: a :)\n  $a,\n  $b\n)", "$b", "(: a :)\n$b"),
        ("let $i := $a\nreturn (: b :) $b", "k($a, $b)", "k($a, (: b :) $b)"),
        (
            "<p>{\n  f(\n    (: two\n       lines :)\n    $a,\n    $b\n  )\n}</p>",
            "<p>{$b}</p>",
            "<p>{\n  (: two\n     lines :)\n  $b\n}</p>",
        ),
        ("f(\n  $a,\n  $b,\n  (: c :)\n  $c\n)", "$a || $b || $c", "$a\n|| $b\n(: c :)\n|| $c"),
        ("f(\n  $a,\n  (: b :) $b\n)", "$a || $b", "$a || (: b :) $b"),
        ("f($a, (: a :)\n  $b)", "$a || $b", "$a (: a :)\n|| $b"),
        ("let $i := 1 (: a :) return $a", "$a", "(: a :) $a"),
    ]);
}

#[test]
fn a_comment_between_two_keywords_stays_there() {
    each_becomes(&[
        (
            "if ($a) then (: a :)\n  1\nelse (: b :)\n  2",
            "if ($a) then f(1) else 3",
            "if ($a) then (: a :)\n  f(1)\nelse (: b :)\n  3",
        ),
        (
            "declare function f($a) (: a :) { 1 }; 0",
            "declare function f($a, $b) { 1 }; 0",
            "declare function f($a, $b) (: a :) { 1 }; 0",
        ),
        (
            "declare function f($a) (: a :) { 1 }; 0",
            "declare function f() { 1 }; 0",
            "declare function f() (: a :) { 1 }; 0",
        ),
        ("map { (: none :) }", "map { 1: 2 }", "map { (: none :) 1: 2 }"),
    ]);
}

#[test]
fn brackets_on_lines_of_their_own_stay_for_what_replaces_their_content() {
    each_becomes(&[
        ("<p>{(\n  $a\n)}</p>", "$a", "(\n  $a\n)"),
        ("<p>{\n  $a\n}</p>", "<p>{'s'}</p>", "<p>{\n  \"s\"\n}</p>"),
        ("<p>{\n  $a\n}</p>", "f($a)", "f($a)"),
        ("( $a ) + 1", "f() + 1", "( f() ) + 1"),
        ("($a + $b) * 2", "f() * 2", "f() * 2"),
        ("<p>text</p>", "<p>{$a}</p>", "<p>{ $a }</p>"),
        ("<p><b/></p>", "<p>{$a}</p>", "<p>{ $a }</p>"),
        ("<p><b/></p>", "<p>text</p>", "<p>text</p>"),
        ("(\n  $a\n)", "($x, 9)", "(\n  $x,\n  9\n)"),
        ("f(2,\n  (\n    $a = $b\n  ))", "$a = $b", "(\n  $a = $b\n)"),
    ]);
}

#[test]
fn new_code_breaks_a_line_only_where_the_old_did() {
    each_becomes(&[
        ("$a", "g($a, 1)", "g($a, 1)"),
        ("g($a,\n  $b)", "g(f($a), 1, $b)", "g(f($a), 1, $b)"),
        ("$a +\n$b", "k($a, $b)", "k(\n  $a,\n  $b\n)"),
        ("f(\n  $a,\n  $b\n)", "(let $i := $a return $i) || $b", "(\n  let $i := $a\n  return $i\n)\n|| $b"),
        ("$p\nand $q\nand $r or\nf($a,\n  $b)", "$p and $q and $r or $a || $b", "$p\nand $q\nand $r or\n$a\n|| $b"),
        ("f($a,\n  (g($b)))", "$a || $b", "$a\n|| $b"),
    ]);
}

#[test]
fn a_small_new_operand_stays_on_a_long_line_and_a_large_one_may_leave_it() {
    let long = format!("'{}'", "x".repeat(120));
    let large = "f($a, $b, $c, $d, $e, $f)";
    each_becomes(&[
        (&long, &format!("{long} || $a"), &format!("{long} || $a")),
        (&long, &format!("$a || {long}"), &format!("$a || {long}")),
        (&long, &format!("{long} || {large}"), &format!("{long}\n|| {large}")),
    ]);
}

#[test]
fn a_gap_is_closed_only_between_declarations_that_were_neighbours() {
    let [a, b, c] = ["import module 'a';", "import module 'b';", "import module 'c';"];
    let version = "xquery version '3.1';";
    each_becomes(&[
        (&format!("{a}\n\n{b}\n{c}\n1"), &format!("{c} {a} 1"), &format!("{c}\n{a}\n1")),
        (
            &format!("{a}\n\n{b}\n{c}\n1"),
            &format!("{a} declare ordering ordered; {c} 1"),
            &format!("{a}\n\ndeclare ordering ordered;\n\n{c}\n1"),
        ),
        (&format!("{a}\n{b}\n( $a )"), &format!("{a} $x"), &format!("{a}\n( $x )")),
        (&format!("{a}\n\n(: Part two :)\n\n{b}\n1"), &format!("{b} 1"), &format!("(: Part two :)\n\n{b}\n1")),
        (
            &format!("{version} (: why :)\n{a}\n\n{b}\n1"),
            &format!("{version} {b} 1"),
            &format!("{version} (: why :)\n\n{b}\n1"),
        ),
    ]);
}

#[test]
fn what_only_an_instruction_held_comes_back_in_its_place() {
    let text = "declare ordering ordered;\ndeclare boundary-space preserve;\ndeclare variable $a := 1;\n<a> </a>";
    each_becomes(&[(text, text, text)]);

    // XQueryX 1.0 has no element for the encoding.
    let (text, options) = ("xquery version '1.0' encoding 'latin1';\n1", Options::new().lang(Version::V1_0));
    let original = query(text, &options).unwrap();
    let xml = Element::parse(&original.to_xml().unwrap()).without_instructions().to_string();
    assert!(!xml.contains("latin1"));
    let edited = Document::parse(xml, Syntax::XQueryX, &options).unwrap().with_original(&original).unwrap();
    assert_eq!(edited.to_text().unwrap(), text);
}

#[test]
fn lossless_xml_keeps_its_own_layout_for_new_code_and_its_own_place_for_a_comment() {
    for (original, edited) in [
        ("g($a)", "g(2,\n  $a)"),
        ("(: a :)\n's'", "f((: a :)\n's')"),
        ("f($a (: a :), $b)", "f($a, $b (: a :))"),
        ("f(1)", "f(1) + g( 2 )"),
    ] {
        assert_eq!(over(&lossless(edited), original).to_text().unwrap(), edited);
    }
}

#[test]
fn in_plain_xml_a_comment_with_most_of_the_same_words_is_the_same_comment() {
    let after = |comment: &str| {
        let xml = xqx::to_xml(&format!("1   (: {comment} :)")).unwrap();
        over(&xml, "1   (: the first item :)").to_text().unwrap()
    };
    assert_eq!(after("the only item"), "1   (: the only item :)");
    let other = after("the answer is here");
    assert!(other.contains("(: the first item :)") && other.contains("(: the answer is here :)"), "{other}");
}
