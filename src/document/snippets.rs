//! XQueryX with query text in it. The two syntaxes meet here, so that neither knows the other.

use std::sync::Arc;

use super::Options;
use crate::diagnostic::{Fallible, Fault};
use crate::text::characters::is_space;
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::Tree;
use crate::xml::{Element, Reader};
use crate::{xquery, xqueryx};

/// Reads the query whose start tag `xml` has just read. Warnings go to `faults`.
pub(super) fn read_query<'a>(
    source: &Arc<Source>,
    xml: &mut Reader<'a>,
    element: Element<'a>,
    options: &Options,
    faults: &mut Vec<Fault>,
) -> Fallible<Tree> {
    if element.name != "xquery" {
        return xqueryx::read(source, xml, element, faults);
    }
    // The text is the author's own, so it comes back as it is.
    let (mut text, map) = xml.text(element)?;
    text.truncate(text.trim_end_matches(is_space).len());
    text.push('\n');
    let charset = xquery::declaration(&text)
        .encoding
        .map(|name| Charset::declared(&name))
        .filter(|charset| charset.holds_all(&text));
    let text = Source::quoted_in(source, text, map);
    let parsed = xquery::read(&text, options.language.into(), Some(charset.unwrap_or_default()))
        .map_err(|fault| text.outward(fault))?;
    faults.extend(parsed.warning.map(|warning| text.outward(warning)));
    Ok(parsed.tree)
}
