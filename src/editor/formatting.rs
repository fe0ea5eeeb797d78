//! Formatting as small edits, which leave an editor's cursor and marks where they are.

use std::ops::Range;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Edit};
use crate::text::characters::is_space;
use crate::workspace::Workspace;

impl Workspace {
    /// The edits that make a file what [`Document::format`](crate::Document::format) gives, in order of position.
    ///
    /// # Errors
    /// If the file has a syntax error, or is not XQuery text.
    pub fn format(&self, path: impl AsRef<Path>) -> Result<Vec<Edit>, Diagnostic> {
        let Some(file) = self.file(path.as_ref()) else { return Ok(Vec::new()) };
        let formatted = file.for_formatter()?.format()?;
        let edit = |(range, text): (Range<usize>, &str)| Edit {
            range: file.source.position(range.start)..file.source.position(range.end),
            text: text.to_owned(),
        };
        let formatted = formatted.strip_prefix('\u{FEFF}').unwrap_or(&formatted);
        Ok(differences(&file.source, formatted).into_iter().map(edit).collect())
    }
}

/// One edit for each run of white space and each quote that differs. Past any other difference, one for all the rest.
fn differences<'n>(old: &str, mut new: &'n str) -> Vec<(Range<usize>, &'n str)> {
    let space = |text: &str| text.len() - text.trim_start_matches(is_space).len();
    let (mut edits, mut at) = (Vec::new(), 0);
    while at < old.len() || !new.is_empty() {
        let rest = &old[at..];
        let (old_length, new_length) = match (space(rest), space(new), rest.chars().next(), new.chars().next()) {
            (0, 0, Some('"' | '\''), Some('"' | '\'')) => (1, 1),
            (0, 0, Some(a), Some(b)) if a == b => (a.len_utf8(), a.len_utf8()),
            (0, 0, ..) => (rest.len(), new.len()),
            (old_space, new_space, ..) => (old_space, new_space),
        };
        if rest[..old_length] != new[..new_length] {
            edits.push((at..at + old_length, &new[..new_length]));
        }
        (at, new) = (at + old_length, &new[new_length..]);
    }
    edits
}
