//! What must hold for any input.

use xqx::{Diagnostic, Document, Options, Syntax};

const INTERNAL: &str = "XQX0010";
const ENCODING: &str = "XQX0003";

/// The value, unless there is an error. That must be about the input, and must render.
pub fn accepted<T>(outcome: Result<T, Diagnostic>) -> Option<T> {
    outcome
        .inspect_err(|error| {
            let report = error.render("input", false);
            assert_ne!(error.code(), INTERNAL, "{report}");
        })
        .ok()
}

#[track_caller]
pub fn must<T>(outcome: Result<T, Diagnostic>) -> T {
    outcome.unwrap_or_else(|error| panic!("{}", error.render("input", false)))
}

/// Text is refused, or survives the trip through XML, with and without its layout.
pub fn text_survives(input: &[u8], syntax: Syntax) -> Option<Document> {
    let plain = accepted(Document::decode(input, syntax, &Options::new()))?;
    must(plain.roundtrip());
    let lossless = match Document::decode(input, syntax, &Options::new().lossless(true)) {
        Err(error) if error.code() == ENCODING => return None,
        outcome => must(outcome),
    };
    let back = must(Document::parse(must(lossless.to_xml()), Syntax::XQueryX, &Options::new()));
    assert_eq!(must(back.to_text_bytes()), input);
    Some(lossless)
}

/// XML is refused, or gives text that parses to the same tree.
pub fn xml_survives(input: &[u8]) {
    let Some(document) = accepted(Document::decode(input, Syntax::XQueryX, &Options::new())) else { return };
    if accepted(document.to_text_bytes()).is_some() {
        must(document.roundtrip());
    }
}

/// Splits an input at its NULs into a query, which it converts, and the edits to make to the XML.
pub fn xml_and_edits<'i>(
    input: &'i [u8],
    options: &Options,
) -> Option<(String, impl Iterator<Item = &'i [u8]> + use<'i>)> {
    let mut parts = input.split(|&byte| byte == 0);
    let xml = Document::decode(parts.next()?, Syntax::XQuery, options).ok()?.to_xml().ok()?;
    Some((xml, parts))
}
