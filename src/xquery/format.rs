//! Text to formatted text.

use super::{Fidelity, Parsed, PrintOptions, Printed, read, write};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::source::Source;
use crate::tree::{LineEnd, Tree};

/// Reformats a tree that was read with its hints, and checks that neither the tree nor a comment changes.
pub(crate) fn format(tree: &Tree, options: &PrintOptions) -> Fallible<Printed> {
    /// A comment that a new line break leaves at the end of a line stays there, which can take a pass to settle.
    const PASSES: usize = 4;
    let mut printed = write(tree, options, Fidelity::Spelling)?;
    let mut is_settled = printed.text == ***tree.source();
    for pass in 1..=PASSES {
        if is_settled {
            break;
        }
        let again = read(&Source::new(printed.text.as_str()), printed.lang, Some(printed.charset)).ok();
        let is_same = |again: &Parsed| {
            again.tree.has_same_elements(tree) && again.tree.root().comment_lines().eq(tree.root().comment_lines())
        };
        let Some(again) = again.filter(is_same) else {
            return Err(Fault::new(Code::Internal, 0, "formatting would change this query, which is a bug in xqx"));
        };
        // With mixed line ends, another kind may now come first.
        let may_move = !tree.layout.comments.is_empty() || LineEnd::of(&printed.text) != LineEnd::of(tree.source());
        if !may_move || pass == PASSES {
            break;
        }
        let next = write(&again.tree, options, Fidelity::Spelling)?;
        is_settled = next.text == printed.text;
        printed = next;
    }
    Ok(printed)
}
