//! Makes text of the printer's tokens, with the comments and whichever hints still fit.

use super::frames::{Frames, Item, LONGEST_SHARED_GAP};
use super::fusion::{Ending, Fusion, fusion};
use super::lines::{Break, Line, Lines};
use super::{Block, Fidelity, Gap, Sink, Zone};
use crate::text::characters::normalise_line_ends;
use crate::tree::{Comment, Hint, Key, LineEnd, Node, Side, Stage, Tag, Tree};
use crate::xquery::lexeme::{Lexeme, write_string};
use crate::xquery::style::Style;

/// A step that waits for the next token, since only then is it known which comments go before it.
#[derive(Clone, Copy)]
enum Queued {
    Begin(Block),
    End,
    Hug,
}

struct Hints<'t> {
    all: Option<&'t [Hint]>,
    /// Where this node's entries in `Emitter::cursors` start.
    first_cursor: usize,
}

/// How far the hints of one key have been used.
struct Cursor<'t> {
    key: Key<&'t str>,
    hints: &'t [Hint],
    used: usize,
}

pub(in crate::xquery) struct Emitter<'t> {
    tree: &'t Tree,
    style: Style,
    lines: Lines,
    frames: Frames<'t, Hints<'t>>,
    cursors: Vec<Cursor<'t>>,

    queue: Vec<Queued>,
    gap: Gap,
    /// Where in the queue the gap was asked for, and whether its block is left out.
    gap_place: (usize, bool),
    zone: Zone,
    /// For each open block, whether it is left out because its node has its own layout.
    left_out: Vec<bool>,

    /// The comments not yet written. The first `due` of them belong before the next token.
    comments: &'t [Comment],
    due: usize,

    ending: Ending,
    may_have_fused: bool,
    scratch: String,
}

impl<'t> Emitter<'t> {
    pub(in crate::xquery) fn new(tree: &'t Tree, style: Style) -> Self {
        Self {
            tree,
            style,
            lines: Lines::default(),
            frames: Frames::new(),
            cursors: Vec::new(),
            queue: Vec::new(),
            gap: Gap::None,
            gap_place: (0, false),
            zone: Zone::Free,
            left_out: Vec::new(),
            comments: &tree.layout.comments,
            due: 0,
            ending: Ending::Other,
            may_have_fused: false,
            scratch: String::new(),
        }
    }

    /// The text, and whether the hints left two tokens together that might read as one.
    pub(in crate::xquery) fn finish(self, width: usize, indent: &str) -> (String, bool) {
        (self.lines.render(width, indent, self.style.line_end.as_str()), self.may_have_fused)
    }

    /// The next hint of a key in the frame at `index`, and whether the key has come before.
    fn next_hint(&mut self, index: usize, key: Key<&'t str>) -> (Option<&'t str>, bool) {
        let texts = &self.tree.texts;
        let Hints { all, first_cursor } = self.frames.stack[index].extra;
        let found = self.cursors[first_cursor..].iter().position(|cursor| cursor.key == key);
        let found = found.unwrap_or_else(|| {
            let all = all.unwrap_or_default();
            let has_key = |hint: &Hint| hint.key.map(|word| texts.get(word)) == key;
            let run = &all[all.iter().position(has_key).unwrap_or(all.len())..];
            self.cursors.push(Cursor {
                key,
                hints: &run[..run.iter().take_while(|hint| has_key(hint)).count()],
                used: 0,
            });
            self.cursors.len() - 1 - first_cursor
        });
        let cursor = &mut self.cursors[first_cursor + found];
        let shared =
            || cursor.hints.last().filter(|hint| key != Key::Spelling && hint.value.len() <= LONGEST_SHARED_GAP);
        let hint = cursor.hints.get(cursor.used).or_else(shared).map(|hint| texts.get(hint.value));
        cursor.used += 1;
        (hint, cursor.used > 1)
    }

