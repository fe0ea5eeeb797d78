//! XML itself, with no knowledge of queries: a conforming reader over quick-xml, and a buffered writer.
//!
//! [`Prolog`] reads the XML declaration and the DOCTYPE, whose code is all in `dtd`. [`Reader`] then takes `tokens`
//! and checks what lies between them: nesting, attributes, `namespaces` and references. Each character is checked
//! once, in the token that holds it.

mod cursor;
mod dtd;
mod namespaces;
mod prolog;
mod reader;
mod tokens;
mod writer;

pub(crate) use prolog::{Prolog, declared_encoding};
pub(crate) use reader::{Attribute, Element, Event, Reader};
pub(crate) use writer::Writer;
