//! Oracle Service Bus.

use crate::diagnostic::{Fallible, Fault};
use crate::tree::vocabulary::Feature;
use crate::xquery::parse::{Lowering, Pair, Pairs, Rule};

impl Lowering<'_> {
    /// Takes the `?` that makes an element or an attribute optional, if it comes next.
    #[inline]
    pub(in crate::xquery::parse) fn optional_mark(&mut self, name: Pair, pairs: &mut Pairs) -> Fallible<bool> {
        match pairs.take_if(Rule::OptionalMark) {
            None => Ok(false),
            Some(mark) if mark.start == name.end => self.require(Feature::OptionalMarkup, mark.start).map(|()| true),
            Some(mark) => Err(Fault::syntax(mark.start, "in a tag, a `?` can stand only directly after a name")),
        }
    }
}
