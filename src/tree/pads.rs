//! The white space at the ends of a value, which some XML tools take off unasked.

use super::Node;
use crate::diagnostic::{Code, Fault, quoted};
use crate::text::characters::is_space;

const USUAL_CAUSE: &str = "the usual cause is an XML tool that trims text, such as BaseX 9 without `CHOP false` or XSLT with `xsl:strip-space`";

/// How many bytes of white space a value starts and ends with. A blank value has all of them at its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pads {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Pads {
    pub(crate) fn of(value: &str) -> Self {
        let rest = value.trim_start_matches(is_space);
        Self { start: value.len() - rest.len(), end: rest.len() - rest.trim_end_matches(is_space).len() }
    }

    /// Whether one end or both have lost all their white space, and nothing else has changed.
    pub(crate) fn are_trimmed_to(self, now: Self) -> bool {
        self != now && [self.start, 0].contains(&now.start) && [self.end, 0].contains(&now.end)
    }
}

/// The warning for a leaf that has been trimmed.
pub(crate) fn trimmed(leaf: Node) -> Fault {
    let message = match leaf.value() {
        "" => "this value was white space, and is now empty".to_owned(),
        value => format!("the value {} has lost white space at its start or end", quoted(value)),
    };
    Fault::new(Code::Trimmed, leaf.offset(), message).help(USUAL_CAUSE)
}

/// The same as an error, for an edit that would store the loss.
pub(crate) fn trimming_refused(warning: &Fault) -> Fault {
    Fault::new(Code::TrimmedRefused, warning.offset(), warning.message())
        .help(format!("{USUAL_CAUSE}; if it is meant, pass `--allow-trimmed`"))
}
