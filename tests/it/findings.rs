//! Inputs that the fuzzers found faults with, cut down.

use pretty_assertions::assert_eq;
use xqx::{Document, Options, Syntax};

#[track_caller]
fn survives(input: &str, syntax: Syntax) {
    for lossless in [false, true] {
        let outcome =
            Document::parse(input, syntax, &Options::new().lossless(lossless)).and_then(|read| read.roundtrip());
        outcome.unwrap_or_else(|error| panic!("{}", error.render(input, false)));
    }
}

#[test]
fn an_empty_template_takes_postfixes_and_never_opens_a_string_constructor() {
    for query in ["a/``", "`` [1]", "``(1)", "`` [1](2)", "``?a", "``?[1]", "``(::)[1]", "(``)[1]", "`a```[1]"] {
        survives(query, Syntax::XQuery);
    }
    assert_eq!(xqx::format("``  [1]").unwrap(), "`` [1]\n");
}
