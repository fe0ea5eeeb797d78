//! The place of a fault, and the words that a message has for what stands there.

use super::{Pair, Rule};
use crate::diagnostic::quoted;
use crate::text::characters::{comment_length, is_name_char, is_space};
use crate::xquery::lexeme::Lexeme;

/// The place of a fault, with all that a message may draw on.
pub(super) struct Scene<'a> {
    pub(super) source: &'a str,
    pub(super) rule: Rule,
    pub(super) offset: usize,
    /// The constructs that are open, from the outermost in.
    pub(super) open: Vec<Pair<'a>>,
}

impl<'a> Scene<'a> {
    pub(super) fn rest(&self) -> &'a str {
        &self.source[self.offset..]
    }

    /// The text up to the end of the token before the fault.
    pub(super) fn before(&self) -> &'a str {
        &self.source[..end_of_previous_token(self.source, self.offset)]
    }

    pub(super) fn innermost(&self) -> Pair<'a> {
        self.open[self.open.len() - 1]
    }
}

/// The token at the start of `rest`, as a message names it.
pub(super) fn found(rest: &str) -> String {
    const SYMBOLS: [&str; 13] = ["=!>", "=?>", ":=", "::", "=>", "->", "!=", "<=", ">=", "<<", ">>", "||", "//"];
    let Some(first) = rest.chars().next() else { return "the end of the query".to_owned() };
    let length = match first {
        '"' | '\'' => Lexeme::String(first).scan(rest, "").unwrap_or(1),
        _ if first == '$' || is_name_char(first) && first != '-' => {
            let body = &rest[first.len_utf8()..];
            let name = body.find(|c| !is_name_char(c) && c != ':').map_or(body, |end| &body[..end]);
            first.len_utf8() + name.trim_end_matches(':').len()
        }
        _ if is_space(first) => return "white space".to_owned(),
        _ => SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)).map_or(first.len_utf8(), |symbol| symbol.len()),
    };
    quoted(&rest[..length])
}

/// Steps back from `offset` over white space and comments.
pub(super) fn end_of_previous_token(source: &str, offset: usize) -> usize {
    let mut before = source[..offset].trim_end_matches(is_space);
    while before.ends_with(":)") {
        // Bounded, since `:)` may also end a string and then has no opening.
        let openings = before.rmatch_indices("(:").take(64).map(|(at, _)| at);
        match openings.into_iter().find(|&at| comment_length(&before[at..]) == Some(before.len() - at)) {
            Some(opening) => before = before[..opening].trim_end_matches(is_space),
            None => break,
        }
    }
    before.len()
}
