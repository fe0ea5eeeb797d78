//! Where lines may break, as far as several constructs agree on it.

use super::Printer;
use crate::tree::{Kind, Node, Part, Precedence};
use crate::xquery::sinks::{Block, Fidelity, Gap, Sink};

impl<'t, S: Sink<'t>> Printer<'t, S> {
    /// Too little to deserve a line of its own between brackets.
    #[inline]
    pub(super) fn is_small(&self, node: Node) -> bool {
        const MOST_NODES: u32 = 11;
        const MOST_BYTES: usize = 48;
        let may_take_lines = |part: Node| match part.kind() {
            Kind::SequenceExpr | Kind::ElementContent | Kind::MapConstructor | Kind::SquareArray => !part.is_empty(),
            kind => Precedence::of(kind) == Precedence::Single,
        };
        // A small node needs no hint to stay on its line, so with hints a longer name must not make it large.
        node.end() - node.id() <= MOST_NODES
            && !node.descendants().any(may_take_lines)
            && (self.style.fidelity == Fidelity::Exact
                || node.descendants().map(Node::value_length).sum::<usize>() <= MOST_BYTES
                    && !node.has_comment_nearby())
    }

    /// Whether text is being formatted, so that its author's line breaks are known and have a say.
    #[inline]
    pub(super) fn is_formatting(&self) -> bool {
        matches!(self.style.fidelity, Fidelity::Spelling | Fidelity::Tokens)
    }

    /// Whether text is being formatted, and its author broke a line between the node's own tokens.
    #[inline]
    pub(super) fn was_broken(&self, node: Node) -> bool {
        self.is_formatting() && node.was_broken(Part::Body)
    }

    /// Whether a call has one argument, which stays between its parentheses.
    #[inline]
    pub(super) fn is_snug_list(&self, arguments: Node) -> bool {
        arguments.only_child().is_some_and(|only| only.kind() != Kind::FunctionCallExpr && self.is_small(only))
    }

    /// Whether the author opened a bracket of the node at the end of a line, or one of its last argument.
    pub(super) fn opens_lines(&self, node: Node) -> bool {
        let last_arguments = std::iter::successors(Some(node), |node| {
            node.parts().last().filter(|_| matches!(node.kind(), Kind::FunctionCallExpr | Kind::Arguments))
        });
        let is_opened = |node: Node| match node.kind() {
            Kind::Arguments => node.broke_after_opener() && !self.is_snug_list(node),
            Kind::ArrayConstructor | Kind::MapConstructor | Kind::InlineFunctionExpr | Kind::ObjectNodeConstructor => {
                node.broke_after_opener()
            }
            Kind::ComputedElementConstructor | Kind::ArrayNodeConstructor => {
                node.broke_after_opener() && node.parts().last().is_some_and(|content| !self.is_small(content))
            }
            _ => self.written_parens(node) > 0 && node.broke_after_opener() && !self.is_small(node),
        };
        self.is_formatting() && last_arguments.into_iter().any(is_opened)
    }

    /// Whether an expression starts with a parenthesis that ends with it.
    #[inline]
    pub(super) fn is_parenthesised(&self, node: Node) -> bool {
        let node = node.ungrouped();
        node.kind() == Kind::SequenceExpr || self.written_parens(node) > 0
    }

    /// Keeps `body` on its line. Text that keeps its layout has no need of that, and its hints would grow by it.
    #[inline]
    pub(super) fn unbroken_if(&mut self, is_unbroken: bool, body: impl FnOnce(&mut Self)) {
        let is_unbroken = is_unbroken && self.style.fidelity != Fidelity::Exact;
        if is_unbroken {
            self.sink.begin(Block::Unbroken);
        }
        body(self);
        if is_unbroken {
            self.sink.end();
        }
    }

    /// An `ExprSingle` after `:=`, `return` or the like. It goes below if it does not fit, but for a list in brackets,
    /// and for a call that would not fit there either.
    pub(super) fn value_after_keyword(&mut self, node: Node<'t>) {
        use Kind::*;
        let inner = node.ungrouped();
        let opens_bracket = match inner.as_bare_primary().unwrap_or(inner).kind() {
            _ if self.is_parenthesised(inner) => None,
            VarRef
            | IntegerConstantExpr
            | ContextItemExpr
            | MapConstructor
            | MergingMapConstructor
            | ArrayConstructor
            | ObjectNodeConstructor
            | ArrayNodeConstructor => None,
            FunctionCallExpr
            | DynamicFunctionInvocationExpr
            | InlineFunctionExpr
            | FocusFunctionExpr
            | ComputedElementConstructor
            | ComputedAttributeConstructor
            | ComputedDocumentConstructor
            | StringConstructor
            | StringTemplate
            | StringConstantExpr => Some(true),
            _ => Some(false),
        };
        let Some(opens_bracket) = opens_bracket else {
            self.space();
            return self.single(node);
        };
        self.block(Block::Plain, |this| {
            this.sink.gap(Gap::Value { opens_bracket });
            this.single(node);
        });
    }
}
