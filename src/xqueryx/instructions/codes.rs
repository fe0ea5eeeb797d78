//! How text, white space and named values are written inside an instruction.

use std::borrow::Cow;

use crate::text::characters::{normalise_line_ends, reference};
use crate::tree::{Span, Texts};

pub(super) fn name_of<T: PartialEq>(table: &[(T, &'static str)], value: &T) -> &'static str {
    table.iter().find(|(known, _)| known == value).map_or("", |&(_, name)| name)
}

pub(super) fn value_of<T: Copy>(table: &[(T, &str)], name: &str) -> Option<T> {
    table.iter().find(|(_, known)| *known == name).map(|&(value, _)| value)
}

/// Writes text so that it cannot end the instruction, and so that no XML parser changes it.
/// The white space characters in `spaces` are escaped as well.
pub(crate) fn escape(text: &str, spaces: &[u8], out: &mut String) {
    let mut rest = text;
    while let Some(at) = rest
        .bytes()
        .position(|byte| matches!(byte, b'\\' | b'>' | b'\r' | b'&') || byte <= b' ' && spaces.contains(&byte))
    {
        out.push_str(&rest[..at]);
        out.push_str(match rest.as_bytes()[at] {
            b'\\' => "\\\\",
            b'>' if out.ends_with('?') => "\\>",
            b'>' => ">",
            b'&' if rest[at..].starts_with("&#") => "\\&",
            b'&' => "&",
            b'\r' => "\\r",
            b'\n' => "\\n",
            b'\t' => "\\t",
            _ => "\\s",
        });
        rest = &rest[at + 1..];
    }
    out.push_str(rest);
}

#[inline]
pub(crate) fn unescape(data: &str) -> Cow<'_, str> {
    unescape_with(data, false)
}

/// A serialiser that writes ASCII puts character references into instructions, where no XML parser reads them.
#[inline]
pub(super) fn unescape_with(data: &str, has_references: bool) -> Cow<'_, str> {
    if !data.bytes().any(|byte| matches!(byte, b'\\' | b'\r' | b'&')) {
        return data.into();
    }
    let data = normalise_line_ends(data);
    let mut text = String::with_capacity(data.len());
    let mut rest = &*data;
    while let Some(first) = rest.chars().next() {
        let (c, length) = match rest.as_bytes() {
            [b'\\', b'r', ..] => ('\r', 2),
            [b'\\', b'n', ..] => ('\n', 2),
            [b'\\', b't', ..] => ('\t', 2),
            [b'\\', b's', ..] => (' ', 2),
            [b'\\', escaped @ (b'\\' | b'>' | b'&'), ..] => (char::from(*escaped), 2),
            [b'&', b'#', ..] if has_references => character_reference(rest).unwrap_or(('&', 1)),
            _ => (first, first.len_utf8()),
        };
        text.push(c);
        rest = &rest[length..];
    }
    text.into()
}

/// The character that the reference at the start of `text` stands for, and the length of the reference.
fn character_reference(text: &str) -> Option<(char, usize)> {
    const LONGEST: usize = "&#x0010FFFF;".len();
    let end = text.bytes().take(LONGEST).position(|byte| byte == b';')?;
    Some((reference(&text[1..end], 0)?.ok()?, end + 1))
}

/// The longest run of spaces that one number stands for, which bounds how much text a hint can make.
const LONGEST_RUN: usize = 99;

/// White space as `n`, `r`, `t` and counts of spaces, such as `n4`.
pub(super) fn write_space(space: &str, out: &mut String) {
    let mut rest = space.as_bytes();
    while let Some(first) = rest.first() {
        let run = rest.iter().take(LONGEST_RUN).take_while(|&&byte| byte == b' ').count();
        match first {
            b' ' => {
                out.extend((run >= 10).then(|| char::from(b'0' + (run / 10) as u8)));
                out.push(char::from(b'0' + (run % 10) as u8));
            }
            b'\n' => out.push('n'),
            b'\r' => out.push('r'),
            _ => out.push('t'),
        }
        rest = &rest[run.max(1)..];
    }
}

/// Reads at most two digits as one count, so `9903` is 99 spaces and then 3.
pub(super) fn read_space(code: &str, out: &mut String) -> Option<()> {
    let mut bytes = code.bytes().peekable();
    while let Some(byte) = bytes.next() {
        match byte {
            b'n' => out.push('\n'),
            b'r' => out.push('\r'),
            b't' => out.push('\t'),
            b'0'..=b'9' => {
                let tens = usize::from(byte - b'0');
                let run = bytes.next_if(u8::is_ascii_digit).map_or(tens, |units| tens * 10 + usize::from(units - b'0'));
                out.extend(std::iter::repeat_n(' ', run));
            }
            _ => return None,
        }
    }
    Some(())
}

pub(super) fn stored_space(code: &str, texts: &mut Texts) -> Option<Span> {
    texts.compose(|out| read_space(code, out))
}

/// White space that holds no line end.
pub(super) fn stored_indent(code: &str, texts: &mut Texts) -> Option<Span> {
    if code.contains(['n', 'r']) { None } else { stored_space(code, texts) }
}
