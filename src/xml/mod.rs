//! XML itself, with no knowledge of queries: a reader over quick-xml that
//! resolves namespaces and internal entities, and a buffered writer.

mod entities;
mod reader;
mod writer;

pub(crate) use entities::Entities;
pub(crate) use reader::{Attribute, Element, Event, Reader};
pub(crate) use writer::Writer;

use crate::diagnostic::{Code, Fault};
use crate::text::characters::is_space;

fn ill_formed(offset: usize, message: impl Into<String>) -> Fault {
    Fault::new(Code::IllFormedXml, offset, message)
}

/// The encoding that the XML declaration at the start of `text` names.
pub(crate) fn declared_encoding(text: &str) -> Option<String> {
    let (declaration, _) = text.strip_prefix("<?xml").filter(|rest| rest.starts_with(is_space))?.split_once("?>")?;
    let mut attributes = quick_xml::events::attributes::Attributes::new(declaration, 0).map_while(Result::ok);
    attributes.find(|attribute| attribute.key.0 == "encoding").map(|attribute| attribute.value.into_owned())
}
