//! XQuery text to tree. The grammar gives pairs, and the lowering here, split
//! like the grammar, gives them the shape that the W3C converter writes.

mod constructors;
mod control;
mod flwor;
mod fulltext;
mod missing;
mod operators;
mod pairs;
mod paths;
mod primaries;
mod prolog;
mod scene;
mod slips;
mod types;
mod update;

use std::sync::Arc;

use pairs::{Pair, Pairs, Rule};

use super::lexeme::{Lexeme, skip_trivia};
use crate::diagnostic::limits::{MAX_NESTING, descend, too_nested};
use crate::diagnostic::{Code, Fallible, Fault, one_of, quoted};
use crate::text::characters::{self, leading_name};
use crate::text::source::Source;
use crate::tree::Version;
use crate::tree::vocabulary::Text;
use crate::tree::{Builder, Form, Kind, Language, Mark, Needs, Tree};

/// A tree, with a warning if its syntax is newer than its version declaration.
pub(crate) struct Parsed {
    pub(crate) tree: Tree,
    pub(crate) warning: Option<Fault>,
}

/// Which language to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lang {
    /// Whatever people write.
    Any,
    /// This version, with the vendor syntax that xqx knows.
    Known(Version),
    /// This version, and nothing else.
    Strict(Version),
}

impl From<Language> for Lang {
    fn from(asked: Language) -> Self {
        asked.version.map_or(Self::Any, Self::Strict)
    }
}

/// One of the grammar's entry rules.
#[derive(Clone, Copy, Debug)]
struct Entry {
    version: Version,
    /// Also takes `else` after a braced `if`. That conflicts with 4.0, so it is tried last.
    is_lenient: bool,
}

impl From<Version> for Entry {
    fn from(version: Version) -> Self {
        Self { version, is_lenient: false }
    }
}

const LENIENT: Entry = Entry { version: Version::V4_0, is_lenient: true };

pub(crate) fn parse(source: &Arc<Source>, lang: Lang) -> Fallible<Parsed> {
    characters::check(source)?;
    let declared = || declaration(source).version;
    let versions = match lang {
        Lang::Strict(version) => {
            let reading = Reading::new(source, version.into());
            let tree = reading.and_then(|reading| reading.needs.check_strictly(version).map(|()| reading.tree));
            let explain = |fault| {
                newer_construct(source, version, &fault)
                    .unwrap_or_else(|| slips::name_dialect(source, declared().as_deref(), fault))
            };
            return Ok(Parsed { tree: tree.map_err(explain)?, warning: None });
        }
        Lang::Known(ref version) => std::slice::from_ref(version),
        Lang::Any => Version::reading_order(declared().and_then(|declared| Version::named(&declared))),
    };

    let mut best: Option<(usize, Fault)> = None;
    let lenient = versions.contains(&Version::V4_0).then_some(LENIENT);
    for entry in versions.iter().map(|&version| version.into()).chain(lenient) {
        // How far a reading got tells which fault is the real one. Mere newness is none.
        let (reach, fault) = match Reading::new(source, entry) {
            Ok(reading) => match reading.needs.check(entry.version) {
                Ok(()) => return Ok(reading.with_warning()),
                Err(fault) => (if reading.needs.oldest() > entry.version { 0 } else { fault.offset() }, fault),
            },
            Err(fault) if fault.code() == Code::Limit => return Err(fault),
            Err(fault) => (fault.offset(), fault),
        };
        if best.as_ref().is_none_or(|(furthest, _)| reach > *furthest || *furthest == 0 && reach == 0) {
            best = Some((reach, fault));
        }
    }
    let (_, fault) = best.expect("at least one version was tried");
    Err(slips::name_dialect(source, declared().as_deref(), fault))
}

/// Where a later grammar reads what an earlier one cannot, the better message names the newer construct.
fn newer_construct(source: &Arc<Source>, version: Version, fault: &Fault) -> Option<Fault> {
    let later =
        [Version::V3_1, Version::V4_0].into_iter().filter(|&later| later > version && fault.code() == Code::Syntax);
    let mut readings = later.filter_map(|later| Reading::new(source, later.into()).ok());
    readings.find(|reading| reading.needs.oldest() > version)?.needs.check(version).err()
}

/// What the version declaration at the start of a text says.
#[derive(Debug, Default)]
pub(crate) struct Declaration {
    pub(crate) version: Option<String>,
    pub(crate) encoding: Option<String>,
}

/// Reads the version declaration alone, since it says how to read the rest.
pub(crate) fn declaration(source: &str) -> Declaration {
    let Some(mut rest) = skip_trivia(source).strip_prefix("xquery") else { return Declaration::default() };
    let mut string_after = |keyword: &str| {
        let literal = skip_trivia(skip_trivia(rest).strip_prefix(keyword)?);
        let lexeme = Lexeme::String('"');
        let (raw, after) = literal.split_at(lexeme.scan(literal, "")?);
        rest = after;
        Some(lexeme.decode(raw, 0).ok()?.into_owned())
    };
    Declaration { version: string_after("version"), encoding: string_after("encoding") }
}

