//! eXist-db, with what MarkLogic has in common with it.

use crate::tree::{Kind, Node};
use crate::xquery::print::{PARENS, Printer};
use crate::xquery::sinks::{Gap, Sink};

impl<'t, S: Sink<'t>> Printer<'t, S> {
    /// The variables of a `catch` in their parentheses, and a space, if it has any.
    pub(in crate::xquery::print) fn catch_variables(&mut self, clause: Node<'t>) {
        let variables = clause.parts().filter(|part| part.kind() == Kind::VariableBinding);
        if variables.clone().next().is_some() {
            self.bracketed(PARENS, false, |this| this.commas(variables, Gap::Space, Self::variable));
            self.space();
        }
    }
}
