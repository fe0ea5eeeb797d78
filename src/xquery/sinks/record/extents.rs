//! Follows the recorder through the source, and notes where each node's tokens start and end.

use std::ops::Range;

use super::Recorder;
use crate::tree::{Node, Tag};
use crate::xquery::lexeme::Lexeme;
use crate::xquery::sinks::{Block, Gap, Sink, Zone};

pub(in crate::xquery) struct Extents<'t> {
    recorder: Recorder<'t>,
    found: Vec<(Node<'t>, Range<usize>)>,
    /// The nodes that have been entered and not left, as indices of `found`.
    open: Vec<usize>,
    /// The nodes from this index on have had no token yet.
    first_waiting: usize,
}

impl<'t> Extents<'t> {
    pub(in crate::xquery) fn new(recorder: Recorder<'t>) -> Self {
        Self { recorder, found: Vec::new(), open: Vec::new(), first_waiting: 0 }
    }

    pub(in crate::xquery) fn finish(self) -> Vec<(Node<'t>, Range<usize>)> {
        self.found
    }

    fn after_token(&mut self) {
        let token = self.recorder.last_token();
        self.found[self.first_waiting..].iter_mut().for_each(|(_, extent)| *extent = token.clone());
        self.first_waiting = self.found.len();
    }
}

impl<'t> Sink<'t> for Extents<'t> {
    fn enter(&mut self, node: Node<'t>) {
        self.recorder.enter(node);
        self.open.push(self.found.len());
        self.found.push((node, 0..0));
    }

    fn leave(&mut self) {
        self.recorder.leave();
        match self.open.pop() {
            Some(index) if index < self.first_waiting => self.found[index].1.end = self.recorder.last_token().end,
            Some(index) => self.found.truncate(index),
            None => {}
        }
    }

    fn pass(&mut self, node: Node<'t>) {
        self.recorder.pass(node);
    }

    fn open(&mut self, bracket: &'static str) {
        self.recorder.open(bracket);
        self.after_token();
    }

    fn close(&mut self, bracket: &'static str) {
        self.recorder.close(bracket);
    }

    fn token(&mut self, tag: Tag<&'t str>, text: &'t str) {
        self.recorder.token(tag, text);
        self.after_token();
    }

    fn value(&mut self, lexeme: Lexeme, value: &str) {
        self.recorder.value(lexeme, value);
        self.after_token();
    }

    fn zone(&mut self, zone: Zone) {
        self.recorder.zone(zone);
    }

    fn gap(&mut self, _: Gap) {}

    fn begin(&mut self, _: Block) {}

    fn end(&mut self) {}

    fn hug(&mut self) {}
}