/// A text as one version's grammar reads it. The grammar takes newer constructs wherever they conflict with nothing.
struct Reading {
    tree: Tree,
    needs: Needs,
}

impl Reading {
    fn new(source: &Arc<Source>, entry: Entry) -> Fallible<Self> {
        let version = entry.version;
        let mut lowering = Lowering {
            source,
            out: Builder::new(Arc::clone(source)),
            version,
            spellings: Needs::default(),
            preserves_space: false,
            nesting: 0,
        };
        lowering.module(entry)?;
        let mut tree = lowering.out.finish()?;
        let needs = Needs::of(&tree);
        (tree.read_as, tree.is_version_bound) = (Some(version), needs.is_bound_to(version, tree.declared_version()));
        Ok(Self { needs: needs.and(&lowering.spellings), tree })
    }

    fn with_warning(self) -> Parsed {
        let warning = self.tree.declared_version().and_then(|declared| {
            let (offset, construct, needed) = self.needs.first_newer_than(declared)?;
            let message = format!("{construct} needs XQuery {needed}, but the query declares version {declared}");
            Some(Fault::new(Code::NewerThanDeclared, offset, message))
        });
        Parsed { tree: self.tree, warning }
    }
}

struct Lowering<'s> {
    source: &'s str,
    out: Builder,
    version: Version,
    /// The needs of spellings that leave no element of their own in the tree.
    spellings: Needs,
    preserves_space: bool,
    nesting: u32,
}

impl<'s> Lowering<'s> {
    #[inline]
    fn text(&self, pair: Pair) -> &'s str {
        &self.source[pair.start..pair.end]
    }

    #[inline]
    fn mark(&self, pair: Pair) -> Mark {
        self.out.mark(pair.start)
    }

    /// Makes whatever `children` lowers the content of a new node.
    #[inline]
    fn node(&mut self, kind: Kind, offset: usize, children: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        let mark = self.out.mark(offset);
        children(self)?;
        self.out.wrap(kind, mark);
        Ok(())
    }

    /// One level of the recursion that the nesting limit bounds.
    #[inline]
    fn nested(&mut self, offset: usize, inner: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        if self.nesting >= MAX_NESTING {
            return Err(too_nested(offset));
        }
        self.nesting += 1;
        descend(|| inner(self))?;
        self.nesting -= 1;
        Ok(())
    }

    /// Gives the last node a form that came with XQuery 4.0.
    fn form_of_4(&mut self, form: Form, construct: &'static str, offset: usize) {
        self.out.set_form(form, true);
        self.spellings.note(Version::V4_0, construct, offset);
    }

    #[inline]
    fn leaf(&mut self, kind: Kind, lexeme: Lexeme, pair: Pair) -> Fallible {
        let value = lexeme.decode(self.text(pair), pair.start)?;
        self.out.leaf(kind, &value, pair.start);
        Ok(())
    }

    #[inline]
    fn name(&mut self, kind: Kind, pair: Pair) -> Fallible {
        self.leaf(kind, Lexeme::Name, pair)
    }

    #[inline]
    fn string(&mut self, kind: Kind, pair: Pair) -> Fallible {
        self.leaf(kind, Lexeme::String('"'), pair)
    }

    /// The name in a `VarName` pair, which starts at the `$`.
    #[inline]
    fn variable_name(&mut self, kind: Kind, pair: Pair) -> Fallible {
        let name = skip_trivia(&self.text(pair)[1..]);
        let value = Lexeme::Name.decode(name, pair.end - name.len())?;
        self.out.leaf(kind, &value, pair.start);
        Ok(())
    }

    /// An empty element for an optional pair.
    fn marker(&mut self, kind: Kind, pair: Option<Pair>) {
        if let Some(pair) = pair {
            self.out.empty(kind, pair.start);
        }
    }

    /// Checks a `Word` against the words that may stand there, and gives its index.
    fn choose(&self, pair: Pair, words: &[&str]) -> Fallible<usize> {
        let word = self.text(pair);
        words.iter().position(|&choice| choice == word).ok_or_else(|| {
            let choices = one_of(words.iter().map(|choice| quoted(choice)));
            Fault::syntax(pair.start, format!("expected {choices}, found {}", quoted(word)))
        })
    }

    /// A leaf whose value is a `Word` from the vocabulary's list.
    fn word(&mut self, kind: Kind, pair: Pair) -> Fallible {
        if let Some(Text::OneOf(words)) = kind.text() {
            self.choose(pair, words)?;
        }
        self.name(kind, pair)
    }

    /// A leaf whose value is all the keywords of a pair, one space apart.
    fn phrase(&mut self, kind: Kind, pair: Pair) {
        let mut rest = self.text(pair);
        let mut words = Vec::new();
        while let word = leading_name(rest)
            && !word.is_empty()
        {
            words.push(word);
            rest = skip_trivia(&rest[word.len()..]);
        }
        self.out.leaf(kind, &words.join(" "), pair.start);
    }

    /// Refuses what the flat grammar let through after a complete construct.
    #[inline]
    fn finished(&self, rest: Pairs) -> Fallible {
        rest.peek().map_or(Ok(()), |pair| Err(missing::misplaced(self.source, pair)))
    }
}
