//! Which elements XPath 1.0 can express.

use crate::diagnostic::{Fallible, Fault};
use crate::tree::{BinaryOperator, Group, Kind, Node, Number};

/// Checks one node, and leaves its children to be checked in turn.
pub(super) fn check(node: Node) -> Fallible {
    use Kind::*;
    let lacks = |node: Node, what: &str| Err(Fault::syntax(node.offset(), format!("XPath 1.0 does not have {what}")));
    match node.kind() {
        Name | FunctionName | NameTest if node.value().starts_with("Q{") => lacks(node, "`Q{uri}` names"),
        Wildcard if node.only_child().is_none() && node.parts().next().is_some_and(|first| first.kind() != NcName) => {
            lacks(node, "this kind of wildcard")
        }
        DoubleConstantExpr if matches!(Number::of(node), Number::Special(_)) => {
            lacks(node, "a literal for this number")
        }
        SequenceExpr if node.only_child().is_none() => lacks(node, "sequences"),
        Prolog if !node.is_empty() => lacks(node, "declarations"),
        PathExpr => {
            for (index, step) in node.parts().enumerate() {
                let Some(primary) = step.child(FilterExpr).map(Node::first) else { continue };
                let has_predicates = step.parts().skip(1).any(|postfix| !postfix.is_empty());
                if primary.kind() == ContextItemExpr && has_predicates {
                    return lacks(step, "a predicate after `.`").map_err(|fault| fault.help("write `self::node()`"));
                }
                let is_axis_step = primary.only_child().is_some_and(|only| only.kind() == NamespaceStep);
                if index > 0 && primary.kind() != ContextItemExpr && !is_axis_step {
                    return lacks(step, "an expression as a step after a slash");
                }
            }
            Ok(())
        }
        Module | MainModule | Prolog | QueryBody | SequenceExpr | VarRef | Name | ContextItemExpr
        | FunctionCallExpr | FunctionName | Arguments | IntegerConstantExpr | IntegerValue | DecimalConstantExpr
        | DecimalValue | DoubleConstantExpr | DoubleValue | StringConstantExpr | StringValue | RootExpr | StepExpr
        | XpathAxis | NamespaceStep | NameTest | Wildcard | Star | NcName | AnyKindTest | TextTest | CommentTest
        | PiTest | PiTarget | FilterExpr | Predicates | Predicate | FirstOperand | SecondOperand | Operand | OrOp
        | AndOp | EqualOp | NotEqualOp | LessThanOp | LessThanOrEqualOp | GreaterThanOp | GreaterThanOrEqualOp
        | AddOp | SubtractOp | MultiplyOp | DivOp | ModOp | UnionOp | UnaryMinusOp => Ok(()),
        VersionDecl | LibraryModule => lacks(node, "declarations"),
        FlworExpr => lacks(node, "`for` and `let`"),
        IfThenElseExpr => lacks(node, "`if`"),
        QuantifiedExpr => lacks(node, "`some` and `every`"),
        kind => match (BinaryOperator::of(kind), kind.since()) {
            (Some(operator), _) => lacks(node, &format!("the operator `{}`", operator.token)),
            (_, Some((_, construct))) => lacks(node, construct),
            _ if kind.name().ends_with("Constructor") => lacks(node, "constructors"),
            _ if kind.is(Group::KindTest) => lacks(node, "this node test"),
            _ => lacks(node, &format!("this kind of expression (`{}`)", kind.name())),
        },
    }
}
