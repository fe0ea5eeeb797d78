//! The formatter.

use pretty_assertions::assert_eq;
use xqx::Options;

use crate::common::{corpus_queries, query};

#[test]
fn formatting_keeps_comments_blank_lines_and_spellings() {
    let text = "declare variable $a:='x';\n\n\n\ndeclare variable $b:=0x1F; (: b :)\ndeclare variable $c:=1.50;\n\
                let $d:=((\"&#x41;\"))\n\n(: e :)\nlet $e:={'k':fn($x){$x}}return <p q='&apos;'>&#160;{'r'}</p>/child::s";
    let expected = "declare variable $a := 'x';\n\ndeclare variable $b := 0x1F; (: b :)\ndeclare variable $c := 1.50;\n\n\
                    let $d := \"&#x41;\"\n\n(: e :)\nlet $e := { 'k': fn($x) { $x } }\nreturn <p q='&apos;'>&#160;{ 'r' }</p>/s\n";
    assert_eq!(xqx::format(text).unwrap(), expected);
}

#[test]
fn formatting_keeps_line_ends() {
    assert_eq!(xqx::format("let $a:=1\r\nreturn $a").unwrap(), "let $a := 1\r\nreturn $a\r\n");
}

#[test]
fn formatting_is_idempotent_at_every_width() {
    for text in corpus_queries() {
        for width in [1, 30, 60, 100, 500] {
            let options = Options::new().width(width);
            let (before, formatted) =
                (query(&text, &options).unwrap(), query(&text, &options).unwrap().format().unwrap());
            let after = query(&formatted, &options).unwrap();
            after.check_format().unwrap();
            assert!(
                before
                    .nodes()
                    .map(|node| (node.name(), node.text()))
                    .eq(after.nodes().map(|node| (node.name(), node.text())))
            );
            assert!(
                before.queries().flat_map(|root| root.comments()).eq(after.queries().flat_map(|root| root.comments()))
            );
        }
    }
}

#[test]
fn the_check_shows_a_diff() {
    let error = query("1,\nf( 2 )\n", &Options::new()).unwrap().check_format().unwrap_err();
    assert_eq!(error.help().unwrap(), "--- before\n+++ after\n@@ -1,2 +1 @@\n-1,\n-f( 2 )\n+1, f(2)\n");
}
