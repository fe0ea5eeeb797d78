//! Indentation, as far as a node that is moved needs to know it.

/// Indentation is not followed past this many bytes, which keeps the output linear in the input.
pub(crate) const MAX_INDENT: usize = 80;

const TAB_WIDTH: usize = 4;

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    /// The text has no indented line.
    Unknown,
    Spaces(u8),
    Tab,
}

impl Unit {
    const WIDEST: &str = "                ";

    pub(crate) fn spaces(count: usize) -> Self {
        if (1..=Self::WIDEST.len()).contains(&count) { Self::Spaces(count as u8) } else { Self::Unknown }
    }

    pub(crate) fn of(indent: &str) -> Self {
        if indent.contains('\t') { Self::Tab } else { Self::spaces(indent.len()) }
    }

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Unknown => "",
            Self::Spaces(count) => &Self::WIDEST[..count.into()],
            Self::Tab => "\t",
        }
    }

    /// The step by which a text's lines most often go further in than the line before.
    pub(crate) fn of_text(text: &str) -> Self {
        const SAMPLE: usize = 500;
        const WIDEST: usize = 8;
        let (mut votes, mut previous) = ([0u32; WIDEST + 1], "");
        let starts = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).map(|line_end| line_end + 1);
        for line in std::iter::once(0).chain(starts).map(|start| &text[start..]).take(SAMPLE) {
            let (indent, rest) = line.split_at(indent_of(line).len());
            // The inside of a comment has an indentation of its own.
            if rest.is_empty() || rest.starts_with([':', '*', '\n', '\r']) {
                continue;
            }
            match indent.strip_prefix(std::mem::replace(&mut previous, indent)) {
                Some(step) if step.starts_with('\t') => votes[0] += 1,
                Some(step) if (2..=WIDEST).contains(&step.len()) && !step.contains('\t') => votes[step.len()] += 1,
                _ => {}
            }
        }
        match votes.into_iter().enumerate().rev().max_by_key(|&(_, count)| count) {
            None | Some((_, 0)) => Self::Unknown,
            Some((0, _)) => Self::Tab,
            Some((spaces, _)) => Self::spaces(spaces),
        }
    }
}

/// Which of a node's line breaks a [`Margin`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Body,
    /// Those just inside the parentheses or braces around the node.
    Brackets,
}

/// Where a node with line breaks of its own started. The hint's value is the indentation of that line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Margin {
    pub(crate) part: Part,
    /// That of the text which the node came from.
    pub(crate) unit: Unit,
    /// The columns between the indentation and the node.
    pub(crate) inset: u16,
    /// How many columns further in than the first line the least indented of the others is.
    pub(crate) hang: u16,
}

/// The spaces and tabs that a line starts with.
#[inline]
pub(crate) fn indent_of(line: &str) -> &str {
    &line[..line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).count()]
}

/// The width of a part of a line.
#[inline]
pub(crate) fn columns(text: &str) -> usize {
    text.bytes().map(|byte| if byte == b'\t' { TAB_WIDTH } else { usize::from(!matches!(byte, 0x80..=0xBF)) }).sum()
}

/// What follows the last line end in `text`, if it has one.
#[inline]
pub(crate) fn last_line(text: &str) -> Option<&str> {
    text.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|at| &text[at + 1..])
}

/// Whether white space holds two line ends.
pub(crate) fn has_blank_line(space: &str) -> bool {
    let bytes = space.as_bytes();
    let ends_line = |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
    (0..bytes.len()).filter(ends_line).nth(1).is_some()
}
