//! FLWOR expressions as `flwr`, and `order by` as `sortBy`.

use super::{Writer, bound_variable, lacks, lexical};
use crate::diagnostic::Fallible;
use crate::tree::{Children, Kind, Node};
use crate::xqueryx::draft2001::dtd::Tag;

/// The steps of an `order by` key after `$variable`, if it is such a path and uses no variable again.
fn key_steps<'t>(key: Node<'t>, variable: &str) -> Option<Children<'t>> {
    let mut steps = key.parts();
    let first = if key.kind() == Kind::VarRef {
        steps.next().map(|_| key)
    } else {
        steps.take_if(Kind::StepExpr)?.only_child()?.only_child()
    };
    let is_variable = first.is_some_and(|first| first.kind() == Kind::VarRef && first.first().value() == variable);
    let is_axis_step = |step: Node| step.first().kind() == Kind::XpathAxis && step.child(Kind::Predicates).is_none();
    (is_variable && steps.clone().all(is_axis_step)).then_some(steps)
}

impl Writer<'_, '_> {
    pub(super) fn flwr(&mut self, flwor: Node) -> Fallible {
        // Sorting the one sequence that `for` ranges over is the same as sorting the tuples.
        let order = flwor.child(Kind::OrderByClause);
        let is_only_for = flwor.first().kind() == Kind::ForClause
            && flwor.first().only_child().is_some()
            && flwor.parts().skip(1).all(|clause| clause.kind() != Kind::ForClause);
        let (item, result) = (flwor.first().first(), flwor.last().first());
        let returns_item = is_only_for
            && result.kind() == Kind::VarRef
            && item.parts().count() == 2
            && item.first().only_child().is_some_and(|name| name.value() == result.first().value());
        if let (Some(order), true, 3) = (order, returns_item, flwor.parts().count()) {
            return self.sorted(item, order, result.first().value());
        }
        self.element(Tag::Flwr, &[], |this| {
            let mut has_filtered = false;
            for clause in flwor.parts() {
                match clause.kind() {
                    Kind::ForClause | Kind::LetClause if !has_filtered => {
                        let order = order.filter(|_| is_only_for && clause.kind() == Kind::ForClause);
                        clause.parts().try_for_each(|item| this.assignment(item, order, flwor))?;
                    }
                    Kind::WhereClause if !std::mem::replace(&mut has_filtered, true) => {
                        this.element(Tag::Where, &[], |this| this.expr(clause.first()))?
                    }
                    Kind::OrderByClause if is_only_for && order.is_some_and(|first| first.id() == clause.id()) => {}
                    Kind::ReturnClause => this.element(Tag::Return, &[], |this| this.expr(clause.first()))?,
                    _ => return Err(lacks(clause)),
                }
            }
            Ok(())
        })
    }

    fn assignment(&mut self, item: Node, order: Option<Node>, flwor: Node) -> Fallible {
        let variable = bound_variable(item.first())?;
        if let Some(extra) = item.parts().nth(1).filter(|second| second.end() < item.end()) {
            return Err(lacks(extra));
        }
        let tag = if item.kind() == Kind::ForClauseItem { Tag::ForAssignment } else { Tag::LetAssignment };
        self.element(tag, &[("variable", &variable)], |this| {
            let Some(order) = order else { return this.expr(item.last().first()) };
            let mut lets = flwor.parts().filter(|clause| clause.kind() == Kind::LetClause).flat_map(Node::parts);
            if lets.any(|later| bound_variable(later.first()).is_ok_and(|other| other == variable)) {
                return Err(lacks(order));
            }
            this.sorted(item, order, &variable[1..])
        })
    }

    fn sorted(&mut self, item: Node, order: Node, variable: &str) -> Fallible {
        self.element(Tag::SortBy, &[], |this| {
            this.expr(item.last().first()).and_then(|()| this.sort_fields(order, variable))
        })
    }

    fn sort_fields(&mut self, order: Node, variable: &str) -> Fallible {
        let mut specs = order.parts();
        specs.take_if(Kind::Stable);
        let direction = |spec: Node| match spec.child(Kind::OrderModifier).map(Node::last) {
            None => Ok("ASCENDING"),
            Some(only) if only.kind() == Kind::OrderingDirection => {
                Ok(if only.value() == "descending" { "DESCENDING" } else { "ASCENDING" })
            }
            Some(other) => Err(lacks(other)),
        };
        while let Some(spec) = specs.next() {
            let key = spec.first().first().ungrouped();
            // A bare path sorts as a number first. Any other key is compared as it is, so `data` keeps that meaning.
            let (function, path) = match key.child(Kind::Arguments).and_then(Node::only_child) {
                Some(argument) if key.kind() == Kind::FunctionCallExpr => (lexical(key.first())?, argument.ungrouped()),
                _ => ("data", key),
            };
            let steps: Vec<_> = key_steps(path, variable).ok_or_else(|| lacks(order))?.collect();
            let same = |a: Node, b: Node| {
                a.descendants()
                    .map(|node| (node.kind(), node.value()))
                    .eq(b.descendants().map(|node| (node.kind(), node.value())))
            };
            let is_pair = function == "number"
                && specs.peek().is_some_and(|next| {
                    same(next.first().first(), path) && direction(next).ok() == direction(spec).ok()
                });
            let relative = |this: &mut Self| {
                if steps.is_empty() { this.leaf(Tag::Identifier, &[], ".") } else { this.path(&steps) }
            };
            self.element(Tag::Sortfield, &[("order", direction(spec)?)], |this| {
                if is_pair { relative(this) } else { this.function(function, relative) }
            })?;
            if is_pair {
                specs.next();
            }
        }
        Ok(())
    }
}
