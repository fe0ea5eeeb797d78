//! Text to a tree with its comments and hints.

use std::sync::Arc;

use super::print::print;
use super::sinks::Recorder;
use super::style::Style;
use super::{Lang, Parsed, parse};
use crate::diagnostic::Fallible;
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::Original;

/// Parses a module with its comments and, given the charset of the original, with all that restores its bytes.
pub(crate) fn read(source: &Arc<Source>, lang: Lang, original: Option<Charset>) -> Fallible<Parsed> {
    let mut parsed = parse::parse(source, lang)?;
    let tree = &mut parsed.tree;
    if original.is_some() || source.contains("(:") {
        let style = Style::as_read(tree, original.unwrap_or_default());
        let (recorder, _) = print(tree, style, Recorder::new(tree, style, original.is_some()))?;
        tree.layout = recorder.finish()?;
        tree.layout.original = original.map(|charset| Original {
            charset,
            line_end: style.line_end,
            indent: first_indent(source).to_owned(),
            checksum: Original::checksum(source),
        });
    }
    Ok(parsed)
}

/// The indentation of the first indented line that is not the inside of a comment.
fn first_indent(source: &str) -> &str {
    const LONGEST: usize = 8;
    let lines =
        source.split(['\n', '\r']).map(|line| line.split_at(line.len() - line.trim_start_matches([' ', '\t']).len()));
    let mut indents = lines
        .filter(|(indent, rest)| (indent.len() > 1 || *indent == "\t") && !rest.is_empty() && !rest.starts_with(':'));
    indents.next().map(|(indent, _)| indent).filter(|indent| indent.len() <= LONGEST).unwrap_or_default()
}
