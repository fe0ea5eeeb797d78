//! Text to formatted text, checked to differ from its source by white space alone.

use super::print::print;
use super::read::{extents, record};
use super::sinks::{Detail, Emitter, Ignored};
use super::style::Style;
use super::{Fidelity, PrintOptions, Printed, Quotes, parse};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::{Tree, Unit};

/// What one pass of the formatter gives.
struct Pass {
    printed: Printed,
    /// Another pass could give another text.
    may_move: bool,
    /// The comments, if the text is simplified and so cannot be compared as a whole.
    comments: String,
}

/// Reformats a tree that was parsed from text in this charset.
pub(crate) fn format(tree: &Tree, charset: Charset, options: &PrintOptions) -> Fallible<Printed> {
    /// A new line break can move a comment, as when `1 (: a :) + 2` breaks before the `+`, and that takes another pass.
    const MOST_PASSES: usize = 8;
    let bug = |message| Fault::new(Code::Internal, 0, format!("{message}, which is a bug in xqx"));
    let changed = || bug("formatting would change this query");
    let mut last = pass(tree.clone(), charset, options)?;
    if last.printed.text == ***tree.source() {
        return Ok(last.printed);
    }
    for _ in 0..MOST_PASSES {
        let text = Source::new(std::mem::take(&mut last.printed.text));
        // The next reader has only the options, and does not know which version the printer chose.
        let again = parse(&text, options.language.into()).map_err(|_| changed())?.tree;
        let keeps_marks = options.simplify || has_same_marks(tree.source(), &text, options.quotes);
        if !keeps_marks || !tree.has_same_elements(&again) {
            return Err(changed());
        }
        if !last.may_move {
            return Ok(Printed { text: text.to_string(), ..last.printed });
        }
        let next = pass(again, charset, options)?;
        if !has_same_marks(&last.comments, &next.comments, Quotes::Keep) {
            return Err(changed());
        }
        if next.printed.text == **text {
            return Ok(next.printed);
        }
        last = next;
    }
    Err(bug("each pass of the formatter lays this query out in another way"))
}

fn pass(mut tree: Tree, charset: Charset, options: &PrintOptions) -> Fallible<Pass> {
    let (fidelity, detail) = match options.simplify {
        true => (Fidelity::Spelling, Detail::Hints(Unit::Unknown)),
        false => (Fidelity::Tokens, Detail::Breaks),
    };
    // Lossless hints leave out a break that the printer would make anyway, and the layout must not depend on that.
    if tree.layout.original.is_none() || !options.simplify {
        record(&mut tree, charset, detail)?;
    }
    let (style, parse_as) = Style::choose(&tree, options.language, fidelity)?;
    let style = Style { quotes: options.quotes, ..style };
    let ignored = Ignored::find(&tree, extents);
    let emitter = Emitter::new(&tree, style, options.width, options.unit()).ignoring(ignored.as_ref());
    let emitted = print(&tree, style, emitter)?.0.finish();
    // With mixed line ends, another kind may now come first.
    let has_mixed_line_ends = tree.layout.original.as_ref().is_some_and(|original| original.has_mixed_line_ends);
    Ok(Pass {
        printed: Printed { text: emitted.text, charset: style.charset, parse_as },
        may_move: emitted.is_unsettled || has_mixed_line_ends || options.simplify,
        comments: if options.simplify { tree.root().comments().collect() } else { String::new() },
    })
}

/// Whether two texts differ only in white space, and in quotation marks if those are to change.
fn has_same_marks(before: &str, after: &str, quotes: Quotes) -> bool {
    let may_differ = |byte: u8| byte <= b' ' || quotes != Quotes::Keep && matches!(byte, b'"' | b'\'');
    let (mut before, mut after) = (before.as_bytes(), after.as_bytes());
    loop {
        // Most of a line is unchanged, and is compared a word at a time.
        while let (Some((a, rest_a)), Some((b, rest_b))) =
            (before.split_first_chunk::<8>(), after.split_first_chunk::<8>())
            && a == b
        {
            (before, after) = (rest_a, rest_b);
        }
        let same = before.iter().zip(after).take_while(|(a, b)| a == b).count();
        let [skipped_a, skipped_b] =
            [before, after].map(|text| text[same..].iter().take_while(|&&byte| may_differ(byte)).count());
        (before, after) = (&before[same + skipped_a..], &after[same + skipped_b..]);
        if skipped_a + skipped_b == 0 {
            return before.is_empty() && after.is_empty();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_white_space_and_wanted_quotes_may_differ() {
        let text = "concat('a long string', $b)";
        assert!(has_same_marks(text, "\nconcat(\n  'a long string',$b\n)\n", Quotes::Keep));
        for other in ["concat('a long string', $c)", "concat('a long string', $b", "concat('a long string', $b))"] {
            assert!(!has_same_marks(text, other, Quotes::Keep), "{other}");
        }
        let requoted = text.replace('\'', "\"");
        assert!(!has_same_marks(text, &requoted, Quotes::Keep) && has_same_marks(text, &requoted, Quotes::Double));
    }
}
