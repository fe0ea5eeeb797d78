//! The text parser, the printer and the formatter.
#![no_main]

use xqx::{Document, Options, Syntax};
use xqx_fuzz::{must, text_survives};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(document) = text_survives(input, Syntax::XQuery) {
        let formatted = must(document.format());
        must(must(Document::parse(formatted, Syntax::XQuery, &Options::new().lossless(true))).check_format());
    }
});
