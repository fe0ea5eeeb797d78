//! Lays the printer's tokens over the source. What lies between them is the comments and the layout.

use super::frames::{Frames, Item, LONGEST_SHARED_GAP, Previous};
use super::{Block, Gap, Sink, Zone};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::characters::comment_length;
use crate::text::characters::normalise_line_ends;
use crate::tree::{Comment, Hint, Key, Kind, Layout, LineEnd, Node, NodeId, Side, Span, Stage, Tag, Tree};
use crate::xquery::lexeme::{Lexeme, write_string};
use crate::xquery::style::Style;

#[derive(Clone, Copy, Default)]
struct Notes {
    /// Where this node's entries and shared gaps start.
    first_entry: usize,
    first_shared: usize,
    lead: Option<Span>,
    /// Whether the printer could break the node, and so must be told that it had a layout.
    is_placed: bool,
}

#[derive(Clone, Copy)]
struct Entry<'t> {
    key: Key<&'t str>,
    value: Span,
    /// The printer would do the same without it.
    is_usual: bool,
}

pub(in crate::xquery) struct Recorder<'t> {
    source: &'t str,
    style: Style,
    wants_hints: bool,
    at: usize,
    /// Where the tokens first parted from the source.
    lost_at: Option<usize>,
    frames: Frames<'t, Notes>,
    gap: Gap,
    zone: Zone,
    /// The outermost node that ended with the last token, not counting mere lists.
    ended: Option<Node<'t>>,
    entries: Vec<Entry<'t>>,
    /// The first gap before a child, for each key that has had one.
    shared: Vec<Entry<'t>>,
    hints: Vec<Hint>,
    scratch: String,
    layout: Layout,
}

/// A node whose comments should move with its first or last child.
fn is_list(kind: Kind) -> bool {
    is_outline(kind) || matches!(kind, Kind::FlworExpr | Kind::SequenceExpr)
}

fn is_outline(kind: Kind) -> bool {
    matches!(kind, Kind::Module | Kind::MainModule | Kind::LibraryModule | Kind::Prolog)
}

impl<'t> Recorder<'t> {
    pub(in crate::xquery) fn new(tree: &'t Tree, style: Style, wants_hints: bool) -> Self {
        Self {
            source: tree.source(),
            style,
            wants_hints,
            at: 0,
            lost_at: None,
            frames: Frames::new(),
            gap: Gap::None,
            zone: Zone::Free,
            ended: None,
            entries: Vec::new(),
            shared: Vec::new(),
            hints: Vec::new(),
            scratch: String::new(),
            layout: Layout::default(),
        }
    }

    pub(in crate::xquery) fn finish(self) -> Fallible<Layout> {
        match self.lost_at.or((self.at != self.source.len()).then_some(self.at)) {
            None => Ok(self.layout),
            Some(offset) => {
                Err(Fault::new(Code::Internal, offset, "xqx lost track of the layout here, which is a bug in xqx"))
            }
        }
    }

