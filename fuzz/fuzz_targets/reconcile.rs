//! The matcher. An input is an original and, after a NUL, the query that an edit has made of it.
#![no_main]

use xqx::{Document, Options, Syntax};
use xqx_fuzz::{accepted, must};

/// Splits an input with no NUL into two queries that differ by the bytes that its last ones point at.
fn queries(input: &[u8]) -> Option<(Vec<u8>, Vec<u8>)> {
    if let Some(nul) = input.iter().position(|&byte| byte == 0) {
        return Some((input[..nul].to_vec(), input[nul + 1..].to_vec()));
    }
    let (original, &[from, length, to, copies]) = input.split_last_chunk()?;
    let place = |byte: u8, text: &[u8]| usize::from(byte) * text.len() / 256;
    let mut edited = original.to_vec();
    let start = place(from, original);
    let piece: Vec<u8> = edited.drain(start..original.len().min(start + usize::from(length))).collect();
    let at = place(to, &edited);
    edited.splice(at..at, piece.repeat(usize::from(copies % 3)));
    Some((original.to_vec(), edited))
}

/// An instruction may hold `<?`, but never `?>`.
fn without_instructions(xml: &str) -> String {
    xml.split_inclusive("?>").map(|piece| piece.split_once("<?").map_or(piece, |(before, _)| before)).collect()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let options = Options::new().lossless(true).compact(true);
    let read = |text: &[u8]| Document::decode(text, Syntax::XQuery, &options).ok();
    let Some((before, after)) = queries(input) else { return };
    let Some(original) = read(&before) else { return };
    let over = |xml: String| must(must(Document::parse(xml, Syntax::XQueryX, &options)).with_original(&original));

    let unedited = must(original.to_xml());
    for xml in [without_instructions(&unedited), unedited] {
        assert_eq!(must(over(xml).to_text_bytes()), before);
    }
    let Some(edited) = read(&after).map(|edited| must(edited.to_xml())) else { return };
    for xml in [without_instructions(&edited), edited] {
        let document = over(xml);
        if accepted(document.to_text_bytes()).is_some() {
            must(document.roundtrip());
        }
    }
});
