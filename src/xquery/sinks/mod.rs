//! What becomes of the printer's tokens.
//!
//! The printer is the only description of how a tree is written. It sends its
//! tokens to a [`Sink`]: the [`Emitter`] makes text of them, and the
//! [`Recorder`] lays them over the source to find its comments and layout.

mod emit;
mod frames;
mod fusion;
mod lines;
mod record;
mod shift;

pub(super) use emit::Emitter;
pub(super) use record::{Extents, Recorder};

use super::lexeme::Lexeme;
use crate::tree::{Node, Tag};

/// How much of the source's own way of writing is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fidelity {
    /// The comments.
    Fresh,
    /// Also spellings, and blank lines between declarations and clauses.
    Spelling,
    /// Every byte.
    Exact,
}

/// The space that the printer would like before the next token. A number is the levels of indentation after a break.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Space,
    /// Nothing, or a line break if the group does not fit.
    Soft(u8),
    /// A space, or a line break if the group does not fit.
    Line(u8),
    /// `Soft(0)` or `Line(0)` before a closing bracket. Comments here are indented with the content.
    Closing {
        space: bool,
    },
    /// An indented line break only if what follows, up to the next possible break, does not fit.
    Fill {
        space: bool,
    },
    Hard(u8),
    /// A line break before a closing bracket.
    HardClosing,
    /// A line break between declarations or clauses.
    Item {
        level: u8,
        blank: bool,
    },
}

impl Gap {
    /// The gap when nothing is broken, unless it always breaks.
    #[inline]
    fn flat(self) -> Option<&'static str> {
        match self {
            Self::None | Self::Soft(_) | Self::Closing { space: false } | Self::Fill { space: false } => Some(""),
            Self::Space | Self::Line(_) | Self::Closing { space: true } | Self::Fill { space: true } => Some(" "),
            Self::Hard(_) | Self::HardClosing | Self::Item { .. } => None,
        }
    }

    #[inline]
    fn may_break(self) -> bool {
        !matches!(self, Self::None | Self::Space)
    }
}

/// What the grammar allows before the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zone {
    /// White space and comments.
    Free,
    /// White space.
    Blank,
    /// Some white space, and not none.
    Required,
    /// Nothing: a space would be data, or an error.
    Glued,
}

/// A stretch of tokens whose gaps break together. They indent from the line on which it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Block {
    Plain,
    /// Indents one level more if it starts in the middle of a line.
    Hanging,
}

pub(super) trait Sink<'t> {
    /// Starts the tokens of a node. The node must hold elements, not text.
    fn enter(&mut self, node: Node<'t>);
    fn leave(&mut self);
    /// Says that the tokens of a declaration that is a leaf are done.
    fn pass(&mut self, node: Node<'t>);

    /// A brace or parenthesis around the whole of the current node.
    fn open(&mut self, bracket: &'static str);
    fn close(&mut self, bracket: &'static str);
    fn token(&mut self, tag: Tag<&'t str>, text: &'t str);
    fn value(&mut self, lexeme: Lexeme, value: &str);

    fn gap(&mut self, gap: Gap);
    fn zone(&mut self, zone: Zone);
    fn begin(&mut self, block: Block);
    fn end(&mut self);
    /// The current block stays unbroken if it fits up to the next possible break, however long the rest is.
    fn hug(&mut self);
}

/// Whether a comment asks the formatter to leave what follows as it is.
pub(super) fn is_ignore_comment(comment: &str) -> bool {
    let inside = comment.strip_prefix("(:").and_then(|comment| comment.strip_suffix(":)")).unwrap_or_default();
    matches!(inside.trim(), "xqx-ignore" | "prettier-ignore")
}
