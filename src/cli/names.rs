//! The syntax of a named file, and the name of an output.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::document::Syntax;
use crate::settings::syntax_of;

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

/// A file that was named may also be a host document, which folders are not searched for.
pub fn syntax_of_named(path: &Path) -> Option<Syntax> {
    syntax_of(path).or(has_extension(path, "xml").then_some(Syntax::XQueryX))
}

fn appended(path: &Path, extension: &str) -> PathBuf {
    let mut name = OsString::from(path);
    name.push(extension);
    name.into()
}

fn is_text(path: &Path) -> bool {
    matches!(syntax_of(path), Some(Syntax::XQuery | Syntax::Sql))
}

/// `a.xq` gives `a.xqx`. Any other name keeps its extension, so that it comes back.
pub fn xml_name(text: &Path) -> PathBuf {
    let is_plain = text.extension().is_some_and(|extension| extension == "xq") && !is_text(&text.with_extension(""));
    if is_plain { text.with_extension("xqx") } else { appended(text, ".xqx") }
}

pub fn text_name(xml: &Path) -> PathBuf {
    let stem = if has_extension(xml, "xqx") { xml.with_extension("") } else { xml.to_owned() };
    if stem != xml && is_text(&stem) { stem } else { appended(&stem, ".xq") }
}
