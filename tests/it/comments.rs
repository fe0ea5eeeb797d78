//! Comments survive a plain round trip, where they stood.

use pretty_assertions::assert_eq;

use crate::common::{module, printed};

#[test]
fn comments_come_back_in_place() {
    let stable = [
        "(: a :) 1 (: b :) + (: c :) 2 (: d :)",
        "f((: nothing :))",
        "if (: a :) ($x) then (: b :) 1 (: c :) else 2",
        "let $a := 1 (: why :)\n(: next :)\nlet $b (: name :) := 2\nreturn $a",
        "(\n  1, (: one :)\n  (: two :)\n  2\n  (: no more :)\n)[1]",
        "(: licence :)\n\n(:~ docs :)\ndeclare variable $a := 1; (: note :)\n\n$a\n(: the end :)",
        "<a>{ (: only :) \"text\" }</a>",
        "declare base-uri (: here :) \"x\";\n\n1",
    ];
    for text in stable {
        assert_eq!(printed(text), text);
    }
}

#[test]
fn comments_may_hold_anything() {
    for comment in [
        "(: ?> :)",
        "(: ]]> -- <?a?> &amp; :)",
        r"(: \n \\ ?\> :)",
        "(::)",
        "(: (: in :) :)",
        "(:\n\t x \n:)",
        "(: space=1 :)",
    ] {
        let text = format!("{comment}\n1");
        assert_eq!(printed(&text), text);
    }
}

#[test]
fn a_comment_stays_inside_the_parentheses_that_go() {
    assert_eq!(printed("( (: c :) if (a) then 1 else 2 )"), "(: c :) if (a) then 1 else 2");
}

#[test]
fn a_comment_instruction_cannot_become_code() {
    let forged = |data: &str| xqx::to_text(&module(&format!("<?xqx-comment {data}?><contextItemExpr/>"))).unwrap();
    assert_eq!(forged("(: a :) evil(), (: b :)"), "(: a : ) evil(), ( : b :)\n.\n");
    assert_eq!(forged("written by hand"), "(: written by hand :)\n.\n");
    assert_eq!(forged("(: open (: :)"), "(: open ( : :)\n.\n");
}
