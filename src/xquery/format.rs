//! Text to formatted text, checked to differ from its source by white space alone.

use super::print::print;
use super::read::extents;
use super::sinks::{Emitter, Ignored};
use super::style::Style;
use super::{Fidelity, PrintOptions, Printed, Quotes, parse, read};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::source::Source;
use crate::tree::Tree;

/// Reformats a tree that was read from text with its hints.
pub(crate) fn format(tree: &Tree, options: &PrintOptions) -> Fallible<Printed> {
    /// A comment that a new line break leaves at the end of a line stays there, which can take a pass to settle.
    const MOST_PASSES: usize = 5;
    let (mut printed, mut may_move) = pass(tree, options)?;
    let mut is_settled = printed.text == ***tree.source();
    for count in 1..=MOST_PASSES {
        if is_settled {
            break;
        }
        let text = Source::new(printed.text.as_str());
        // Without `simplify`, the comparison of the texts covers the comments.
        let again = if may_move || options.simplify {
            read(&text, printed.lang, Some(printed.charset))
        } else {
            parse(&text, printed.lang)
        };
        let again = again.ok().filter(|again| is_faithful(tree, &again.tree, options)).ok_or_else(|| {
            Fault::new(Code::Internal, 0, "formatting would change this query, which is a bug in xqx")
        })?;
        if !may_move || count == MOST_PASSES {
            break;
        }
        (printed, may_move) = pass(&again.tree, options)?;
        is_settled = printed.text == **text;
    }
    Ok(printed)
}

/// Also tells whether another pass could give another text.
fn pass(tree: &Tree, options: &PrintOptions) -> Fallible<(Printed, bool)> {
    let fidelity = if options.simplify { Fidelity::Spelling } else { Fidelity::Tokens };
    let (style, lang) = Style::choose(tree, options.language, fidelity)?;
    let style = Style { quotes: options.quotes, ..style };
    let ignored = Ignored::find(tree, extents);
    let (emitter, is_risky) =
        print(tree, style, Emitter::new(tree, style, options.width, options.unit()).ignoring(ignored.as_ref()))?;
    let emitted = emitter.finish();
    // With mixed line ends, another kind may now come first.
    let has_mixed_line_ends = tree.layout.original.as_ref().is_some_and(|original| original.has_mixed_line_ends);
    let may_move = emitted.has_comment_in_line || is_risky || has_mixed_line_ends || options.simplify;
    Ok((Printed { text: emitted.text, charset: style.charset, lang }, may_move))
}

fn is_faithful(before: &Tree, after: &Tree, options: &PrintOptions) -> bool {
    before.has_same_elements(after)
        && match options.simplify {
            true => before.root().comment_lines().eq(after.root().comment_lines()),
            false => marks(before.source(), options.quotes) == marks(after.source(), options.quotes),
        }
}

/// All of a text that formatting must leave alone.
fn marks(text: &str, quotes: Quotes) -> Vec<u8> {
    let (mut marks, mut length) = (vec![0; text.len()], 0);
    // Writing every byte and moving on only for some has no branch to mispredict.
    for byte in text.bytes() {
        marks[length] = byte;
        length += usize::from(byte > b' ');
    }
    marks.truncate(length);
    if quotes != Quotes::Keep {
        marks.retain(|byte| !matches!(byte, b'"' | b'\''));
    }
    marks
}
