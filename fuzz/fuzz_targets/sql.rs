//! The SQL scanner: with no dialect, and with one that the length of the input chooses.
#![no_main]

use xqx::{Dialect, Document, Options, Syntax};
use xqx_fuzz::{accepted, must, text_survives};

const DIALECTS: [Dialect; 5] = [Dialect::Db2, Dialect::MySql, Dialect::Oracle, Dialect::PostgreSql, Dialect::SqlServer];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    text_survives(input, Syntax::Sql);

    let options = Options::new().dialect(DIALECTS[input.len() % DIALECTS.len()]);
    let Some(plain) = accepted(Document::decode(input, Syntax::Sql, &options)) else { return };
    must(plain.roundtrip());
    let Some(lossless) = accepted(Document::decode(input, Syntax::Sql, &options.lossless(true))) else { return };
    let back = must(Document::parse(must(lossless.to_xml()), Syntax::XQueryX, &Options::new()));
    assert_eq!(must(back.to_text_bytes()), input);

    // Plain XML has no layout, so the original must give all of it back.
    let restored = must(lossless.edit(|_| plain.to_xml()));
    assert_eq!(must(restored.to_text_bytes()), input);
});
