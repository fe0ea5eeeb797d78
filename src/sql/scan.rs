//! Splits SQL into tokens, so that nothing in a comment or a string is taken for a call.

use super::literal::{self, Quoting};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::tree::LineEnd;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Word,
    QuotedName,
    Literal,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) class: Class,
    pub(super) start: usize,
    pub(super) end: usize,
}

pub(super) fn tokens(sql: &str) -> Fallible<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut comments_nest = true;
    let mut start = 0;
    while let Some(first) = sql[start..].chars().next() {
        let rest = &sql[start..];
        let unclosed = |what: &str| Fault::new(Code::SqlSyntax, start, format!("this SQL {what} is never closed"));
        let (class, length) = if first.is_whitespace() {
            (None, first.len_utf8())
        } else if rest.starts_with("--") {
            (None, rest.find(['\n', '\r']).unwrap_or(rest.len()))
        } else if let Some(inside) = rest.strip_prefix("/*") {
            // Comments nest in the standard and in PostgreSQL. If one then never ends, this is Oracle's SQL.
            let nested = comments_nest.then(|| nested_comment_length(rest)).flatten();
            comments_nest = nested.is_some();
            (None, nested.or_else(|| Some(inside.find("*/")? + 4)).ok_or_else(|| unclosed("comment"))?)
        } else if let Some(quoting) = Quoting::at(rest) {
            (Some(Class::Literal), literal::read(rest, quoting, start).ok_or_else(|| unclosed("string"))?.length)
        } else if first == '"' || first == '`' {
            (Some(Class::QuotedName), quoted_length(rest, first).ok_or_else(|| unclosed("name"))?)
        } else if is_word_part(first) {
            (Some(Class::Word), rest.find(|c| !is_word_part(c)).unwrap_or(rest.len()))
        } else {
            (Some(Class::Symbol), first.len_utf8())
        };
        tokens.extend(class.map(|class| Token { class, start, end: start + length }));
        start += length;
    }
    Ok(tokens)
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '$' | '#')
}

/// What must stand between two stretches of SQL, so that no word or comment of the first takes in the second.
pub(super) fn separator(before: &str, after: &str, line_end: LineEnd) -> &'static str {
    let last_line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
    let ends_in_comment = || {
        let probed = tokens(&format!("{before} ;"));
        probed.is_ok_and(|tokens| tokens.last().is_none_or(|last| last.end <= before.len()))
    };
    if last_line.contains("--") && !after.starts_with(['\n', '\r']) && ends_in_comment() {
        line_end.as_str()
    } else if before.ends_with(|c| is_word_part(c) && c != '$') && after.starts_with(is_word_part) {
        " "
    } else {
        ""
    }
}

fn nested_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0usize, 0);
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut end = 0;
    while text[end..].starts_with(quote) {
        end += text[end + 1..].find(quote)? + 2;
    }
    Some(end)
}
