//! Reads each call, and applies the Syntax Rules of SQL/XML that need no catalogue.

use std::collections::HashMap;
use std::sync::Arc;

use super::literal::{self, Quoting};
use super::scan::{Class, Token};
use super::{Part, Piece, Query, variables};
use crate::diagnostic::limits::{MAX_NESTING, descend, too_nested};
use crate::diagnostic::{Code, Fallible, Fault, quoted};
use crate::text::characters::is_ncname;
use crate::text::encoding::Charset;
use crate::text::source::Source;
use crate::tree::Kind;
use crate::tree::Language;
use crate::xquery;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    Query,
    Exists,
    Table,
}

const FUNCTIONS: [(&str, Function); 3] =
    [("XMLQUERY", Function::Query), ("XMLEXISTS", Function::Exists), ("XMLTABLE", Function::Table)];

/// What may follow a query or an argument.
const CLAUSES: [&[&str]; 5] =
    [&["PASSING"], &["RETURNING"], &["COLUMNS"], &["NULL", "ON", "EMPTY"], &["EMPTY", "ON", "EMPTY"]];

pub(super) fn find(
    source: &Arc<Source>,
    tokens: &[Token],
    lang: Language,
    original: Option<Charset>,
    faults: &mut Vec<Fault>,
) -> Vec<Piece> {
    let mut parser =
        Parser { source, tokens, lang, original, at: 0, copied: 0, pieces: Vec::new(), faults, open: Vec::new() };
    while parser.at < tokens.len() {
        if let Err(fault) = parser.token_or_call() {
            let gives_up = fault.code() == Code::Limit;
            parser.faults.push(fault);
            parser.open.clear();
            if gives_up {
                break;
            }
        }
    }
    parser.copy_up_to(source.len());
    parser.pieces
}

struct Parser<'a> {
    source: &'a Arc<Source>,
    tokens: &'a [Token],
    lang: Language,
    original: Option<Charset>,
    at: usize,
    /// How much of the source is in `pieces`.
    copied: usize,
    pieces: Vec<Piece>,
    faults: &'a mut Vec<Fault>,
    /// The names of the calls that are open.
    open: Vec<Token>,
}

/// What one call has had so far.
#[derive(Default)]
struct Call {
    /// The indices of its queries among the pieces.
    queries: Vec<usize>,
    context_item: Option<usize>,
    /// The variables that it passes, and where each is named.
    variables: HashMap<String, usize>,
}

fn fault(offset: usize, message: impl Into<String>) -> Fault {
    Fault::new(Code::SqlSyntax, offset, message)
}

