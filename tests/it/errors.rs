//! Each common slip has a message of its own, with the caret where a person would put it.

mod recovery;
#[cfg(feature = "cli")]
mod remedies;
mod slips;

use pretty_assertions::assert_eq;

use crate::common::brief;

#[test]
fn slips_are_named() {
    // The last column is where the related note points.
    let cases = [
        ("concat(\"abc, 1)", "1:8 XPST0003 this string is never closed", ""),
        (
            "let $a := \"abc\nlet $b := \"def\"\nreturn $a",
            "1:11 XPST0003 this string is never closed on its line",
            "2:11",
        ),
        ("1 + (: a (: b :)\n2", "1:5 XPST0003 this comment is never closed: expected `:)`", ""),
        ("f(1, (2, 3)\n", "1:12 XPST0003 this `(` is never closed: expected `)`", "1:2"),
        ("$a[1)", "1:5 XPST0003 expected `]`, found `)`", "1:3"),
        ("f($a $b)", "1:6 XPST0003 expected `,` or `)`, found `$b`", "1:2"),
        ("<a><b></b>", "1:11 XPST0003 the element `<a>` is never closed", "1:1"),
        ("<a>\n  <b>text\n</a>", "3:1 XQST0118 the end tag `</a>` does not match the start tag `<b>`", "2:3"),
        ("<a><![CDATA[x</a>", "1:4 XPST0003 this CDATA section is never closed: expected `]]>`", ""),
        ("declare function f() {\n  if ($a) then 1\n}; 1", "2:17 XPST0003 this `if` has no `else`", "2:3"),
        ("for $a in 1 to 3\nwhere $a > 1\n$a", "3:1 XPST0003 this FLWOR expression has no `return`", "1:1"),
        ("let $a = 1 return $a", "1:8 XPST0003 a variable is bound with `:=`, not `=`", ""),
        (
            "declare variable $a := 1 (: c :)\ndeclare variable $b := 2; 1",
            "1:25 XPST0003 a `;` is missing after this declaration",
            "",
        ),
        ("f(1, 2, )", "1:7 XPST0003 nothing follows this comma", ""),
        ("let $a := 1, return $a", "1:12 XPST0003 nothing follows this comma", ""),
        ("<a>R&D</a>", "1:5 XPST0003 a bare `&` is not allowed here", ""),
        ("'&nbsp;'", "1:2 XPST0003 `&nbsp;` is not a reference that XQuery knows", ""),
        ("<a> } </a>", "1:5 XPST0003 a bare `}` is not allowed in literal text", ""),
        ("FOR $a in 1 return $a", "1:1 XPST0003 XQuery keywords are lower case: write `for`, not `FOR`", ""),
        ("IF ($a) THEN 1 ELSE 2", "1:1 XPST0003 XQuery keywords are lower case: write `if`, not `IF`", ""),
        ("f(“a”)", "1:3 XPST0003 a typographic quote (U+201C) is not XQuery syntax", ""),
        ("1\u{A0}+ 2", "1:2 XPST0003 a no-break space (U+00A0) is not XQuery syntax", ""),
        (
            "declare variable $a := 1;\ndeclare namespace b = 'c'; 1",
            "2:1 XPST0003 this declaration must come before all variable, function and option declarations",
            "1:1",
        ),
        ("1;\ndeclare variable $a := 1;", "2:1 XPST0003 a declaration cannot stand here", ""),
        (" (: c :)\n", "1:1 XPST0003 the input is empty: it holds no query", ""),
        ("10div 3", "1:3 XPST0003 a number needs a space before `div`", ""),
        ("1 + if (a) then 2 else 3", "1:5 XPST0003 an expression that starts with `if` needs parentheses here", ""),
        ("let $a := return 1", "1:11 XPST0003 expected an expression, found `return`", ""),
        ("$a == 1", "1:4 XPST0003 XQuery has no `==`", ""),
        ("<?xml version='1.0'?><a/>", "1:1 XPST0003 an XML declaration is not allowed in a query", ""),
        ("<a xmlns:p='{1}'/>", "1:13 XQST0022 the URI of a namespace declaration cannot be computed", ""),
        ("'&#1;'", "1:2 XQST0090 U+0001 (start of heading) is an XML 1.1 character that XML 1.0 cannot hold", ""),
        ("'\u{C}'", "1:2 XPST0003 U+000C (form feed) is an XML 1.1 character that XML 1.0 cannot hold", ""),
    ];
    for (text, expected, related) in cases {
        let error = xqx::to_xml(text).unwrap_err();
        let at = error.related().map_or(String::new(), |(position, _)| position.to_string());
        assert_eq!((brief(&error).as_str(), at.as_str()), (expected, related), "{text}");
    }
}

#[test]
fn the_wrong_syntax_is_recognised() {
    let xml = xqx::to_xml("1").unwrap();
    for xml in [xml.as_str(), xml.split_once('\n').unwrap().1] {
        assert_eq!(brief(&xqx::to_xml(xml).unwrap_err()), "1:1 XPST0003 this is XQueryX, not XQuery text");
    }
    assert_eq!(brief(&xqx::to_text("1 + 2").unwrap_err()), "1:1 XQX0001 this is not XML: it looks like XQuery text");
    assert!(xqx::to_text("<a>{ 1 }</a>").unwrap_err().help().unwrap().contains("convert it to XML"));
    // A query may construct XQueryX.
    xqx::to_xml(r#"<x:module xmlns:x="http://www.w3.org/2005/XQueryX">{ $body }</x:module>"#).unwrap();
}

#[test]
fn the_report_shows_the_lines_with_carets() {
    let error = xqx::to_xml("let $a :=\n\tif ($b)\n\tthen '日本'\nreturn $a").unwrap_err();
    let expected = "\
error[XPST0003]: this `if` has no `else`
 --> a.xq:4:1
  |
2 |     if ($b)
  |     -- it starts here
4 | return $a
  | ^^^^^^
  = help: write `else ()` if there is nothing to return; it is legal as it stands in the dialect `basex`
";
    assert_eq!(error.render("a.xq", false), expected);
    assert!(error.render("a.xq", true).starts_with("\x1b[1;31merror"));
    assert_eq!(
        (error.source_line(), error.to_string().as_str()),
        ("return $a", "4:1: this `if` has no `else` [XPST0003]")
    );
    assert!(xqx::to_xml("'日本' '").unwrap_err().render("a.xq", false).ends_with("1 | '日本' '\n  |        ^\n"));
}

#[test]
fn a_place_is_right_however_far_into_the_text_it_is() {
    for count in 0..600 {
        let error = xqx::to_xml(&format!("{}(:{}:)]", " \r\n".repeat(count), "é".repeat(count))).unwrap_err();
        assert_eq!((error.position().line, error.position().column), (count + 1, count + 5));
    }
}

#[test]
#[should_panic(expected = "1 | f(1,)")]
fn the_assertion_panics_with_the_report() {
    xqx::assert_roundtrip("f(1,)");
}