    #[inline]
    fn skip_space(&self, from: usize) -> usize {
        let rest = &self.source.as_bytes()[from..];
        from + rest.iter().take_while(|byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r')).count()
    }

    /// Reads all that comes before a token. Gives the white space that no comment takes.
    #[inline]
    fn read_gap(&mut self, item: Item<'t>) -> Option<(usize, usize)> {
        if self.zone == Zone::Glued {
            return None;
        }
        let space = (self.at, self.skip_space(self.at));
        self.at = space.1;
        let has_comment = self.zone == Zone::Free && self.source.as_bytes()[self.at..].starts_with(b"(:");
        Some(if has_comment { self.comments(space, item) } else { space })
    }

    #[inline]
    fn approach(&mut self, item: Item<'t>) {
        let space = self.read_gap(item);
        self.advance(item, space);
    }

    #[inline]
    fn advance(&mut self, item: Item<'t>, space: Option<(usize, usize)>) {
        if let (true, Some(space)) = (self.wants_hints, space) {
            self.note_gap(item, space);
        }
        if self.wants_hints && self.frames.starts_child() {
            let owner = self.frames.owner();
            for frame in &mut self.frames.stack[owner + 1..] {
                (frame.extra.first_entry, frame.extra.first_shared) = (self.entries.len(), self.shared.len());
            }
        }
        self.frames.advance(item);
        (self.gap, self.zone, self.ended) = (Gap::None, Zone::Free, None);
    }

    fn note_gap(&mut self, item: Item<'t>, (start, end): (usize, usize)) {
        let (owner, key) = (self.frames.owner(), self.frames.key(item));
        let (space, value) = (&self.source[start..end], Span::new(start, end));
        let notes = &mut self.frames.stack[owner].extra;
        notes.is_placed |= self.gap.may_break();
        let first_shared = notes.first_shared;
        let entry = Entry { key, value, is_usual: self.gap.flat() == Some(space) };
        if !self.frames.starts_child() || key == Key::Open {
            return self.entries.push(entry);
        }
        // The parent keeps the first such gap. A later child keeps its own if that differs, and takes it along when moved.
        let first = self.shared[first_shared..].iter().find(|shared| shared.key == key).copied();
        if first.is_none() {
            self.shared.push(entry);
            self.entries.push(entry);
        }
        let differs = first.is_some_and(|first| {
            first.value.of(self.source) != space
                || space.len() > LONGEST_SHARED_GAP
                || first.is_usual && !entry.is_usual
        });
        if differs || matches!(self.gap, Gap::Item { .. }) {
            self.frames.stack[owner].extra.is_placed = true;
            self.frames.stack[owner + 1].extra.lead = Some(value);
        }
    }

    /// Records the comments of a gap that starts with the white space `first`. Gives the white space that none of them takes.
    #[cold]
    fn comments(&mut self, first: (usize, usize), item: Item<'t>) -> (usize, usize) {
        let mut spaces = vec![first];
        while let Some(length) = comment_length(&self.source[self.at..]) {
            let after = self.at + length;
            self.at = self.skip_space(after);
            spaces.push((after, self.at));
        }
        let source = self.source;
        let count = spaces.len() - 1;
        let space = |index: usize| &source[spaces[index].0..spaces[index].1];
        let text = |index: usize| &source[spaces[index].1..spaces[index + 1].0];
        let owner = self.frames.owner();
        let frame = &self.frames.stack[owner];
        let starts_something = self.frames.starts_child() || frame.previous == Previous::Own(Item::Opener);

        let line_end = (0..=count).find(|&index| space(index).contains(['\n', '\r']));
        let documents_next = (0..count).find(|&index| starts_something && text(index).starts_with("(:~"));
        let trailing = match line_end {
            _ if first.0 == 0 => 0,
            Some(index) => index.min(documents_next.unwrap_or(count)),
            None if starts_something => 0,
            None => count,
        };
        // A heading or a licence, set off by a blank line, belongs to no declaration.
        let is_set_off = |&index: &usize| {
            normalise_line_ends(space(index + 1)).matches('\n').count() > 1
                && !(index + 1 == count && text(index).starts_with("(:~"))
        };
        let standing_alone =
            (trailing..count).rfind(is_set_off).filter(|_| is_outline(frame.node.kind())).map_or(0, |index| index + 1);

        let here = match (frame.previous, self.frames.starts_child()) {
            (Previous::Own(Item::Opener), _) => frame.place_before(Item::Opener),
            (_, true) => frame.place_before(Item::Token(Tag::Value)),
            (_, false) => frame.place_before(item),
        };
        let here: (NodeId, _) = (frame.node.id(), here);
        let after_previous = self.ended.map_or(here, |node| (node.id(), (node.end(), Stage::Close, 0)));
        let started = &self.frames.stack[owner + 1..];
        let before_next = started.iter().find(|frame| !is_list(frame.node.kind())).or(started.last());
        let before_next = before_next.map_or(here, |frame| (frame.node.id(), (frame.node.id() + 1, Stage::Open, 0)));

        for index in 0..count {
            let ((parent, (next, stage, tokens)), side, space) = match index {
                _ if index + 1 == trailing && line_end == Some(trailing) => {
                    (after_previous, Side::EndOfLine, spaces[index])
                }
                _ if index < trailing => (after_previous, Side::Trailing, spaces[index]),
                _ if index < standing_alone => (here, Side::Leading, spaces[index + 1]),
                _ => (before_next, Side::Leading, spaces[index + 1]),
            };
            let (space, text) = (Span::new(space.0, space.1), Span::new(spaces[index].1, spaces[index + 1].0));
            self.layout.comments.push(Comment { parent, next, stage, tokens, side, space, text });
        }
        self.frames.stack[owner].extra.is_placed = true;
        spaces[trailing]
    }

    #[inline]
    fn expect(&mut self, text: &str) {
        if self.source.as_bytes()[self.at..].starts_with(text.as_bytes()) {
            self.at += text.len();
        } else {
            self.lost_at.get_or_insert(self.at);
        }
    }

    /// Nothing if the printer would spell the value so, the quotation mark if only that differs, and else all of it.
    fn note_spelling(&mut self, lexeme: Lexeme, value: &str, start: usize) {
        let raw = &self.source[start..self.at];
        let has_own_line_ends = self.style.line_end != LineEnd::Lf && raw.contains('\n');
        let mut is_written = |write: &dyn Fn(&mut String)| {
            self.scratch.clear();
            write(&mut self.scratch);
            self.scratch == raw && !has_own_line_ends
        };
        let (charset, quote) = (self.style.charset, raw.chars().next().unwrap_or('"'));
        let length = if is_written(&|out| lexeme.write(value, charset, out)) {
            0
        } else if matches!(lexeme, Lexeme::String(_)) && is_written(&|out| write_string(value, quote, charset, out)) {
            1
        } else {
            raw.len()
        };
        self.entries.push(Entry { key: Key::Spelling, value: Span::new(start, start + length), is_usual: length == 0 });
    }

    /// Groups a node's entries by key, and drops those that the emitter would supply.
    fn store_hints(&mut self, node: NodeId, notes: Notes) {
        let entries = &self.entries[notes.first_entry..];
        self.hints.clear();
        self.hints.extend(notes.lead.map(|value| Hint { key: Key::Lead, value }));
        let mut keys: Vec<Key<&str>> = Vec::new();
        for entry in entries.iter().filter(|entry| !entry.is_usual) {
            if keys.contains(&entry.key) {
                continue;
            }
            keys.push(entry.key);
            let key = entry.key.map(|word| Span::within(self.source, word).unwrap_or_default());
            let first = self.hints.len();
            self.hints.extend(
                entries.iter().filter(|other| other.key == entry.key).map(|other| Hint { key, value: other.value }),
            );
            while let [.., previous, last] = self.hints[first..] {
                let is_implied = match key {
                    Key::Spelling => last.value.len() == 0,
                    _ => {
                        last.value.len() <= LONGEST_SHARED_GAP
                            && last.value.of(self.source) == previous.value.of(self.source)
                    }
                };
                if !is_implied {
                    break;
                }
                self.hints.pop();
            }
        }
        if notes.is_placed || !self.hints.is_empty() {
            self.layout.set_hints(node, &self.hints);
        }
        self.entries.truncate(notes.first_entry);
        self.shared.truncate(notes.first_shared);
    }
}

impl<'t> Sink<'t> for Recorder<'t> {
    #[inline]
    fn enter(&mut self, node: Node<'t>) {
        self.frames.enter(
            node,
            Notes { first_entry: self.entries.len(), first_shared: self.shared.len(), ..Notes::default() },
        );
    }

