//! The SQL scanner.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    xqx_fuzz::text_survives(input, xqx::Syntax::Sql);
});
