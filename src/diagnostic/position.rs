//! Lines and columns.

use std::fmt;

/// A place in a source text. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line. LF, CR LF and a lone CR each end one.
    pub line: usize,
    /// The column.
    pub column: usize,
    /// How many bytes come before it, in the text as UTF-8 and without a byte-order mark.
    pub offset: usize,
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Finds the position of any byte offset in constant time, however long the lines are.
#[derive(Debug)]
pub(crate) struct PositionIndex {
    /// The position of every `STRIDE`th byte.
    milestones: Vec<Position>,
}

const STRIDE: usize = 256;

impl PositionIndex {
    pub(crate) fn new(text: &str) -> Self {
        let mut milestones = vec![Position { line: 1, column: 1, offset: 0 }];
        let mut position = milestones[0];
        for block in 0..text.len() / STRIDE {
            position = advance(position, text.as_bytes(), block * STRIDE, (block + 1) * STRIDE);
            milestones.push(position);
        }
        Self { milestones }
    }

    pub(crate) fn position(&self, text: &str, offset: usize) -> Position {
        let offset = offset.min(text.len());
        let block = offset / STRIDE;
        advance(self.milestones[block], text.as_bytes(), block * STRIDE, offset)
    }
}

fn advance(mut position: Position, text: &[u8], from: usize, to: usize) -> Position {
    let mut line_start = from;
    for at in memchr::memchr2_iter(b'\n', b'\r', &text[from..to]).map(|at| from + at) {
        if !text[at..].starts_with(b"\r\n") {
            (position.line, position.column, line_start) = (position.line + 1, 1, at + 1);
        }
    }
    // A CR that is left is the first half of a CR LF.
    position.column += text[line_start..to].iter().filter(|byte| !matches!(byte, 0x80..=0xBF | b'\r')).count();
    Position { offset: to, ..position }
}
