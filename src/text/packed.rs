//! Bytes that wait, compressed, for a later stage. What xqx makes of a huge query repeats itself, and packs well.

pub(crate) struct Packed(Box<[u8]>);

impl Packed {
    pub(crate) fn new(bytes: &[u8]) -> Self {
        // A copy, since shrinking the buffer would leave a hole that is too small for the next one.
        Self(lz4_flex::compress_prepend_size(bytes).as_slice().into())
    }

    pub(crate) fn unpack(&self) -> Vec<u8> {
        lz4_flex::decompress_size_prepended(&self.0).expect("only `new` makes these bytes")
    }
}