impl<'a> Parser<'a> {
    fn text(&self, token: Token) -> &'a str {
        &self.source[token.start..token.end]
    }

    fn offset(&self) -> usize {
        self.tokens.get(self.at).map_or(self.source.trim_end().len(), |token| token.start)
    }

    fn class(&self) -> Option<Class> {
        self.tokens.get(self.at).map(|token| token.class)
    }

    /// Whether these keywords or symbols come next. After a dot, a word is a name.
    fn sees(&self, words: &[&str]) -> bool {
        let is_qualified =
            self.at > 0 && self.text(self.tokens[self.at - 1]) == "." && self.class() == Some(Class::Word);
        let ahead = self.tokens.get(self.at..self.at + words.len());
        !is_qualified
            && ahead.is_some_and(|ahead| {
                ahead.iter().zip(words).all(|(&token, word)| self.text(token).eq_ignore_ascii_case(word))
            })
    }

    fn eat(&mut self, words: &[&str]) -> bool {
        let sees = self.sees(words);
        self.at += if sees { words.len() } else { 0 };
        sees
    }

    /// Takes the words, if they come next, as an element of their own.
    fn mark(&mut self, part: Part, words: &[&str]) -> bool {
        let start = self.offset();
        let is_eaten = self.eat(words);
        if is_eaten {
            self.leaf(part, start, self.source[start..self.tokens[self.at - 1].end].to_owned());
        }
        is_eaten
    }

    /// A piece for the tokens from `start` up to here.
    fn leaf(&mut self, part: Part, start: usize, text: String) {
        self.copy_up_to(start);
        self.pieces.push(Piece::Text(part, text));
        self.copied = self.tokens[self.at - 1].end;
    }

    fn copy_up_to(&mut self, end: usize) {
        if end > self.copied {
            self.pieces.push(Piece::Text(Part::Text, self.source[self.copied..end].to_owned()));
            self.copied = end;
        }
    }

    fn part(&mut self, part: Part, body: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        self.copy_up_to(self.offset());
        self.pieces.push(Piece::Open(part));
        body(self)?;
        self.copy_up_to(self.tokens[self.at - 1].end);
        self.pieces.push(Piece::Close(part));
        Ok(())
    }

    fn expected(&self, what: &str) -> Fault {
        let found =
            self.tokens.get(self.at).map_or("the end of the file".to_owned(), |&token| quoted(self.text(token)));
        let error = fault(self.offset(), format!("expected {what}, found {found}"));
        match self.open.last() {
            Some(&call) => error.related(call.start, format!("in this `{}`", self.text(call))),
            None => error,
        }
    }

    fn token_or_call(&mut self) -> Fallible {
        let function = FUNCTIONS.into_iter().find(|(name, _)| self.sees(&[name, "("]));
        if function.is_none() && !self.sees(&["XMLNAMESPACES", "("]) {
            self.at += 1;
            return Ok(());
        }
        if self.open.len() >= MAX_NESTING as usize {
            return Err(too_nested(self.offset()));
        }
        self.open.push(self.tokens[self.at]);
        descend(|| match function {
            Some((name, function)) => self.part(Part::Call, |this| this.call(name, function)),
            None => self.part(Part::Namespaces, Self::namespaces),
        })?;
        self.open.pop();
        Ok(())
    }

    /// Passes over SQL, up to a `)` or whatever `ends` sees outside all brackets.
    fn expression(&mut self, what: &str, ends: impl Fn(&Self) -> bool) -> Fallible {
        let (start, mut depth) = (self.at, 0usize);
        while depth > 0 || !self.sees(&[")"]) && !ends(self) {
            if self.class().is_none() || self.sees(&[";"]) {
                return Err(self.expected("`)`"));
            }
            depth += usize::from(self.sees(&["("]) || self.sees(&["["]));
            depth = depth.saturating_sub(usize::from(self.sees(&[")"]) || self.sees(&["]"])));
            self.token_or_call()?;
        }
        if self.at == start { Err(self.expected(what)) } else { Ok(()) }
    }

    fn sees_clause(&self) -> bool {
        CLAUSES.iter().any(|clause| self.sees(clause))
    }

    fn call(&mut self, name: &str, function: Function) -> Fallible {
        let mut call = Call::default();
        self.mark(Part::Function, &[name]);
        self.at += 1;
        if function == Function::Table && self.sees(&["XMLNAMESPACES", "("]) {
            self.token_or_call()?;
            if !self.eat(&[","]) {
                return Err(self.expected("`,` and the row query"));
            }
        }
        self.query(&mut call, Self::sees_clause)?;
        if self.eat(&["PASSING"]) {
            self.mechanism()?;
            self.list(|this| this.part(Part::Argument, |this| this.argument(&mut call)))?;
        }
        if function != Function::Exists && self.eat(&["RETURNING"]) {
            self.returning(function)?;
        }
        if function == Function::Query && !self.mark(Part::OnEmpty, CLAUSES[3]) {
            self.mark(Part::OnEmpty, CLAUSES[4]);
        }
        if function == Function::Table && self.eat(&["COLUMNS"]) {
            self.list(|this| this.part(Part::Column, |this| this.column(&mut call)))?;
        }
        if !self.eat(&[")"]) {
            return Err(self.expected("`)`"));
        }
        for &index in &call.queries {
            if let Piece::Query(query) = &self.pieces[index] {
                self.faults.extend(variables::warnings(&query.tree, &call.variables));
            }
        }
        Ok(())
    }

    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Fallible) -> Fallible {
        item(self)?;
        while self.eat(&[","]) {
            item(self)?;
        }
        Ok(())
    }

    /// A query, which is checked only if it is one literal and nothing more.
    fn query(&mut self, call: &mut Call, ends: impl Fn(&Self) -> bool) -> Fallible {
        let is_operator = |token: &Token| token.class == Class::Symbol && !matches!(self.text(*token), ")" | "," | ";");
        let is_computed = self
            .tokens
            .get(self.at + 1)
            .is_some_and(|next| is_operator(next) || self.text(*next).eq_ignore_ascii_case("CONCAT"));
        let start = self.offset();
        let text = &self.source[start..];
        let literal = Quoting::at(text).filter(|_| self.class() == Some(Class::Literal) && !is_computed);
        let Some(literal) = literal.and_then(|quoting| literal::read(text, quoting, start)) else {
            self.expression("a query in quotes", ends)?;
            self.faults.push(Fault::new(
                Code::SqlSkipped,
                start,
                "this query is not a literal, so it is not checked or converted",
            ));
            return Ok(());
        };
        self.at += 1;
        let written = &text[..literal.length];
        let spelling =
            (self.original.is_some() && literal.quoting.quote(&literal.value) != written).then(|| written.to_owned());
        let source = Source::quoted_in(self.source, literal.value, literal.map);
        match xquery::read(&source, self.lang.into(), self.original) {
            Ok(parsed) if parsed.tree.root().child(Kind::LibraryModule).is_some() => {
                self.faults.push(fault(start, "this is a library module, and the call needs a query"));
            }
            Ok(mut parsed) => {
                // A script keeps many small trees.
                parsed.tree.nodes.shrink_to_fit();
                self.faults.extend(parsed.warning.map(|warning| source.outward(warning)));
                self.copy_up_to(start);
                call.queries.push(self.pieces.len());
                self.pieces.push(Piece::Query(Box::new(Query {
                    tree: parsed.tree,
                    quoting: literal.quoting,
                    spelling,
                })));
                self.copied = start + literal.length;
            }
            Err(error) => self.faults.push(source.outward(error)),
        }
        Ok(())
    }

    fn mechanism(&mut self) -> Fallible<bool> {
        if !self.sees(&["BY"]) {
            return Ok(false);
        }
        if self.mark(Part::Mechanism, &["BY", "REF"]) || self.mark(Part::Mechanism, &["BY", "VALUE"]) {
            return Ok(true);
        }
        self.at += 1;
        Err(self.expected("`REF` or `VALUE`"))
    }

    /// An SQL identifier, folded to upper case unless it is quoted, and its offset.
    fn identifier(&mut self, what: &str) -> Fallible<(String, usize)> {
        let Some(&token) =
            self.tokens.get(self.at).filter(|token| matches!(token.class, Class::Word | Class::QuotedName))
        else {
            return Err(self.expected(what));
        };
        self.at += 1;
        let written = self.text(token);
        let quoted = written.strip_prefix('"').map(|rest| rest[..rest.len() - 1].replace("\"\"", "\""));
        self.leaf(
            if quoted.is_some() { Part::QuotedName } else { Part::Name },
            token.start,
            quoted.clone().unwrap_or(written.to_owned()),
        );
        Ok((quoted.unwrap_or_else(|| written.to_uppercase()), token.start))
    }

    /// A name that becomes an XML name, and must differ from those in `known`.
    fn xml_name(&mut self, what: &str, known: &mut HashMap<String, usize>) -> Fallible {
        let (name, offset) = self.identifier(&format!("the name of the {what}"))?;
        if !is_ncname(&name) {
            self.faults.push(fault(offset, format!("{} cannot name a {what}: it is not an NCName", quoted(&name))));
        } else if let Some(first) = known.insert(name.clone(), offset) {
            self.faults.push(
                fault(offset, format!("the {what} {} is named twice", quoted(&name))).related(first, "first here"),
            );
        }
        Ok(())
    }

    fn argument(&mut self, call: &mut Call) -> Fallible {
        let start = self.offset();
        let ends = |this: &Self| this.sees(&[","]) || this.sees(&["AS"]) || this.sees(&["BY"]) || this.sees_clause();
        self.part(Part::Value, |this| this.expression("a value to pass", ends))?;
        if self.eat(&["AS"]) {
            self.xml_name("variable", &mut call.variables)?;
        } else if let Some(first) = call.context_item.replace(start) {
            let second = fault(start, "a call passes at most one context item").related(first, "this is the first");
            self.faults.push(second.help("name this value with `AS \"name\"`"));
        }
        self.mechanism().map(drop)
    }

    fn returning(&mut self, function: Function) -> Fallible {
        let is_content = function == Function::Query && self.mark(Part::Returning, &["CONTENT"]);
        if !is_content && !self.mark(Part::Returning, &["SEQUENCE"]) {
            return Err(self.expected(if function == Function::Query {
                "`CONTENT` or `SEQUENCE`"
            } else {
                "`SEQUENCE`"
            }));
        }
        let offset = self.offset();
        if self.mechanism()? && is_content {
            self.faults
                .push(fault(offset, "`RETURNING CONTENT` always makes a copy, so it takes no `BY REF` or `BY VALUE`"));
        }
        Ok(())
    }

    fn column(&mut self, call: &mut Call) -> Fallible {
        self.identifier("the name of a column")?;
        // A type may be called `path`, so the first word is never the keyword.
        let first = self.at;
        let ends = |this: &Self| this.sees(&[","]) || this.at > first && this.sees(&["PATH"]);
        self.expression("the type of the column", ends)?;
        if self.eat(&["PATH"]) {
            // Db2 reads an empty path as the row itself.
            if !self.eat(&["''"]) {
                self.query(call, |this| {
                    [&[","][..], &["DEFAULT"], &["NOT", "NULL"]].iter().any(|words| this.sees(words))
                })?;
            }
            if ["DEFAULT", "NOT", "NULL", "BY"].iter().any(|word| self.sees(&[word])) {
                self.expression("a default", |this| this.sees(&[","]))?;
            }
        }
        Ok(())
    }

    fn namespaces(&mut self) -> Fallible {
        self.at += 2;
        let (mut prefixes, mut default) = (HashMap::new(), None);
        self.list(|this| {
            this.part(Part::Namespace, |this| {
                let start = this.offset();
                let uri = |this: &mut Self| {
                    this.part(Part::Value, |this| {
                        this.expression("a namespace URI", |this| this.sees(&[","]) || this.sees(&["AS"]))
                    })
                };
                if this.eat(&["DEFAULT"]) {
                    uri(this)?;
                } else if !this.eat(&["NO", "DEFAULT"]) {
                    uri(this)?;
                    return if this.eat(&["AS"]) {
                        this.xml_name("prefix", &mut prefixes)
                    } else {
                        Err(this.expected("`AS` and a prefix"))
                    };
                }
                if let Some(first) = default.replace(start) {
                    this.faults.push(
                        fault(start, "there is at most one default namespace").related(first, "this is the first"),
                    );
                }
                Ok(())
            })
        })?;
        if self.eat(&[")"]) { Ok(()) } else { Err(self.expected("`,` or `)`")) }
    }
}
