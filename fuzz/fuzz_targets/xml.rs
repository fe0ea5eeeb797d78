//! The XML reader. Few random documents are valid, so an input may also be a query and edits to its XML, or the
//! declarations of a DTD and the content and attributes that use them.
#![no_main]

use xqx::Options;
use xqx_fuzz::{xml_and_edits, xml_survives};

fn with_declarations(input: &[u8]) -> Vec<u8> {
    let mut parts = input.split(|&byte| byte == 0);
    let [declarations, content, attributes] = std::array::from_fn(|_| parts.next().unwrap_or_default());
    [
        b"<!DOCTYPE x [",
        declarations,
        b"]><sequenceExpr xmlns='http://www.w3.org/2005/XQueryX' xmlns:x='http://www.w3.org/2005/XQueryX'><varRef><name ",
        attributes,
        b">v</name></varRef><stringConstantExpr><value>",
        content,
        b"</value></stringConstantExpr></sequenceExpr>",
    ]
    .concat()
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if input.starts_with(b"<!") && !input.starts_with(b"<!DOCTYPE") {
        xml_survives(&with_declarations(input));
    }
    let Some((xml, edits)) = xml_and_edits(input, &Options::new()) else { return xml_survives(input) };
    let mut lines: Vec<Vec<u8>> = xml.lines().map(|line| line.trim().into()).collect();
    for edit in edits {
        let [action, target, content @ ..] = edit else { continue };
        let target = usize::from(*target) % lines.len();
        let line = &mut lines[target];
        let text = line.iter().position(|&byte| byte == b'>').zip(line.iter().rposition(|&byte| byte == b'<'));
        match (action % 4, text) {
            (0, _) => line.clear(),
            (1, _) => line.extend(content),
            (2, Some((open, close))) if open < close => drop(line.splice(open + 1..close, content.iter().copied())),
            _ => {
                let other = usize::from(*action) % lines.len();
                lines.swap(target, other);
            }
        }
    }
    xml_survives(&lines.concat());
});
