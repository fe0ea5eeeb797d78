//! The bounds that keep any input from exhausting the stack, memory or time.

use crate::diagnostic::{Code, Fault};

/// How deep expressions and types may nest. Chains of operators, steps and `else if`s do not count.
pub(crate) const MAX_NESTING: u32 = 4_000;

/// How deep the tree may be. Each link of a chain adds two levels, or five for `!`.
pub(crate) const MAX_TREE_DEPTH: usize = 100_000;

/// The default bound on XQuery and SQL text, in bytes.
pub(crate) const DEFAULT_MAX_SIZE: usize = 64 << 20;

/// XML may be this many times the size of text.
pub(crate) const XML_SIZE_FACTOR: usize = 12;

/// Offsets into the source, and into the values decoded from it, are 32 bits wide.
pub(crate) const HARD_MAX_SIZE: usize = 2 << 30;

/// How many bytes the entities and attribute defaults of a DTD may expand to, in all.
pub(crate) const MAX_ENTITY_EXPANSION: usize = 16 << 20;

/// How deep entities may refer to one another.
pub(crate) const MAX_ENTITY_DEPTH: usize = 32;

/// How many attributes an XML tag may have. The check for duplicates takes quadratic time.
pub(crate) const MAX_ATTRIBUTES: usize = 1_024;

/// How many errors are reported for one XQuery file.
pub(crate) const MAX_ERRORS: usize = 20;

/// Converting a hexadecimal or binary literal to decimal takes quadratic time.
pub(crate) const MAX_RADIX_DIGITS: usize = 4_096;

pub(crate) fn too_nested(offset: usize) -> Fault {
    Fault::new(Code::Limit, offset, format!("the query nests deeper than the limit of {MAX_NESTING} levels"))
}

pub(crate) fn too_deep(offset: usize) -> Fault {
    Fault::new(Code::Limit, offset, format!("the tree is deeper than the limit of {MAX_TREE_DEPTH} elements"))
}

/// Runs one level of a recursion, on a new stack segment if the thread's own is running out.
#[inline]
pub(crate) fn descend<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 192 << 10;
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}
