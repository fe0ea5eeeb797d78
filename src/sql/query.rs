//! From the literal of a query to its tree.

use std::collections::HashSet;
use std::sync::Arc;

use super::commands;
use super::engine::{Engine, Feature};
use super::literal::{Backslashes, Literal, Quoting};
use super::parser::{Parser, fault};
use super::paths::PathCall;
use super::reading::Ground;
use super::script::{Part, Piece, Query, comment_lines};
use super::site::Function;
use super::token::{Class, Token, TokenCursor};
use crate::diagnostic::{Code, Fallible, Fault};
use crate::text::characters;
use crate::text::source::Source;
use crate::tree::{Dialect, Kind, Language};
use crate::xquery::{self, Parsed};

/// Whether the token at this distance shows that no operator goes on with the value before it.
pub(super) fn ends_query(place: TokenCursor, distance: isize) -> bool {
    match place.class(distance) {
        Some(Class::Symbol) => place.is(distance, &[")", ",", ";"]),
        Some(Class::Literal(_)) => false,
        _ => !place.is(distance, &["CONCAT", "COLLATE"]),
    }
}

/// The distance after the name of a string type with no length, which a cast to leaves a string as it is.
fn after_text_type(place: TokenCursor, mut distance: isize) -> Option<isize> {
    const TYPES: [&[&str]; 4] = [&["TEXT"], &["VARCHAR"], &["CHARACTER", "VARYING"], &["CLOB"]];
    distance += if place.reads(distance, &["PG_CATALOG", "."]) { 2 } else { 0 };
    TYPES.iter().find(|words| place.reads(distance, words)).map(|words| distance + words.len() as isize)
}

