//! Queries run on BaseX before and after a round trip. `cargo test -- --ignored dialects::engines` needs `basex` 9.

use std::fs;
use std::process::Command;

use pretty_assertions::assert_eq;
use xqx::Dialect;

use super::with;
use crate::common::query;

const QUERIES: [&str; 18] = [
    "if (1) then if (0) then 2 else 3",
    "if (0) then (if (1) then 2) else 3",
    "for $a in 1 to 3 return if ($a mod 2) then $a",
    "<a><b/><c/></a> update { delete node b } update { rename node c as 'd' }",
    "<a><b/></a> update delete node b, 1",
    "let $a := <a><b/></a> return $a | $a/b update insert node 'x' into .",
    "<a><b/></a> => root() update { delete node b }",
    "<a><b/></a> => root() transform with { delete node b }",
    "(<a><b/></a> transform with { delete node b }) => count()",
    "(<a>1</a> update { replace value of node . with 2 }) + 1",
    "let $f := %updating function($n) { delete node $n } return <a><b/></a> update { updating $f(b) }",
    "let $f := %updating function($n) { delete node $n } return <a><b/></a> update { updating ($f)(b) }",
    "let $f := count#1 return non-deterministic $f((1, 2))",
    "() ?: () ?: 3, 0 or 0 ?: 1, (1 instance of xs:string) ?: 2",
    "0 ?? 2 !! 0 ?? 4 !! 5, (1 ?? 0 !! 1) ?? 6 !! 7",
    "'house' contains text 'hous' using fuzzy, 'house' contains text 'hxxse' using fuzzy 2 errors",
    "(1 promote to xs:double) instance of xs:double",
    "(1 promote to xs:double) + 1",
];

/// What BaseX prints for each query. One run takes them all, since Java is slow to start.
fn results(queries: &[String]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("basex");
    command.env("HOME", folder.path()).current_dir(folder.path());
    for (index, query) in queries.iter().enumerate() {
        let path = folder.path().join(format!("{index}.xq"));
        fs::write(&path, query).unwrap();
        command.arg(path).arg("-q'~~~'");
    }
    let output = command.output().expect("`basex` is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().split_terminator("~~~").map(str::to_owned).collect()
}

#[test]
#[ignore = "needs BaseX"]
fn basex_gives_the_same_results_after_a_round_trip_and_after_formatting() {
    let documents = QUERIES.map(|text| query(text, &with(Dialect::BaseX)).unwrap());
    let before = results(&QUERIES.map(str::to_owned));
    assert_eq!(before.len(), QUERIES.len());
    let printed = documents.each_ref().map(|document| xqx::to_text(&document.to_xml().unwrap()).unwrap());
    assert_eq!(before, results(&printed));
    assert_eq!(before, results(&documents.map(|document| document.format().unwrap())));
}
