//! `xqx-padded`: says that the next value starts or ends with white space, so that its loss can be noticed.

use std::fmt::Write;

use crate::text::characters::{is_space, trim};
use crate::tree::{Original, Pads};

#[derive(Clone, Copy)]
pub(crate) struct Padding {
    pads: Pads,
    /// Of what lies between them.
    check: u32,
}

impl Padding {
    pub(crate) const TARGET: &str = "xqx-padded";

    #[inline]
    pub(crate) fn of(value: &str) -> Option<Self> {
        (value.starts_with(is_space) || value.ends_with(is_space))
            .then(|| Self { pads: Pads::of(value), check: check(value) })
    }

    pub(crate) fn write(self, out: &mut String) {
        let _ = write!(out, "<?{} {} {} {:08x}?>", Self::TARGET, self.pads.start, self.pads.end, self.check);
    }

    pub(crate) fn read(data: &str) -> Option<Self> {
        let mut fields = data.split_ascii_whitespace();
        let pads = Pads { start: fields.next()?.parse().ok()?, end: fields.next()?.parse().ok()? };
        Some(Self { pads, check: u32::from_str_radix(fields.next()?, 16).ok()? })
    }

    /// Whether `value` is the one that was recorded, but for white space taken off its ends.
    pub(crate) fn is_trimmed_to(self, value: &str) -> bool {
        self.pads.are_trimmed_to(Pads::of(value)) && self.check == check(value)
    }
}

fn check(value: &str) -> u32 {
    let hash = Original::checksum(trim(value));
    (hash ^ hash >> 32) as u32
}