    /// The white space that the source had in this gap, if the hints tell.
    fn hinted_gap(&mut self, item: Item<'t>) -> Option<&'t str> {
        let owner = self.frames.owner();
        self.frames.stack[owner].extra.all?;
        let key = self.frames.key(item);
        let (own, is_repeat) = self.next_hint(owner, key);
        let is_item = matches!(self.gap, Gap::Item { .. });
        if self.frames.starts_child() && key != Key::Open && (is_repeat || is_item) {
            let child = self.frames.stack[owner + 1].extra.all.unwrap_or_default();
            if let Some(lead) = child.first().filter(|hint| hint.key == Key::Lead) {
                return Some(self.tree.texts.get(lead.value));
            }
            if matches!(self.gap, Gap::Item { blank: true, .. }) || is_item && self.style.fidelity != Fidelity::Exact {
                return None;
            }
        }
        own.or(self.gap.flat())
    }

    #[inline]
    fn find_due_comments(&mut self, item: Item<'t>) {
        while let Some(comment) = self.comments.get(self.due) {
            let top = self.frames.top();
            let (next, stage, count) = top.place_before(item);
            if comment.next > next {
                return;
            }
            let is_reached = match stage {
                Stage::Close if comment.stage == Stage::Close => comment.tokens >= count,
                _ => (comment.stage, comment.tokens) <= (stage, count),
            };
            if comment.next == next && !(comment.parent >= top.node.id() && is_reached) {
                return;
            }
            self.due += 1;
        }
    }

    #[inline]
    fn run_queue(&mut self, steps: std::ops::Range<usize>) {
        for step in &self.queue[steps] {
            match *step {
                Queued::Begin(block) => self.lines.begin(block),
                Queued::End => self.lines.end(),
                Queued::Hug => self.lines.hug(),
            }
        }
    }

    /// Writes all that comes before a token.
    #[inline]
    fn approach(&mut self, item: Item<'t>, token: &str) {
        self.find_due_comments(item);
        let has_hints = self.style.fidelity != Fidelity::Fresh;
        let hint = if has_hints && self.zone != Zone::Glued { self.hinted_gap(item) } else { None };
        if has_hints && self.frames.starts_child() {
            let (owner, first_cursor) = (self.frames.owner(), self.cursors.len());
            self.frames.stack[owner + 1..].iter_mut().for_each(|frame| frame.extra.first_cursor = first_cursor);
        }
        self.frames.advance(item);

        self.run_queue(0..self.gap_place.0);
        let length = self.lines.text().len();
        let comments = if self.zone == Zone::Free { self.take_due_comments() } else { &[] };
        match (hint, self.gap) {
            (Some(space), _) if self.style.fidelity == Fidelity::Exact => self.exact_gap(space, comments),
            (_, Gap::None) if comments.is_empty() => {}
            (_, Gap::Space) if comments.is_empty() => self.lines.push_plain(" "),
            (Some(space), Gap::Item { level, .. }) if has_blank_line(space) => {
                self.fresh_gap(Gap::Item { level, blank: true }, comments)
            }
            (_, gap) => self.fresh_gap(gap, comments),
        }
        let is_hard = self.gap.flat().is_none() && hint.is_none_or(|_| self.style.fidelity != Fidelity::Exact);
        if self.lines.text().len() > length || is_hard {
            self.ending = Ending::Other;
        } else if self.zone != Zone::Glued {
            self.separate(token);
        }
        self.run_queue(self.gap_place.0..self.queue.len());
        self.queue.clear();
        (self.gap, self.gap_place, self.zone) = (Gap::None, (0, false), Zone::Free);
    }

    #[inline]
    fn separate(&mut self, token: &str) {
        let fusion = match self.zone {
            Zone::Required => Fusion::Always,
            Zone::Free => fusion(self.ending, self.lines.text(), token),
            _ => Fusion::Never,
        };
        match fusion {
            Fusion::Never => {}
            Fusion::Perhaps if self.style.fidelity != Fidelity::Exact && !self.is_hazard(token) => {}
            Fusion::Perhaps if self.style.fidelity == Fidelity::Exact && !self.style.is_cautious => {
                self.may_have_fused = true
            }
            _ => self.lines.push_plain(" "),
        }
    }

    /// The printer's own gaps are safe, but for `{{`, `[` after backticks, and `(#` before the space of a comment, which opens a pragma.
    fn is_hazard(&mut self, token: &str) -> bool {
        let end = self.frames.top().node.end();
        token == "{"
            || token == "[" && self.lines.text().ends_with('`')
            || token == "#" && self.comments.first().is_some_and(|comment| comment.next <= end)
    }

    #[inline]
    fn take_due_comments(&mut self) -> &'t [Comment] {
        let (due, later) = self.comments.split_at(std::mem::take(&mut self.due));
        self.comments = later;
        due
    }

