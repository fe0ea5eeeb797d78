//! Flat paths as the draft's binary `step`s.

use super::{Writer, lacks, lexical};
use crate::diagnostic::Fallible;
use crate::tree::{Kind, Node};
use crate::xqueryx::draft2001::dtd::Tag;
use crate::xqueryx::draft2001::names;

impl Writer<'_, '_> {
    /// Steps nest to the left.
    pub(super) fn path(&mut self, steps: &[Node]) -> Fallible {
        let (&last, mut before) = steps.split_last().expect("a path has a step");
        if last.kind() == Kind::RootExpr {
            return self.function("root", |_| Ok(()));
        }
        let axis = match last.first() {
            head if head.kind() == Kind::OrSelfAxis => return Err(lacks(head)),
            head => names::AXES.iter().find(|(_, today)| *today == head.value()).map_or("CHILD", |&(then, _)| then),
        };
        if before.is_empty() && axis == "CHILD" {
            return self.step(last);
        }
        let is_double_slash = |step: &Node| {
            step.parts()
                .map(|part| (part.kind(), part.value()))
                .eq([(Kind::XpathAxis, "descendant-or-self"), (Kind::AnyKindTest, "")])
        };
        let abbreviates = axis == "CHILD" && before.last().is_some_and(is_double_slash);
        before = &before[..before.len() - usize::from(abbreviates)];
        self.element(Tag::Step, &[("axis", if abbreviates { "SLASHSLASH" } else { axis })], |this| {
            if before.is_empty() {
                this.leaf(Tag::Identifier, &[], ".")?
            } else {
                this.path(before)?
            }
            this.step(last)
        })
    }

    fn step(&mut self, step: Node) -> Fallible {
        if let Some(lookup) = step.child(Kind::Lookup) {
            return Err(lacks(lookup));
        }
        let mut parts = step.parts();
        let head = parts.required();
        let test = if head.kind() == Kind::FilterExpr { head } else { parts.required() };
        let mut predicates = parts.flat_map(Node::parts).peekable();
        if predicates.peek().is_none() {
            return self.test(test);
        }
        self.element(Tag::PredicatedExpr, &[], |this| {
            this.test(test)?;
            predicates.try_for_each(|predicate| {
                this.element(Tag::Predicate, &[], |this| this.predicate(predicate.ungrouped()))
            })
        })
    }

    fn predicate(&mut self, predicate: Node) -> Fallible {
        if predicate.kind() == Kind::EqualOp {
            let (left, range) = (predicate.first().first(), predicate.last().first().ungrouped());
            let is_position =
                left.kind() == Kind::FunctionCallExpr && left.first().value() == "position" && left.last().is_empty();
            if is_position && range.kind() == Kind::RangeSequenceExpr {
                self.element(Tag::RangeFrom, &[], |this| this.expr(range.first().first()))?;
                return self.element(Tag::RangeTo, &[], |this| this.expr(range.last().first()));
            }
        }
        self.expr(predicate)
    }

    fn test(&mut self, test: Node) -> Fallible {
        match test.kind() {
            // Without a list around it, a path here would be read as more steps.
            Kind::FilterExpr if test.first().ungrouped().kind() == Kind::PathExpr => {
                self.element(Tag::ExprList, &[], |this| this.expr(test.first()))
            }
            Kind::FilterExpr => self.expr(test.first()),
            Kind::NameTest => self.leaf(Tag::Identifier, &[], lexical(test)?),
            Kind::Wildcard if test.child(Kind::Uri).is_none() => {
                let parts: Vec<_> =
                    test.parts().map(|part| if part.kind() == Kind::Star { "*" } else { part.value() }).collect();
                self.leaf(Tag::Identifier, &[], &if parts.is_empty() { "*".to_owned() } else { parts.join(":") })
            }
            kind => {
                let &(name, _) =
                    names::NODE_KINDS.iter().find(|(_, known)| *known == kind).ok_or_else(|| lacks(test))?;
                self.element(Tag::NodeKindTest, &[("kind", name)], |this| {
                    test.parts().try_for_each(|target| this.leaf(Tag::PiTargetTest, &[], target.value()))
                })
            }
        }
    }
}
