//! Errors and warnings as a user sees them.

mod code;
mod fault;
pub(crate) mod limits;

use std::fmt::{self, Write};

pub(crate) use code::Code;
pub(crate) use fault::{Fallible, Fault, one_of, quoted};

use crate::text::position::{Position, PositionIndex};

/// Whether a [`Diagnostic`] stops the conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The input cannot be converted.
    Error,
    /// The input converts, but deserves a look.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

fn char_boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// A position with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Place {
    position: Position,
    excerpt: String,
    /// Where in the excerpt the caret goes, in bytes.
    caret: usize,
}

impl Place {
    /// How many characters of a long line are shown on each side of the caret.
    const CONTEXT: usize = 100;

    fn new(text: &str, index: &PositionIndex, offset: usize) -> Self {
        let (before, after) = text.split_at(char_boundary(text, offset));
        let mut excerpt: String = Self::context(before.chars().rev()).chars().rev().collect();
        let caret = excerpt.len();
        excerpt += &Self::context(after.chars());
        Self { position: index.position(text, before.len()), excerpt, caret }
    }

    fn context(characters: impl Iterator<Item = char>) -> String {
        let mut line = characters.take_while(|c| !matches!(c, '\n' | '\r'));
        // A control character in the input must not reach the terminal.
        let shown = |c: char| if c.is_control() && c != '\t' { '·' } else { c };
        let mut text: String = line.by_ref().take(Self::CONTEXT).map(shown).collect();
        text.extend(line.next().map(|_| '…'));
        text
    }
}

/// An error or a warning about a place in the input.
///
/// It displays as `line:column: message [code]`. [`render`](Self::render) gives the full report.
///
/// ```
/// let error = xqx::to_xml("if ($a) then 1").unwrap_err();
/// assert_eq!(error.code(), "XPST0003");
/// assert_eq!((error.position().line, error.position().column), (1, 15));
/// assert_eq!(error.message(), "this `if` has no `else`");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Diagnostic(Box<Located>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Located {
    code: Code,
    message: String,
    place: Place,
    related: Option<(Place, String)>,
    help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn is(&self, code: Code) -> bool {
        self.0.code == code
    }

    pub(crate) fn recoded(mut self, code: Code, help: String) -> Self {
        (self.0.code, self.0.help) = (code, Some(help));
        self
    }

    /// Whether this is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.code.severity()
    }

    /// The W3C error code, such as `XPST0003`, or an `XQX` code where the W3C has none.
    pub fn code(&self) -> &str {
        self.0.code.as_str()
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it is wrong.
    pub fn position(&self) -> Position {
        self.0.place.position
    }

    /// The line of the input at [`position`](Self::position), shortened if it is very long.
    pub fn source_line(&self) -> &str {
        &self.0.place.excerpt
    }

    /// A second place that explains the first, such as the bracket that was never closed.
    pub fn related(&self) -> Option<(Position, &str)> {
        self.0.related.as_ref().map(|(place, message)| (place.position, message.as_str()))
    }

    /// What to do about it. For a failed round trip, this is the diff.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The full report for an input called `file`, with source lines and carets, and ANSI colours if asked.
    pub fn render(&self, file: &str, colour: bool) -> String {
        let paint =
            |style: &str, text: &str| if colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() };
        let accent = if self.severity() == Severity::Error { "1;31" } else { "1;33" };
        let frame = "1;34";

        let mut labels = vec![(&self.0.place, paint(accent, "^"))];
        labels.extend(self.0.related.iter().map(|(place, message)| (place, paint(frame, &format!("- {message}")))));
        labels.sort_by_key(|(place, _)| place.position);
        let digits = labels.iter().map(|(place, _)| place.position.line.to_string().len()).max().unwrap_or(1);
        let gutter = |label: &str| paint(frame, &format!("{label:>digits$} |"));

        let title = paint(accent, &format!("{}[{}]", self.severity(), self.code()));
        let mut report = format!("{title}{}\n", paint("1", &format!(": {}", self.message())));
        let _ = writeln!(report, "{:digits$}{} {file}:{}", "", paint(frame, "-->"), self.position());
        let _ = writeln!(report, "{}", gutter(""));
        let mut shown: Option<&Place> = None;
        for (place, label) in labels {
            if !shown.is_some_and(|last| last.position.line == place.position.line && last.excerpt == place.excerpt) {
                let line =
                    format!("{} {}", gutter(&place.position.line.to_string()), place.excerpt.replace('\t', "    "));
                let _ = writeln!(report, "{}", line.trim_end_matches(' '));
            }
            let indent = display_width(&place.excerpt[..place.caret]);
            let _ = writeln!(report, "{} {:indent$}{label}", gutter(""), "");
            shown = Some(place);
        }
        match self.help() {
            Some(diff) if diff.contains('\n') => report += diff,
            Some(help) => report += &format!("{:digits$} {} help: {help}\n", "", paint(frame, "=")),
            None => {}
        }
        report
    }
}

fn display_width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text.replace('\t', "    ").as_str())
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} [{}]", self.position(), self.message(), self.code())
    }
}

/// The full report, so that `unwrap` and `?` in `main` show the place.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render("input", false))
    }
}

impl std::error::Error for Diagnostic {}