    fn exact_gap(&mut self, space: &str, comments: &[Comment]) {
        let texts = &self.tree.texts;
        let (trailing, leading) = split_sides(comments);
        for comment in trailing {
            self.lines.push(texts.get(comment.space));
            self.lines.push(texts.get(comment.text));
        }
        self.lines.push(space);
        for comment in leading {
            self.lines.push(texts.get(comment.text));
            self.lines.push(texts.get(comment.space));
        }
    }

    #[inline]
    fn fresh_gap(&mut self, gap: Gap, comments: &[Comment]) {
        let (kind, level) = match gap {
            Gap::None | Gap::Space => (None, 1),
            Gap::Soft(level) | Gap::Line(level) => (Some(Break::Soft), level),
            Gap::Closing { .. } => (Some(Break::Soft), 0),
            Gap::Fill { .. } => (Some(Break::Fill), 1),
            Gap::Hard(level) | Gap::Item { level, blank: false } => (Some(Break::Hard), level),
            Gap::HardClosing => (Some(Break::Hard), 0),
            Gap::Item { level, blank: true } => (Some(Break::Blank), level),
        };
        let line = Line {
            kind: kind.unwrap_or(Break::Soft),
            space: gap.flat() == Some(" "),
            level,
            is_loose: self.gap_place.1,
        };
        if !comments.is_empty() {
            self.commented_gap(gap, line, comments);
        } else {
            self.plain_gap(gap, line);
        }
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
        let (trailing, leading) = split_sides(comments);
        let ends_line = trailing.last().is_some_and(|comment| comment.side == Side::EndOfLine);
        for comment in trailing {
            if ends_line {
                self.lines.stop_measuring();
            }
            let is_snug = !ends_line && self.lines.text().ends_with(['(', '[']) || self.lines.text().is_empty();
            self.lines.push_plain(if is_snug { "" } else { " " });
            self.comment(comment);
        }

        let has_own_line = |comment: &Comment| texts.get(comment.space).contains(['\n', '\r']);
        let is_at_start = self.lines.text().is_empty();
        let is_closing = matches!(gap, Gap::Closing { .. } | Gap::HardClosing);
        let level = if is_at_start { 0 } else { line.level };
        let hard = |blank: bool, before_comment: bool| Line {
            kind: if blank { Break::Blank } else { Break::Hard },
            space: false,
            level: level + u8::from(is_closing && before_comment),
            ..line
        };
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
                self.lines.line(hard(has_blank_line(texts.get(comment.space)) && !(is_last && is_closing), !is_last));
            } else {
                self.lines.push_plain(" ");
            }
        }
    }

    fn comment(&mut self, comment: &Comment) {
        let text = self.tree.texts.get(comment.text);
        match self.style.fidelity {
            Fidelity::Fresh => self.lines.push(&normalise_line_ends(text)),
            _ => self.lines.push(text),
        }
    }

    /// Leaves in `scratch` the author's spelling of a value if that still fits it, and else the usual one.
    fn spell(&mut self, lexeme: Lexeme, value: &str, hint: Option<&str>) {
        self.scratch.clear();
        if let Some(raw) = hint.filter(|raw| !raw.is_empty() && lexeme.spells(raw, value, self.style.version)) {
            return self.scratch.push_str(raw);
        }
        match (lexeme, hint.and_then(|raw| raw.chars().next())) {
            (Lexeme::String(_) | Lexeme::QuotedName, Some(quote @ ('"' | '\''))) => {
                write_string(value, quote, self.style.charset, &mut self.scratch);
            }
            _ => lexeme.write(value, self.style.charset, &mut self.scratch),
        }
        if self.style.line_end != LineEnd::Lf && self.scratch.contains('\n') {
            self.scratch = self.scratch.replace('\n', self.style.line_end.as_str());
        }
    }

    /// The next hint on how a value of the current node is spelled.
    fn spelling_hint(&mut self) -> Option<&'t str> {
        self.frames.top().extra.all?;
        self.next_hint(self.frames.stack.len() - 1, Key::Spelling).0
    }

    #[inline]
    fn is_left_out(&self) -> bool {
        self.left_out.last() == Some(&true)
    }
}

