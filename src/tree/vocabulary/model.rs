//! Content models, compiled to position automata.

use std::sync::OnceLock;

use super::{Content, Group, Kind};

/// One token of a content model as the table writes it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Symbol {
    Kind(Kind),
    Group(Group),
    Parenthesised(&'static [Symbol]),
    Or,
    Optional,
    Any,
    Some,
}

impl Symbol {
    #[inline]
    pub(crate) fn accepts(self, kind: Kind) -> bool {
        match self {
            Self::Kind(wanted) => wanted == kind,
            Self::Group(group) => kind.is(group),
            _ => false,
        }
    }
}

/// A set of positions in a model.
type Positions = u32;

/// Stands among the positions for the end of the content.
const END: Positions = 1 << 31;

/// What may come next in an element's content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct State(Positions);

impl State {
    pub(crate) fn is_complete(self) -> bool {
        self.0 & END != 0
    }

    fn positions(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0 & !END;
        std::iter::from_fn(move || {
            let position = (rest != 0).then(|| rest.trailing_zeros() as usize);
            rest &= rest.wrapping_sub(1);
            position
        })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Model {
    start: Positions,
    /// Each element or group that the model names, with what may follow it.
    positions: Vec<(Symbol, Positions)>,
}

/// The first and last positions of a part of a model.
#[derive(Clone, Copy)]
struct Part {
    first: Positions,
    last: Positions,
    may_be_empty: bool,
}

impl Model {
    /// The model of a kind. One that holds text has an empty model.
    #[inline]
    pub(crate) fn of(kind: Kind) -> &'static Model {
        static MODELS: [OnceLock<Model>; Kind::ALL.len()] = [const { OnceLock::new() }; Kind::ALL.len()];
        MODELS[kind as usize].get_or_init(|| match kind.content() {
            Content::Elements(symbols) => Self::compile(symbols),
            Content::Text(_) => Self::compile(&[]),
        })
    }

    pub(crate) fn start(&self) -> State {
        State(self.start)
    }

    /// The state after a child of this kind, if one may stand here.
    #[inline]
    pub(crate) fn step(&self, state: State, kind: Kind) -> Option<State> {
        let mut next = 0;
        for position in state.positions() {
            let (symbol, follow) = self.positions[position];
            if symbol.accepts(kind) {
                next |= follow;
            }
        }
        (next != 0).then_some(State(next))
    }

    /// The elements and groups that may stand here.
    pub(crate) fn expected(&self, state: State) -> impl Iterator<Item = Symbol> {
        state.positions().map(|position| self.positions[position].0)
    }

    fn compile(symbols: &[Symbol]) -> Self {
        let mut model = Self::default();
        let whole = model.choice(symbols);
        model.link(whole.last, END);
        model.start = whole.first | if whole.may_be_empty { END } else { 0 };
        model
    }

    fn choice(&mut self, symbols: &[Symbol]) -> Part {
        let mut whole = Part { first: 0, last: 0, may_be_empty: false };
        for branch in symbols.split(|symbol| matches!(symbol, Symbol::Or)) {
            let part = self.sequence(branch);
            whole.first |= part.first;
            whole.last |= part.last;
            whole.may_be_empty |= part.may_be_empty;
        }
        whole
    }

    fn sequence(&mut self, symbols: &[Symbol]) -> Part {
        let mut whole = Part { first: 0, last: 0, may_be_empty: true };
        let mut symbols = symbols.iter().peekable();
        while let Some(&symbol) = symbols.next() {
            let mut part = if let Symbol::Parenthesised(inner) = symbol {
                self.choice(inner)
            } else {
                let position = 1 << self.positions.len();
                self.positions.push((symbol, 0));
                Part { first: position, last: position, may_be_empty: false }
            };
            let repeat = symbols.next_if(|next| matches!(next, Symbol::Optional | Symbol::Any | Symbol::Some));
            if let Some(Symbol::Any | Symbol::Some) = repeat {
                self.link(part.last, part.first);
            }
            part.may_be_empty |= matches!(repeat, Some(Symbol::Optional | Symbol::Any));

            self.link(whole.last, part.first);
            whole.first |= if whole.may_be_empty { part.first } else { 0 };
            whole.last = part.last | if part.may_be_empty { whole.last } else { 0 };
            whole.may_be_empty &= part.may_be_empty;
        }
        whole
    }

    fn link(&mut self, from: Positions, to: Positions) {
        for position in State(from).positions() {
            self.positions[position].1 |= to;
        }
    }
}
