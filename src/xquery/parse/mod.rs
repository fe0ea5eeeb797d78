//! XQuery text to tree. The grammar gives pairs, and the lowering here, split
//! like the grammar, gives them the shape that the W3C converter writes.

mod attempts;
mod constructors;
mod control;
mod dialects;
mod flwor;
mod fulltext;
mod missing;
mod mode;
mod module;
mod operators;
mod pairs;
mod paths;
mod plain_markup;
mod primaries;
mod prolog;
mod scene;
mod slips;
mod types;
mod unfinished;
mod update;

use std::sync::Arc;

use mode::ParseMode;
pub(crate) use mode::{ParseAs, declaration};
use module::Outline;
use pairs::{Pair, Pairs, Rule};
pub(crate) use unfinished::finished;

use super::lexeme::{Escapes, Lexeme, skip_trivia};
use crate::diagnostic::limits::{MAX_NESTING, descend, too_nested};
use crate::diagnostic::{Fallible, Fault, one_of, quoted};
use crate::text::characters::{self, leading_name};
use crate::text::source::Source;
use crate::tree::vocabulary::{Feature, Features, Text};
use crate::tree::{Builder, Kind, Mark, Needs, Notation, Span, Tree, Version};

/// A tree, with warnings if its syntax is newer than its version declaration or its engine.
pub(crate) struct Parsed {
    pub(crate) tree: Tree,
    pub(crate) warnings: Vec<Fault>,
}

pub(crate) fn parse(source: &Arc<Source>, parse_as: ParseAs) -> Fallible<Parsed> {
    characters::check(source)?;
    let mode = ParseMode::settle(source, parse_as);
    let attempts::Reading { mut tree, version, elements, needs, .. } = dialects::read(source, mode)?;
    let declared = tree.declared_version();
    (tree.read_as, tree.is_version_bound) = (Some(version), elements.is_bound_to(version, declared));
    let warnings = match mode.language.version {
        None if !mode.is_printed => slips::version_warnings(&tree, &needs, mode.language.dialect)?,
        _ => Vec::new(),
    };
    Ok(Parsed { tree, warnings })
}

struct Lowering<'s> {
    source: &'s str,
    out: Builder,
    mode: ParseMode,
    escapes: Escapes,
    version: Version,
    outline: Outline,
    /// The versions needed by spellings that leave no element of their own, such as `fn` for `function`.
    spellings: Needs,
    /// The features of such spellings.
    used: Features,
    /// The text has a spelling that 4.0 may read in another way, such as `(#a`.
    is_ambiguous: bool,
    /// Where the last `?>` of the text is, once that is looked up.
    last_instruction_end: Option<usize>,
    preserves_space: bool,
    nesting: u32,
}

impl<'s> Lowering<'s> {
    fn new(source: &'s Arc<Source>, mode: ParseMode) -> Self {
        let out = Builder::new(Arc::clone(source));
        Self {
            source,
            outline: Outline::new(out.mark(0)),
            out,
            mode,
            escapes: Escapes::of(mode.features),
            version: Version::V3_1,
            spellings: Needs::default(),
            used: Features::NONE,
            is_ambiguous: false,
            last_instruction_end: None,
            preserves_space: false,
            nesting: 0,
        }
    }

    #[inline]
    fn has(&self, feature: Feature) -> bool {
        self.mode.features.has(feature)
    }

    /// Notes a spelling such as `a ?: b`, or refuses it in a language that lacks it. `Needs` does this for elements.
    fn require(&mut self, feature: Feature, offset: usize) -> Fallible {
        if !self.has(feature) {
            return Err(self.mode.language.refusal(feature, offset));
        }
        self.used = self.used.with(feature);
        Ok(())
    }

    /// Gives the last node a form that only some engines have.
    fn vendor_notation(&mut self, notation: Notation, feature: Feature, offset: usize) -> Fallible {
        self.out.set_notation(notation, true);
        self.require(feature, offset)
    }

    #[inline]
    fn text(&self, pair: Pair) -> &'s str {
        &self.source[pair.start..pair.end]
    }

    #[inline]
    fn mark(&self, pair: Pair) -> Mark {
        self.out.mark_over(pair.range())
    }

    /// Makes whatever `children` lowers the content of a new node, which covers at least `pair`.
    #[inline]
    fn node(&mut self, kind: Kind, pair: Pair, children: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        let mark = self.mark(pair);
        children(self)?;
        self.out.wrap(kind, mark);
        Ok(())
    }

    /// The same for a node that starts at `offset` and ends with its content.
    #[inline]
    fn node_from(&mut self, kind: Kind, offset: usize, children: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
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
    fn notation_of_4(&mut self, notation: Notation, construct: &'static str, offset: usize) {
        self.out.set_notation(notation, true);
        self.spellings.note(Version::V4_0, construct, offset);
    }

    #[inline]
    fn leaf(&mut self, kind: Kind, lexeme: Lexeme, pair: Pair) -> Fallible {
        let value = lexeme.decode_by(self.escapes, self.text(pair), pair.start)?;
        self.out.leaf(kind, &value, pair.range());
        Ok(())
    }

    #[inline]
    fn name(&mut self, kind: Kind, pair: Pair) -> Fallible {
        self.name_from(kind, pair.start, pair)
    }

    /// A leaf for the name that starts at `start` and ends with `pair`. Only a `Q{…}` has anything to decode.
    #[inline]
    fn name_from(&mut self, kind: Kind, start: usize, pair: Pair) -> Fallible {
        if self.source.as_bytes()[start..].starts_with(b"Q{") {
            return self.braced_name(kind, start, pair);
        }
        self.out.stored_leaf(kind, Span::new(start, pair.end), pair.range());
        Ok(())
    }

    #[cold]
    fn braced_name(&mut self, kind: Kind, start: usize, pair: Pair) -> Fallible {
        let value = Lexeme::Name.decode_by(self.escapes, &self.source[start..pair.end], start)?;
        self.out.leaf(kind, &value, pair.range());
        Ok(())
    }

    #[inline]
    fn string(&mut self, kind: Kind, pair: Pair) -> Fallible {
        self.leaf(kind, Lexeme::String('"'), pair)
    }

    /// The name in a `VarName` pair, which starts at the `$`.
    #[inline]
    fn variable_name(&mut self, kind: Kind, pair: Pair) -> Fallible {
        let is_apart = !self.source.as_bytes()[pair.start + 1].is_ascii_alphabetic();
        let start = if is_apart { pair.end - skip_trivia(&self.text(pair)[1..]).len() } else { pair.start + 1 };
        self.name_from(kind, start, pair)
    }

    /// An empty element for an optional pair.
    fn marker(&mut self, kind: Kind, pair: Option<Pair>) {
        if let Some(pair) = pair {
            self.out.empty(kind, pair.range());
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
        let (mut words, mut end) = (Vec::new(), pair.start);
        while let word = leading_name(rest)
            && !word.is_empty()
        {
            words.push(word);
            end = pair.end - rest.len() + word.len();
            rest = skip_trivia(&rest[word.len()..]);
        }
        self.out.leaf(kind, &words.join(" "), pair.start..end);
    }

    /// Refuses pairs that are left over, since the grammar lets any suffix follow any operand.
    #[inline]
    fn finished(&self, rest: Pairs) -> Fallible {
        rest.peek().map_or(Ok(()), |pair| Err(missing::misplaced(self.source, pair)))
    }
}
