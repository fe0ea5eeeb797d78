//! The processing instructions that carry comments and layout. `docs/xml-format.md` defines them.
//!
//! This is a stored format. Whatever does not parse is ignored, since the elements alone say what a query means.

use std::borrow::Cow;
use std::fmt::Write;

use crate::diagnostic::limits::MAX_NESTING;
use crate::text::characters::{is_space, normalise_line_ends};
use crate::text::encoding::Charset;
use crate::tree::{Comment, Form, Hint, Key, LineEnd, Node, NodeData, NodeId, Original, Side, Span, Stage, Tag, Texts};

pub(super) const LANG: &str = "xqx-lang";
pub(super) const DIALECT: &str = "xqx-dialect";
pub(super) const ENCODING: &str = "xqx-encoding";
pub(super) const BOUNDARY_SPACE: &str = "xqx-boundary-space";
pub(crate) const COMMENT: &str = "xqx-comment";
pub(super) const LAYOUT: &str = "xqx-layout";

const STAGES: [(Stage, &str); 3] = [(Stage::Open, "open"), (Stage::Body, "body"), (Stage::Close, "close")];
const SIDES: [(Side, &str); 3] = [(Side::Leading, "leading"), (Side::Trailing, "trailing"), (Side::EndOfLine, "eol")];
const LINE_ENDS: [(LineEnd, &str); 3] = [(LineEnd::Lf, "lf"), (LineEnd::CrLf, "crlf"), (LineEnd::Cr, "cr")];

