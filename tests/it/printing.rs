//! Tree to text: what a careful person would write.

use pretty_assertions::assert_eq;
use xqx::Options;

use crate::common::{printed, text_of};

#[test]
fn steps_are_abbreviated() {
    assert_eq!(printed("/descendant-or-self::node()/child::a/attribute::b"), "//a/@b");
    assert_eq!(printed("parent::node()[1]/self::a/attribute::attribute(b)"), "..[1]/self::a/attribute(b)");
    assert_eq!(printed("child::attribute()/child::namespace-node()"), "child::attribute()/child::namespace-node()");
    assert_eq!(printed("a//descendant-or-self::node()//b"), "a//descendant-or-self::node()//b");
}

#[test]
fn only_needed_parentheses_remain() {
    let cases = [
        ("((1 + (2 * 3)))", "1 + 2 * 3"),
        ("(1 - 2) - (3 - 4)", "1 - 2 - (3 - 4)"),
        ("(1 = 2) = 3", "(1 = 2) = 3"),
        ("-(-(1))", "--1"),
        ("(if (a) then 1 else 2) + 3", "(if (a) then 1 else 2) + 3"),
        ("((1 instance of a)) + 2", "(1 instance of a) + 2"),
        ("(1 instance of a?) + 2", "1 instance of a? + 2"),
        ("(2 * (1 treat as a)) * 3", "2 * (1 treat as a) * 3"),
        ("f((/), (/) and 1)", "f(/, (/) and 1)"),
        ("(a ! b) ! (c ! d)", "a ! b ! (c ! d)"),
        ("($m?f)(1)", "$m?f(1)"),
        ("$m?(1)?('a')", "$m?1?(\"a\")"),
    ];
    for (source, expected) in cases {
        assert_eq!(printed(source), expected);
    }
}

#[test]
fn content_is_written_as_text_where_that_means_the_same() {
    assert_eq!(
        printed("<a b=\"{'x'}{1}\">{'y < z'}{'!'}{' '}<c/></a>"),
        "<a b=\"x{1}\">y &lt; z{ \"!\" }{ \" \" }<c/></a>"
    );
    assert_eq!(printed("<a>{comment {'x'}}{comment {'--'}}</a>"), "<a>\n  <!--x-->\n  { comment { \"--\" } }\n</a>");
    assert_eq!(
        printed("declare boundary-space preserve; <a> <b/><c/></a>"),
        "declare boundary-space preserve;\n\n<a> <b/><c/></a>"
    );
}

#[test]
fn strings_keep_their_invisible_characters_visible() {
    assert_eq!(
        printed("'&#10;', '&#160;&#13;', 'say \"hi\"', \"'&quot;\""),
        r#""&#10;", "&#160;&#13;", 'say "hi"', "'""""#
    );
}

#[test]
fn lines_break_at_the_width() {
    let xml =
        xqx::to_xml("let $total := concat($first-name, ' ', $last-name) return $total = 'x' or $total = 'y'").unwrap();
    let expected = "let $total := concat(\n    $first-name,\n    \" \",\n    $last-name\n)\nreturn\n    $total = \"x\"\n    or $total = \"y\"\n";
    assert_eq!(text_of(&xml, &Options::new().width(28).indent(4)).unwrap(), expected);
}
