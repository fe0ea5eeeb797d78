//! Errors and warnings as the crate passes them around.

use super::{Code, Diagnostic, Located, Place, char_boundary};
use crate::text::position::PositionIndex;

/// A diagnostic that knows only byte offsets, so that an enclosing document can move it.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<FaultData>);

#[derive(Clone, Debug)]
struct FaultData {
    code: Code,
    offset: usize,
    message: String,
    related: Option<(usize, String)>,
    help: Option<String>,
}

pub(crate) type Fallible<T = ()> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub(crate) fn new(code: Code, offset: usize, message: impl Into<String>) -> Self {
        Self(Box::new(FaultData { code, offset, message: message.into(), related: None, help: None }))
    }

    pub(crate) fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::new(Code::Syntax, offset, message)
    }

    pub(crate) fn ill_formed(offset: usize, message: impl Into<String>) -> Self {
        Self::new(Code::IllFormedXml, offset, message)
    }

    /// For a fault in the characters or references that XML shares with XQuery.
    pub(crate) fn into_ill_formed(mut self) -> Self {
        self.0.code = Code::IllFormedXml;
        self
    }

    pub(crate) fn related(mut self, offset: usize, message: impl Into<String>) -> Self {
        self.0.related = Some((offset, message.into()));
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn code(&self) -> Code {
        self.0.code
    }

    pub(crate) fn offset(&self) -> usize {
        self.0.offset
    }

    pub(crate) fn related_offset(&self) -> Option<usize> {
        self.0.related.as_ref().map(|related| related.0)
    }

    pub(crate) fn message(&self) -> &str {
        &self.0.message
    }

    pub(crate) fn moved(mut self, to: impl Fn(usize) -> usize) -> Self {
        self.0.offset = to(self.0.offset);
        if let Some((offset, _)) = &mut self.0.related {
            *offset = to(*offset);
        }
        self
    }

    pub(crate) fn locate(self, text: &str) -> Diagnostic {
        let last = self.0.related.as_ref().map_or(0, |related| related.0).max(self.0.offset);
        let reach = char_boundary(text, last.saturating_add(4));
        self.locate_with(text, &PositionIndex::new(&text[..reach]))
    }

    pub(crate) fn locate_with(self, text: &str, index: &PositionIndex) -> Diagnostic {
        let FaultData { code, offset, message, related, help } = *self.0;
        Diagnostic(Box::new(Located {
            code,
            message,
            place: Place::new(text, index, offset),
            related: related.map(|(offset, message)| (Place::new(text, index, offset), message)),
            help,
        }))
    }
}

/// A piece of the input as a message quotes it: in backticks, on one line, and not too long.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 48;
    let mut shown: String = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c }).collect();
    shown.extend(text.chars().nth(LONGEST).map(|_| '…'));
    format!("`{shown}`")
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn one_of(choices: impl IntoIterator<Item = String>) -> String {
    let mut choices: Vec<String> = choices.into_iter().collect();
    match choices.pop() {
        Some(last) if choices.is_empty() => last,
        Some(last) => format!("{} or {last}", choices.join(", ")),
        None => "nothing".to_owned(),
    }
}