impl Parser<'_> {
    /// If the value that comes next is one literal, perhaps in parentheses and casts: its index, and the value's end.
    pub(super) fn lone_literal(&self) -> Option<(usize, usize)> {
        let (place, mut at, mut depth) = (self.place(), 0, 0usize);
        while place.is(at, &["("]) || place.reads(at, &["CAST", "("]) {
            at += if place.is(at, &["("]) { 1 } else { 2 };
            depth += 1;
        }
        let literal = after_text_type(place, at).unwrap_or(at);
        place.is_literal(literal).then_some(()).filter(|()| !place.text(literal).starts_with('"'))?;
        at = literal + 1;
        loop {
            if place.reads(at, &[":", ":"]) {
                at = after_text_type(place, at + 2)?;
            } else if depth > 0 && place.is(at, &["AS"]) {
                at = after_text_type(place, at + 1)?;
            } else if depth > 0 && place.is(at, &[")"]) {
                (at, depth) = (at + 1, depth - 1);
            } else {
                return (depth == 0 && ends_query(place, at))
                    .then(|| (self.at + literal as usize, self.at + at as usize));
            }
        }
    }

    /// Takes the token at `index` as a query, and gives its index among the pieces unless it is faulty or skipped.
    pub(super) fn literal_query(&mut self, function: Function, index: usize) -> Option<usize> {
        let token = self.tokens[index];
        self.at = index + 1;
        let query = self.read_query(function, token).map_err(|fault| self.faults.push(fault)).ok()?;
        self.pieces.push(Piece::Query(Box::new(query)));
        self.copied = token.end();
        Some(self.pieces.len() - 1)
    }

    fn read_query(&mut self, function: Function, token: Token) -> Fallible<Query> {
        let (written, start) = (token.text(self.source), token.start());
        let is_given = self.reading.ground == Ground::Given;
        let skipped =
            |reason: &str| Fault::new(Code::SqlSkipped, start, format!("{reason}, so it is not checked or converted"));
        let quoting = match token.class {
            Class::Literal(backslashes) => {
                let backslashes = match self.reading.engine {
                    engine if engine.has(Feature::BackslashEscapes) => Backslashes::MySql,
                    engine if engine.has(Feature::ContinuedStrings) && is_given => Backslashes::SqlServer,
                    _ => backslashes,
                };
                Quoting::at(written, backslashes).ok_or_else(|| skipped("this query is in double quotes"))?
            }
            _ => Quoting::Bare,
        };
        characters::check(written).map_err(|fault| fault.moved(|offset| start + offset))?;
        let Literal { value, map, comments } = quoting.read(written, start)?;
        if matches!(function, Function::XPath | Function::Path(_)) && value.is_empty() {
            return Err(skipped("this query is empty"));
        }
        let spelling = (self.original.is_some() && quoting.quote(&value) != written).then(|| written.to_owned());
        let source = Source::quoted_in(self.source, value, map);
        let (mut parsed, dialect) = self.parse(&source, function).map_err(|fault| {
            if function == Function::XPath && !self.reading.engine.has(Feature::XPathFunctions) {
                skipped("this is not XPath, and the script does not seem to be for PostgreSQL")
            } else if commands::has_substitution(&source, self.reading.engine, |name| self.is_defined(name)) {
                skipped("the client puts the value of a variable into this query")
            } else if matches!(function, Function::Path(call) if !call.is_certain(self.surely_has(call))) {
                skipped("this is not XPath, and the function may be one of your own")
            } else if matches!(function, Function::Path(_)) && source.contains("$@") {
                skipped("this path uses a user variable of MySQL")
            } else {
                source.outward(fault)
            }
        })?;
        if parsed.tree.root().child(Kind::LibraryModule).is_some() {
            return Err(fault(start, "this is a library module, and the call needs a query"));
        }
        // A script keeps many small trees.
        parsed.tree.nodes.shrink_to_fit();
        self.faults.extend(parsed.warnings.drain(..).map(|warning| source.outward(warning)));
        self.copy_up_to(start);
        if spelling.is_none() && !comments.is_empty() {
            self.pieces.push(Piece::Text(Part::Text, comment_lines(&comments)));
        }
        Ok(Query { tree: parsed.tree, quoting, spelling, dialect, before: Some(source), passed: Arc::default() })
    }

    /// Parses a query in the engine's language. Where the engine was not given, it must do in either that or XQuery.
    fn parse(&self, source: &Arc<Source>, function: Function) -> Fallible<(Parsed, Option<Dialect>)> {
        let own = self.reading.engine.dialect();
        let is_open = self.reading.ground == Ground::Evident && self.language.version.is_none();
        let (first, second) = match self.reading.engine {
            // Oracle hands such a path to its XQuery engine, which takes more than XPath 1.0.
            engine if matches!(function, Function::Path(_)) => {
                let given = own.filter(|_| self.reading.ground == Ground::Given);
                (Some(Dialect::PostgreSql), (engine != Engine::MySql).then_some(given))
            }
            _ if self.reading.ground == Ground::Given => (own, None),
            _ if function == Function::XPath => (Some(Dialect::PostgreSql), None),
            Engine::PostgreSql if is_open && matches!(function, Function::Exists | Function::Table) => {
                (own, Some(None))
            }
            _ => (None, None),
        };
        let read = |dialect| {
            let language = Language { dialect, is_in_sql: true, ..self.language };
            xquery::read(source, language.into(), self.original).map(|parsed| (parsed, dialect))
        };
        read(first).or_else(|fault| second.and_then(|dialect| read(dialect).ok()).ok_or(fault))
    }

    /// Whether the script is known to be for an engine that has this function.
    pub(super) fn surely_has(&self, call: PathCall) -> bool {
        self.reading.ground != Ground::Guessed && call.is_in(self.reading.engine)
    }

    /// Whether the script gives a value to a substitution variable of SQL*Plus.
    fn is_defined(&self, name: &str) -> bool {
        let defined = self.defined.get_or_init(|| {
            let places = TokenCursor::all(self.source, &self.tokens).map(|(place, _)| place);
            let definitions = places
                .filter(|place| place.is(0, &["DEF", "DEFINE", "ACCEPT", "NEW_VALUE"]) && !place.is(-1, &["SET"]));
            definitions.map(|place| place.text(1).to_uppercase()).collect::<HashSet<_>>()
        });
        !name.is_empty() && defined.contains(&name.to_uppercase())
    }
}