fn has_blank_line(space: &str) -> bool {
    normalise_line_ends(space).matches('\n').nth(1).is_some()
}

/// The comments that stay with the token before, and the rest.
fn split_sides(comments: &[Comment]) -> (&[Comment], &[Comment]) {
    comments.split_at(comments.iter().take_while(|comment| comment.side != Side::Leading).count())
}

impl<'t> Sink<'t> for Emitter<'t> {
    #[inline]
    fn enter(&mut self, node: Node<'t>) {
        let all = if self.style.fidelity == Fidelity::Fresh { None } else { self.tree.layout.hints(node.id()) };
        self.frames.enter(node, Hints { all, first_cursor: self.cursors.len() });
    }

    #[inline]
    fn leave(&mut self) {
        let frame = self.frames.leave();
        self.cursors.truncate(frame.extra.first_cursor);
        let (id, end) = (frame.node.id(), frame.node.end());
        let is_inside = |comment: &Comment| comment.next < end || comment.next == end && comment.parent >= id;
        while self.comments.get(self.due).is_some_and(is_inside) {
            self.due += 1;
        }
    }

    fn pass(&mut self, node: Node<'t>) {
        self.frames.pass(node);
    }

    fn open(&mut self, bracket: &'static str) {
        self.approach(Item::Opener, bracket);
        self.lines.push_plain(bracket);
        self.ending = Ending::Other;
    }

    fn close(&mut self, bracket: &'static str) {
        self.approach(Item::Closer, bracket);
        self.lines.push_plain(bracket);
        self.ending = Ending::Other;
    }

    fn token(&mut self, tag: Tag<&'t str>, text: &'t str) {
        if tag == Tag::Edge && !self.lines.text().is_empty() {
            self.due = self.comments.len();
        }
        self.approach(Item::Token(tag), text);
        self.ending = match text.as_bytes() {
            [first, ..] if first.is_ascii_alphabetic() => Ending::Word,
            b":" if self.ending == Ending::Word || self.lines.text().ends_with('*') => Ending::ColonAfterWord,
            _ => Ending::Other,
        };
        if tag == Tag::Operator { self.lines.push(text) } else { self.lines.push_plain(text) }
    }

    fn value(&mut self, lexeme: Lexeme, value: &str) {
        // Every spelling of a value starts with the same class of character, which is all that the gap depends on.
        let first = match lexeme {
            Lexeme::String(_) | Lexeme::QuotedName => "\"",
            Lexeme::BracedUri => "Q",
            _ => value,
        };
        self.approach(Item::Token(Tag::Value), first);
        let hint = self.spelling_hint();
        self.spell(lexeme, value, hint);
        self.lines.push(&self.scratch);
        self.ending = match lexeme {
            Lexeme::Name => Ending::Word,
            Lexeme::Number(_) => Ending::Number,
            _ => Ending::Other,
        };
    }

    #[inline]
    fn gap(&mut self, gap: Gap) {
        (self.gap, self.gap_place) = (gap, (self.queue.len(), self.is_left_out()));
    }

    #[inline]
    fn zone(&mut self, zone: Zone) {
        self.zone = zone;
    }

    #[inline]
    fn begin(&mut self, block: Block) {
        let is_left_out = self.style.fidelity == Fidelity::Exact && self.frames.top().extra.all.is_some();
        self.left_out.push(is_left_out);
        if !is_left_out {
            self.queue.push(Queued::Begin(block));
        }
    }

    #[inline]
    fn end(&mut self) {
        match self.left_out.pop() {
            Some(false) if self.queue.is_empty() && self.gap == Gap::None => self.lines.end(),
            Some(false) => self.queue.push(Queued::End),
            _ => {}
        }
    }

    fn hug(&mut self) {
        if !self.is_left_out() {
            self.queue.push(Queued::Hug);
        }
    }
}
