//! Runs the grammar over one unit of a module, and flattens pest's output into a compact array.

use std::ops::Range;

use pest::error::{ErrorVariant, InputLocation};
use pest::{Parser, Token};

use super::plain_markup;
use crate::diagnostic::limits::{descend, too_nested};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::tree::Version;

mod generated {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/lexical.pest"]
    #[grammar = "../grammar/missing.pest"]
    #[grammar = "../grammar/prolog.pest"]
    #[grammar = "../grammar/control.pest"]
    #[grammar = "../grammar/flwor.pest"]
    #[grammar = "../grammar/operators.pest"]
    #[grammar = "../grammar/paths.pest"]
    #[grammar = "../grammar/primaries.pest"]
    #[grammar = "../grammar/constructors.pest"]
    #[grammar = "../grammar/types.pest"]
    #[grammar = "../grammar/update.pest"]
    #[grammar = "../grammar/fulltext.pest"]
    #[grammar = "../grammar/dialects/basex.pest"]
    #[grammar = "../grammar/dialects/db2.pest"]
    #[grammar = "../grammar/dialects/exist.pest"]
    #[grammar = "../grammar/dialects/marklogic.pest"]
    #[grammar = "../grammar/dialects/oracle.pest"]
    #[grammar = "../grammar/dialects/postgresql.pest"]
    #[grammar = "../grammar/dialects/sqlserver.pest"]
    pub(super) struct Grammar;
}

pub(super) use generated::Rule;

/// One of the grammar's entry rules.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) version: Version,
    /// Also takes `else` after a braced `if`. That conflicts with 4.0, so it is tried last.
    pub(super) is_lenient: bool,
}

impl Entry {
    pub(super) fn rule(self, has_dml: bool) -> Rule {
        match self.version {
            Version::V4_0 if has_dml => Rule::DmlUnit40,
            _ if has_dml => Rule::DmlUnit31,
            _ if self.is_lenient => Rule::UnitLenient,
            Version::V1_0 => Rule::Unit10,
            Version::V3_0 => Rule::Unit30,
            Version::V3_1 => Rule::Unit31,
            Version::V4_0 => Rule::Unit40,
        }
    }
}

/// A rule that matched. Most include the white space and comments after their last token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Record {
    pub(super) rule: Rule,
    pub(super) start: u32,
    pub(super) end: u32,
    /// The number of pairs inside this one.
    pub(super) inner: u32,
}

/// Enough for the deepest nesting that the lowering accepts. Only the pages that are used cost memory.
const DEEP_STACK: usize = if cfg!(debug_assertions) { 512 << 20 } else { 48 << 20 };

/// Replaces `records` with the pairs of the unit at `start`.
pub(super) fn parse_unit(source: &str, start: usize, rule: Rule, records: &mut Vec<Record>) -> Fallible {
    // On WebAssembly the bounds of the first stack are unknown, and pest can watch only one that `descend` makes.
    let parse = || descend(|| generated::Grammar::parse(rule, &source[start..]).map_err(Box::new));
    // pest reports a stack that is nearly full, and its limit on calls, as custom errors that differ only in their text.
    let has_reached = |error: &pest::error::Error<Rule>, limit: &str| matches!(&error.variant, ErrorVariant::CustomError { message } if message.starts_with(limit));
    let pairs = parse()
        .or_else(|error| if has_reached(&error, "stack") { stacker::grow(DEEP_STACK, parse) } else { Err(error) });
    let pairs = pairs.map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        match error.variant {
            ErrorVariant::ParsingError { .. } => Fault::syntax(start + at, "this is not XQuery"),
            _ if has_reached(&error, "call") => {
                Fault::new(Code::Limit, start + at, "the parser reached a call limit that is not xqx's own")
                    .help("some code in this program has called `pest::set_call_limit`, which applies to all of it")
            }
            _ => too_nested(start + at),
        }
    })?;

    records.clear();
    // While a record is open, its `inner` holds the index of its parent.
    let mut open = 0;
    for token in pairs.tokens() {
        match token {
            Token::Start { rule, pos } => {
                records.push(Record { rule, start: (start + pos.pos()) as u32, end: 0, inner: open as u32 });
                open = records.len() - 1;
            }
            Token::End { pos, .. } => {
                let inner = (records.len() - open - 1) as u32;
                let record = &mut records[open];
                record.end = (start + pos.pos()) as u32;
                open = std::mem::replace(&mut record.inner, inner) as usize;
                plain_markup::spell_out(source, records);
            }
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Pair<'p> {
    pub(super) rule: Rule,
    pub(super) start: usize,
    pub(super) end: usize,
    inner: &'p [Record],
}

impl<'p> Pair<'p> {
    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start..self.end
    }

    #[inline]
    pub(super) fn inner(self) -> Pairs<'p> {
        Pairs(self.inner)
    }

    /// The first pair inside, where the grammar demands one.
    #[inline]
    pub(super) fn first(self) -> Self {
        self.inner().required()
    }

    /// Every pair inside, at any depth, in order.
    pub(super) fn descendants(self) -> impl Iterator<Item = Pair<'p>> {
        (0..self.inner.len()).filter_map(move |index| Pairs(&self.inner[index..]).peek())
    }

    /// The pairs around the first pair of the `target` rule, from this one inwards.
    pub(super) fn path_to(self, target: Rule) -> Vec<Self> {
        let mut path = vec![self];
        let index = self.inner.iter().position(|record| record.rule == target).unwrap_or(0);
        let enclosing = self.descendants().take(index).enumerate().filter(|(at, pair)| at + pair.inner.len() >= index);
        path.extend(enclosing.map(|(_, pair)| pair));
        path
    }
}

/// A cursor over sibling pairs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pairs<'p>(pub(super) &'p [Record]);

impl<'p> Pairs<'p> {
    #[inline]
    pub(super) fn peek(&self) -> Option<Pair<'p>> {
        let (record, rest) = self.0.split_first()?;
        let inner = &rest[..record.inner as usize];
        Some(Pair { rule: record.rule, start: record.start as usize, end: record.end as usize, inner })
    }

    #[inline]
    pub(super) fn rule(&self) -> Option<Rule> {
        self.0.first().map(|record| record.rule)
    }

    /// Where the next pair starts.
    #[inline]
    pub(super) fn offset(&self) -> usize {
        self.0.first().map_or(0, |record| record.start as usize)
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub(super) fn take_if(&mut self, rule: Rule) -> Option<Pair<'p>> {
        if self.rule() == Some(rule) { self.next() } else { None }
    }

    /// The next pair, where the grammar demands one.
    #[inline]
    pub(super) fn required(&mut self) -> Pair<'p> {
        self.next().expect("a unit without faults has every pair that the grammar demands")
    }
}

impl<'p> Iterator for Pairs<'p> {
    type Item = Pair<'p>;

    #[inline]
    fn next(&mut self) -> Option<Pair<'p>> {
        let pair = self.peek()?;
        self.0 = &self.0[1 + pair.inner.len()..];
        Some(pair)
    }
}
