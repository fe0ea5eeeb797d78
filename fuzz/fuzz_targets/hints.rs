//! The layout hints. An input is a query, and forgeries of the instructions in its lossless XML.
#![no_main]

use xqx::Options;
use xqx_fuzz::{xml_and_edits, xml_survives};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((xml, edits)) = xml_and_edits(input, &Options::new().lossless(true).compact(true)) else { return };
    let mut pieces: Vec<String> = xml.split_inclusive('>').map(str::to_owned).collect();
    let instructions: Vec<usize> = (0..pieces.len()).filter(|&index| pieces[index].starts_with("<?xqx-")).collect();
    if instructions.is_empty() {
        return;
    }
    for edit in edits {
        let [action, source, target, content @ ..] = edit else { continue };
        let source = instructions[usize::from(*source) % instructions.len()];
        let (target, content) = (usize::from(*target) % pieces.len(), String::from_utf8_lossy(content));
        let added = match action % 5 {
            0 => std::mem::take(&mut pieces[source]),
            1 => pieces[source].clone(),
            2 => format!("<?xqx-layout {content}?>"),
            3 => format!("<?xqx-comment {content}?>"),
            _ => {
                pieces[source] = pieces[source].replacen("?>", &format!("{content}?>"), 1);
                continue;
            }
        };
        pieces[target] += &added;
    }
    xml_survives(pieces.concat().as_bytes());
});
