//! The gaps of text that is laid out afresh.

use super::Emitter;
use super::comments::split_sides;
use crate::tree::{Comment, Side, has_blank_line, last_line};
use crate::xquery::sinks::frames::Item;
use crate::xquery::sinks::lines::{Break, Line};
use crate::xquery::sinks::{Fidelity, Gap};

impl<'t> Emitter<'t> {
    /// Writes the gap before a token. Tells whether it asked for a line break.
    #[inline]
    pub(super) fn fresh_gap(&mut self, item: Item<'t>) -> bool {
        let source = if self.style.fidelity == Fidelity::Fresh { None } else { self.hinted_gap(item) };
        match (self.gap, source) {
            (Gap::Item { level, .. }, Some(source)) if has_blank_line(source.text) => {
                self.printers_gap(item, Gap::Item { level, blank: true })
            }
            (gap, _) => self.printers_gap(item, gap),
        }
    }

    #[inline]
    pub(super) fn printers_gap(&mut self, item: Item<'t>, gap: Gap) -> bool {
        let breaks = |this: &Self| gap.flat().is_none() || gap.may_break() && this.lines.is_breaking();
        let comments = if self.due > 0 { self.take_comments(item, breaks(self)) } else { &[] };
        match gap {
            Gap::None if comments.is_empty() => return false,
            Gap::Space if comments.is_empty() => self.lines.push_plain(" "),
            _ if comments.is_empty() => self.plain_gap(gap, self.line_of(gap)),
            _ => self.commented_gap(gap, self.line_of(gap), comments),
        }
        gap.flat().is_none()
    }

    #[inline]
    fn line_of(&self, gap: Gap) -> Line {
        let (kind, level) = match gap {
            Gap::None | Gap::Space => (Break::Soft, 1),
            Gap::Soft(level) | Gap::Line(level) => (Break::Soft, level),
            Gap::Closing { .. } => (Break::Soft, 0),
            Gap::Fill { .. } => (Break::Fill, 1),
            Gap::Hard(level) | Gap::Item { level, blank: false } => (Break::Hard, level),
            Gap::HardClosing => (Break::Hard, 0),
            Gap::Item { level, blank: true } => (Break::Blank, level),
        };
        Line { kind, space: gap.flat() == Some(" "), level, is_loose: self.gap_place.1 }
    }

    #[inline]
    fn plain_gap(&mut self, gap: Gap, line: Line) {
        match gap.flat() {
            Some(flat) if !gap.may_break() || line.is_loose => self.lines.push_plain(flat),
            _ => self.lines.line(line),
        }
    }

    fn commented_gap(&mut self, gap: Gap, line: Line, comments: &[Comment]) {
        let texts = &self.tree.texts;
        let has_own_line = |comment: &Comment| last_line(texts.get(comment.space)).is_some();
        let is_closing = matches!(gap, Gap::Closing { .. } | Gap::HardClosing);
        let level = if self.lines.text().is_empty() { 0 } else { line.level };
        let hard = |blank: bool, before_comment: bool| Line {
            kind: if blank { Break::Blank } else { Break::Hard },
            space: false,
            level: level + u8::from(is_closing && before_comment),
            ..line
        };

        let (trailing, leading) = split_sides(comments);
        let ends_line = trailing.last().is_some_and(|comment| comment.side == Side::EndOfLine);
        for comment in trailing {
            if ends_line {
                self.lines.stop_measuring();
            }
            let is_snug = !ends_line && self.lines.text().ends_with(['(', '[']) || self.lines.text().is_empty();
            if has_own_line(comment) && !is_snug {
                self.lines.line(hard(false, true));
            } else {
                self.lines.push_plain(if is_snug { "" } else { " " });
            }
            self.comment(comment);
        }

        let is_at_start = self.lines.text().is_empty();
        if (ends_line || leading.iter().any(has_own_line)) && !is_at_start {
            self.lines.line(hard(line.kind == Break::Blank, !leading.is_empty()));
        } else {
            let needs_space = gap == Gap::None && !trailing.is_empty() && !leading.is_empty();
            self.plain_gap(if needs_space { Gap::Space } else { gap }, line);
        }
        let is_at_end = self.frames.stack.len() == 1 && !is_at_start;
        for (index, comment) in leading.iter().enumerate() {
            self.comment(comment);
            let is_last = index + 1 == leading.len();
            if is_last && is_at_end {
                self.lines.line(hard(false, false));
            } else if has_own_line(comment) {
                let blank = has_blank_line(texts.get(comment.space)) && !(is_last && is_closing);
                self.lines.line(hard(blank, !is_last));
            } else {
                self.lines.push_plain(" ");
            }
        }
    }
}
