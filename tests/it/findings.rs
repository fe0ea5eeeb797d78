//! Inputs that the fuzzers found faults with, cut down.

use pretty_assertions::assert_eq;
use xqx::Syntax;

use crate::common::survives;

#[test]
fn an_empty_template_takes_postfixes_and_never_opens_a_string_constructor() {
    for query in ["a/``", "`` [1]", "``(1)", "`` [1](2)", "``?a", "``?[1]", "``(::)[1]", "(``)[1]", "`a```[1]"] {
        survives(query, Syntax::XQuery);
    }
    assert_eq!(xqx::format("``  [1]").unwrap(), "`` [1]\n");
}

#[track_caller]
fn formats_idempotently(query: &str) {
    let once = xqx::format(query).unwrap();
    assert_eq!(xqx::format(&once).unwrap(), once);
}

#[test]
fn formatting_settles_when_line_ends_are_mixed() {
    formats_idempotently("\n'a\r\nb'\n");
}

#[test]
fn a_first_character_that_looks_like_a_byte_order_mark_is_kept() {
    survives(" \u{FEFF}a", Syntax::XQuery);
    survives("\u{FEFF}\u{FEFF}a", Syntax::Sql);
    assert_eq!(xqx::format(" \u{FEFF}a").unwrap(), "\u{FEFF}\u{FEFF}a\n");
}

#[test]
fn formatting_settles_when_it_puts_a_comment_on_another_line() {
    for query in ["a || (:~ b :)\n(: c :) d", "a ! (:~ b :)\nc", "[(: a\n:) ]", "a(1, b((: c\n:)))"] {
        formats_idempotently(query);
    }
}

#[test]
fn a_map_that_opens_a_broken_hole_of_a_template_is_indented_like_any_other() {
    assert_eq!(xqx::format("`{ { 1: 2,\n3: 4 } }`").unwrap(), "`{\n  {\n    1: 2,\n    3: 4\n  }\n}`\n");
}