fn name_of<T: PartialEq>(table: &[(T, &'static str)], value: &T) -> &'static str {
    table.iter().find(|(known, _)| known == value).map_or("", |&(_, name)| name)
}

fn value_of<T: Copy>(table: &[(T, &str)], name: &str) -> Option<T> {
    table.iter().find(|(_, known)| *known == name).map(|&(value, _)| value)
}

/// Writes text so that it cannot end the instruction, and so that no XML parser changes it.
/// The white space characters in `spaces` are escaped as well.
pub(crate) fn escape(text: &str, spaces: &[u8], out: &mut String) {
    let mut rest = text;
    while let Some(at) =
        rest.bytes().position(|byte| matches!(byte, b'\\' | b'>' | b'\r') || byte <= b' ' && spaces.contains(&byte))
    {
        out.push_str(&rest[..at]);
        out.push_str(match rest.as_bytes()[at] {
            b'\\' => "\\\\",
            b'>' if out.ends_with('?') => "\\>",
            b'>' => ">",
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
    if !data.bytes().any(|byte| matches!(byte, b'\\' | b'\r')) {
        return data.into();
    }
    let data = normalise_line_ends(data);
    let mut text = String::with_capacity(data.len());
    let mut characters = data.chars();
    while let Some(c) = characters.next() {
        match (c, (c == '\\').then(|| characters.next()).flatten()) {
            (_, Some('r')) => text.push('\r'),
            (_, Some('n')) => text.push('\n'),
            (_, Some('t')) => text.push('\t'),
            (_, Some('s')) => text.push(' '),
            (_, Some(escaped @ ('\\' | '>'))) => text.push(escaped),
            (c, other) => text.extend(std::iter::once(c).chain(other)),
        }
    }
    text.into()
}

/// The longest run of spaces that one number stands for, which bounds how much text a hint can make.
const LONGEST_RUN: usize = 99;

/// White space as `n`, `r`, `t` and counts of spaces, such as `n4`.
fn write_space(space: &str, out: &mut String) {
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
fn read_space(code: &str, out: &mut String) -> Option<()> {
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

fn stored_space(code: &str, texts: &mut Texts) -> Option<Span> {
    texts.compose(|out| read_space(code, out))
}

/// The instruction that opens a lossless document.
pub(crate) struct Header;

impl Header {
    pub(crate) const TARGET: &str = "xqx-lossless";
    const FORMAT: &str = "1";

    pub(crate) fn write(original: &Original, out: &mut String) {
        let _ = write!(out, "<?{} format={} encoding={}", Self::TARGET, Self::FORMAT, original.charset.name());
        out.push_str(if original.charset.has_mark { " bom=yes" } else { "" });
        let _ = write!(out, " eol={} indent=", name_of(&LINE_ENDS, &original.line_end));
        write_space(&original.indent, out);
        let _ = write!(out, " check={:016x}?>", original.checksum);
    }

    /// Nothing for a format that this release does not know, whose hints are then not used.
    pub(crate) fn read(data: &str) -> Option<Original> {
        let field = |name: &str| data.split(is_space).find_map(|field| field.strip_prefix(name)?.strip_prefix('='));
        field("format").filter(|format| *format == Self::FORMAT)?;
        let mut original = Original {
            charset: field("encoding").and_then(Charset::named).unwrap_or_default(),
            line_end: field("eol").and_then(|name| value_of(&LINE_ENDS, name)).unwrap_or_default(),
            checksum: field("check").and_then(|digits| u64::from_str_radix(digits, 16).ok()).unwrap_or_default(),
            indent: String::new(),
        };
        original.charset.has_mark = field("bom") == Some("yes");
        read_space(field("indent").unwrap_or_default(), &mut original.indent);
        original.indent.retain(|c| matches!(c, ' ' | '\t'));
        Some(original)
    }
}

pub(super) fn write_comment(comment: &Comment, texts: &Texts, is_exact: bool, is_compact: bool, out: &mut String) {
    out.extend(["<?", COMMENT, " "]);
    if (comment.stage, comment.tokens) != (Stage::Open, 0) {
        let _ = write!(out, "{}={} ", name_of(&STAGES, &comment.stage), comment.tokens);
    }
    if comment.side != Side::Leading {
        out.extend(["side=", name_of(&SIDES, &comment.side), " "]);
    }
    let (mut space, mut text) = (texts.get(comment.space), Cow::Borrowed(texts.get(comment.text)));
    if !is_exact {
        space = match normalise_line_ends(space).matches('\n').count() {
            0 => " ",
            1 => "\n",
            _ => "\n\n",
        };
        text = normalise_line_ends(texts.get(comment.text));
    }
    if space != usual_space(comment.side) {
        out.push_str("space=");
        write_space(space, out);
        out.push(' ');
    }
    escape(&text, if is_compact { b"\n" } else { b"" }, out);
    out.push_str("?>");
}

fn usual_space(side: Side) -> &'static str {
    if side == Side::Leading { "\n" } else { " " }
}

pub(crate) fn read_comment(data: &str, parent: NodeId, next: NodeId, texts: &mut Texts) -> Comment {
    let (mut stage, mut tokens, mut side, mut space) = (Stage::Open, 0, Side::Leading, None);
    let mut rest = data;
    while let Some((field, after)) = rest.split_once(is_space).filter(|_| !rest.starts_with("(:")) {
        match field.split_once('=').map(|(name, value)| (name, value, value_of(&STAGES, name))) {
            Some(("side", name, _)) => side = value_of(&SIDES, name).unwrap_or(side),
            Some(("space", code, _)) => space = stored_space(code, texts),
            Some((_, count, Some(named))) => (stage, tokens) = (named, count.parse().unwrap_or(0)),
            _ => break,
        }
        rest = after.trim_start_matches(is_space);
    }
    let text = unescape(rest.trim_end_matches(is_space));
    let text = if crate::text::characters::comment_length(&text) == Some(text.len()) {
        texts.store(&text)
    } else {
        // Written or damaged by hand. It stays a comment, whatever it holds.
        let inside = text.strip_prefix("(:").and_then(|text| text.strip_suffix(":)")).unwrap_or(&text);
        texts.join(&["(: ", inside.trim_matches(is_space).replace("(:", "( :").replace(":)", ": )").as_str(), " :)"])
    };
    let space = space.unwrap_or_else(|| texts.store(usual_space(side)));
    Comment { parent, next, stage, tokens, side, space, text }
}

#[inline]
pub(super) fn has_layout(node: Node) -> bool {
    node.parens() > 0 || node.form() != Form::USUAL || node.tree().layout.hints(node.id()).is_some()
}

pub(super) fn write_layout(node: Node, out: &mut String) {
    let (texts, hints) = (&node.tree().texts, node.tree().layout.hints(node.id()));
    out.extend(["<?", LAYOUT]);
    if node.parens() > 0 {
        // One character for each pair, so that no short hint stands for a long text.
        out.push_str(" parens=");
        out.extend(std::iter::repeat_n('(', node.parens().into()));
    }
    for (_, name) in Form::NAMES.iter().filter(|(form, _)| node.form().has(*form)) {
        out.extend([" form=", name]);
    }
    for hint in hints.unwrap_or_default() {
        out.push(' ');
        let tag = |tag, out: &mut String| match tag {
            Tag::Word(word) => escape(texts.get(word), b"", out),
            Tag::Operator => out.push_str("OP"),
            Tag::Value => out.push_str("VALUE"),
            Tag::Edge => out.push_str("EDGE"),
        };
        match hint.key {
            Key::Before(token) => {
                out.push('_');
                tag(token, out);
            }
            Key::After(token) => {
                tag(token, out);
                out.push('_');
            }
            Key::Between => out.push_str("between"),
            Key::Lead => out.push_str("lead"),
            Key::Open => out.push_str("open"),
            Key::Close => out.push_str("close"),
            Key::Spelling => out.push_str("text"),
        }
        out.push('=');
        match hint.key {
            Key::Spelling => escape(texts.get(hint.value), b" \n\t", out),
            _ => write_space(texts.get(hint.value), out),
        }
    }
    out.push_str("?>");
}

/// Gives the node its form and parentheses, and fills `hints`.
pub(super) fn read_layout(data: &str, node: &mut NodeData, texts: &mut Texts, hints: &mut Vec<Hint>) {
    hints.clear();
    for field in data.split_ascii_whitespace() {
        if let Some(spelling) = field.strip_prefix("text=") {
            hints.push(Hint { key: Key::Spelling, value: texts.store(&unescape(spelling)) });
            continue;
        }
        let Some(equals) = field.bytes().rposition(|byte| byte == b'=') else { continue };
        let (name, value) = (&field[..equals], &field[equals + 1..]);
        let mut tag = |name| match name {
            "OP" => Tag::Operator,
            "VALUE" => Tag::Value,
            "EDGE" => Tag::Edge,
            word => Tag::Word(texts.store(&unescape(word))),
        };
        let key = match name {
            "parens" => {
                node.parens = value.len().min(MAX_NESTING as usize) as u16;
                None
            }
            "form" => {
                node.form.insert(value_of(Form::NAMES, value).unwrap_or(Form::USUAL));
                None
            }
            "between" => Some(Key::Between),
            "lead" => Some(Key::Lead),
            "open" => Some(Key::Open),
            "close" => Some(Key::Close),
            _ if name.starts_with('_') => Some(Key::Before(tag(&name[1..]))),
            _ => name.strip_suffix('_').map(|name| Key::After(tag(name))),
        };
        hints.extend(key.and_then(|key| Some(Hint { key, value: stored_space(value, texts)? })));
    }
}
