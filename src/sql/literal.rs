//! The ways in which SQL writes a string.

use crate::text::source::OffsetMap;

/// How a literal is delimited. The strings are what comes before the first quote, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    /// `'…'` or `N'…'`, with doubled quotes.
    Standard(String),
    /// PostgreSQL's `E'…'`, with backslash escapes too.
    Escaped(String),
    /// `U&'…'`, with `\XXXX` escapes too.
    Unicode(String),
    /// Oracle's `q'[…]'`.
    Oracle(String, char),
    /// PostgreSQL's `$tag$…$tag$`. The string is the whole delimiter.
    Dollar(String),
}

/// A literal, read.
pub(super) struct Literal {
    pub(super) quoting: Quoting,
    pub(super) length: usize,
    pub(super) value: String,
    pub(super) map: OffsetMap,
}

impl Quoting {
    /// The quoting of the literal that starts `text`, if one does.
    pub(super) fn at(text: &str) -> Option<Self> {
        if let Some(rest) = text.strip_prefix('$') {
            let tag = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_')?];
            let is_delimiter = rest[tag.len()..].starts_with('$') && !tag.starts_with(|c: char| c.is_ascii_digit());
            return is_delimiter.then(|| Self::Dollar(text[..tag.len() + 2].to_owned()));
        }
        let (prefix, rest) = text.split_at(text.bytes().take(3).position(|byte| byte == b'\'')?);
        Some(match prefix.to_ascii_lowercase().as_str() {
            "" | "n" => Self::Standard(prefix.to_owned()),
            "e" => Self::Escaped(prefix.to_owned()),
            "u&" => Self::Unicode(prefix.to_owned()),
            "q" | "nq" => Self::Oracle(prefix.to_owned(), rest[1..].chars().next().filter(|c| !c.is_whitespace())?),
            _ => return None,
        })
    }

    /// What the literal starts with, which says all about it.
    pub(super) fn opening(&self) -> String {
        match self {
            Self::Standard(prefix) | Self::Escaped(prefix) | Self::Unicode(prefix) => format!("{prefix}'"),
            Self::Oracle(prefix, open) => format!("{prefix}'{open}"),
            Self::Dollar(delimiter) => delimiter.clone(),
        }
    }

    /// The end of a literal that has no escapes.
    fn raw_closing(&self) -> Option<String> {
        match self {
            Self::Oracle(_, open) => {
                let close = "[{(<".find(*open).map_or(*open, |at| char::from(b"]})>"[at]));
                Some(format!("{close}'"))
            }
            Self::Dollar(delimiter) => Some(delimiter.clone()),
            _ => None,
        }
    }

    /// A literal for `value`: in this quoting if that can hold it, and else in the standard one.
    pub(super) fn quote(&self, value: &str) -> String {
        let doubled = || value.replace('\'', "''");
        let Some(closing) = self.raw_closing() else {
            let body = if matches!(self, Self::Standard(_)) { doubled() } else { doubled().replace('\\', "\\\\") };
            return format!("{}{body}'", self.opening());
        };
        let closed = format!("{value}{closing}");
        if closed.find(&closing) == Some(value.len()) { self.opening() + &closed } else { format!("'{}'", doubled()) }
    }
}

/// Reads the literal that starts `text`, which stands at `offset` in its file. Nothing if it is never closed.
pub(super) fn read(text: &str, quoting: Quoting, offset: usize) -> Option<Literal> {
    let mut at = quoting.opening().len();
    let (mut value, mut map) = (String::new(), OffsetMap::default());
    if let Some(closing) = quoting.raw_closing() {
        let (body, _) = text[at..].split_once(&closing)?;
        map.push(0, offset + at);
        return Some(Literal { quoting, length: at + body.len() + closing.len(), value: body.to_owned(), map });
    }
    let escape = if matches!(quoting, Quoting::Standard(_)) { '\'' } else { '\\' };
    loop {
        map.push(value.len(), offset + at);
        let plain = text[at..].find(['\'', escape])?;
        value += &text[at..at + plain];
        at += plain + 1;
        let rest = &text[at..];
        if text[..at].ends_with('\\') {
            let (c, length) = unescape(rest, &quoting)?;
            value.push(c);
            at += length;
        } else if rest.starts_with('\'') {
            value.push('\'');
            at += 1;
        } else {
            // A literal goes on in the next one if only white space with a line break comes between.
            let space = &rest[..rest.len() - rest.trim_start().len()];
            if !space.contains(['\n', '\r']) || !rest[space.len()..].starts_with('\'') {
                return Some(Literal { quoting, length: at, value, map });
            }
            at += space.len() + 1;
        }
    }
}

/// The character that the text after a backslash stands for, and the length of that text.
fn unescape(rest: &str, quoting: &Quoting) -> Option<(char, usize)> {
    let first = rest.chars().next()?;
    let code = |skip: usize, most: usize, radix: u32| {
        let digits = rest[skip..].bytes().take(most).take_while(|&byte| char::from(byte).is_digit(radix)).count();
        Some((char::from_u32(u32::from_str_radix(&rest[skip..skip + digits], radix).ok()?)?, skip + digits))
    };
    let escaped = match (quoting, first) {
        (Quoting::Unicode(_), '+') => code(1, 6, 16),
        (Quoting::Unicode(_), '\'') => Some(('\\', 0)),
        (Quoting::Unicode(_), _) => code(0, 4, 16),
        (_, 'x') => code(1, 2, 16),
        (_, 'u') => code(1, 4, 16),
        (_, 'U') => code(1, 8, 16),
        (_, '0'..='7') => code(0, 3, 8),
        _ => "nrtbf".find(first).map(|at| (char::from(b"\n\r\t\x08\x0C"[at]), 1)),
    };
    escaped.or(Some((first, first.len_utf8())))
}

/// Whether `spelling` is exactly one literal, whose value is `value`.
pub(super) fn spells(spelling: &str, value: &str) -> bool {
    let literal = Quoting::at(spelling).and_then(|quoting| read(spelling, quoting, 0));
    literal.is_some_and(|literal| literal.length == spelling.len() && literal.value == value)
}
