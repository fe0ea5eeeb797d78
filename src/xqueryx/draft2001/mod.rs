//! The XQueryX working draft of June 2001: another vocabulary, for an earlier language, over the same tree.

mod dtd;
mod names;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The draft's namespace, and the one that its last example uses.
pub(crate) const NAMESPACES: [&str; 2] = ["http://www.w3.org/2001/06/xqueryx", "http://www.w3.org/Quilt"];