    #[inline]
    fn leave(&mut self) {
        let frame = self.frames.leave();
        if !is_list(frame.node.kind()) || frame.previous != Previous::Child {
            self.ended = Some(frame.node);
        }
        if self.wants_hints {
            self.store_hints(frame.node.id(), frame.extra);
        }
    }

    fn pass(&mut self, node: Node<'t>) {
        self.frames.pass(node);
    }

    fn open(&mut self, bracket: &'static str) {
        self.approach(Item::Opener);
        self.expect(bracket);
    }

    fn close(&mut self, bracket: &'static str) {
        self.approach(Item::Closer);
        self.expect(bracket);
    }

    fn token(&mut self, tag: Tag<&'t str>, text: &'t str) {
        let space = self.read_gap(Item::Token(tag));
        let start = self.at;
        self.expect(text);
        // A hint names a keyword by a span, so take the word from the source.
        let tag = if let Tag::Word(_) = tag { Tag::Word(&self.source[start..self.at]) } else { tag };
        self.advance(Item::Token(tag), space);
    }

    fn value(&mut self, lexeme: Lexeme, value: &str) {
        self.approach(Item::Token(Tag::Value));
        let start = self.at;
        match lexeme.scan(&self.source[start..], value) {
            Some(length) => self.at += length,
            None => drop(self.lost_at.get_or_insert(start)),
        }
        if self.wants_hints {
            self.note_spelling(lexeme, value, start);
        }
    }

    #[inline]
    fn gap(&mut self, gap: Gap) {
        self.gap = gap;
    }

    #[inline]
    fn zone(&mut self, zone: Zone) {
        self.zone = zone;
    }

    #[inline]
    fn begin(&mut self, _: Block) {
        self.frames.top().extra.is_placed = true;
    }

    fn end(&mut self) {}

    fn hug(&mut self) {}
}
