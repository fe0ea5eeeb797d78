//! Finds the variables that a query uses but does not bind.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::diagnostic::{Code, Fault, quoted};
use crate::tree::{Kind, Node, NodeId, Tree};

/// How a query gets values from the SQL around it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Passing {
    /// It has no variables but its own.
    Nothing,
    /// By `PASSING … AS name`.
    Named,
    /// Also by the name of any column in scope, which only the catalogue knows.
    Columns,
}

/// One warning for each variable that is neither bound nor among those passed.
pub(super) fn warnings(tree: &Tree, passing: Passing, passed: &HashMap<String, usize>) -> Vec<Fault> {
    let has_imports = tree.declarations().any(|declaration| declaration.kind() == Kind::ModuleImport);
    let mut reported = HashSet::new();
    let is_folded = |name: &str| passed.contains_key(&name.to_uppercase());
    let is_supplied = |name: &str| {
        passed.contains_key(name)
            || name.contains([':', '{']) && has_imports
            || passing == Passing::Columns && !is_folded(name)
    };
    let missing = free(tree).into_iter().filter(|name| !is_supplied(name.value()) && reported.insert(name.value()));
    let warning = |node: Node| {
        let name = node.value();
        let message = format!(
            "the query uses {}, which it does not bind and the call does not pass",
            quoted(&format!("${name}"))
        );
        let warning = Fault::new(Code::UnboundVariable, node.offset(), message);
        tree.source().outward(match passing {
            Passing::Nothing => warning,
            _ if is_folded(name) => {
                warning.help(format!("SQL folds a name without quotes to upper case: write `AS \"{name}\"`"))
            }
            _ if name.contains(char::is_lowercase) => warning.help(format!("pass it with `PASSING … AS \"{name}\"`")),
            _ => warning
                .help(format!("pass it with `PASSING … AS \"{name}\"`, or use `--dialect db2` if it is a column")),
        })
    };
    missing.map(warning).collect()
}

/// The names of the variable references that no binding reaches.
fn free(tree: &Tree) -> Vec<Node<'_>> {
    // An external variable without a default still needs a value from outside.
    let has_value = |declaration: &Node| declaration.kind() == Kind::VarDecl && !declaration.last().is_empty();
    let globals: HashSet<_> = tree
        .declarations()
        .filter(has_value)
        .filter_map(|declaration| declaration.child(Kind::VarName))
        .map(Node::value)
        .collect();

    let mut scopes: HashMap<&str, Vec<Range<NodeId>>> = HashMap::new();
    let (mut ancestors, mut free, mut catch_end) = (Vec::<Node>::new(), Vec::new(), 0);
    for node in tree.root().descendants() {
        while ancestors.pop_if(|ancestor| ancestor.end() <= node.id()).is_some() {}
        if node.kind() == Kind::CatchClause {
            catch_end = catch_end.max(node.end());
        }
        if let Some(scope) = scope(node, &ancestors) {
            scopes.entry(node.value()).or_default().push(scope);
        } else if node.kind() == Kind::Name {
            let open = scopes.entry(node.value()).or_default();
            while open.pop_if(|scope| scope.end <= node.id()).is_some() {}
            let is_error_detail = node.id() < catch_end && node.value().contains([':', '{']);
            if !open.iter().rev().any(|scope| scope.contains(&node.id()))
                && !globals.contains(node.value())
                && !is_error_detail
            {
                free.push(node);
            }
        }
        ancestors.push(node);
    }
    free
}

/// The nodes in which the variable that a leaf names is in scope, if the leaf binds one.
fn scope(name: Node, ancestors: &[Node]) -> Option<Range<NodeId>> {
    use Kind::*;
    let binds = match name.kind() {
        Name => matches!(ancestors.iter().nth_back(1)?.kind(), CountClause | TransformCopy),
        VarName => {
            !matches!(ancestors.last()?.kind(), VarDecl)
                && (ancestors.last()?.kind() != GroupingSpec || ancestors.last()?.child(GroupVarInitialize).is_some())
        }
        PositionalVariableBinding
        | FtScoreVariableBinding
        | VariableBinding
        | CurrentItem
        | PreviousItem
        | NextItem => true,
        _ => false,
    };
    let nearest = |is_wanted: fn(Kind) -> bool| ancestors.iter().rfind(|ancestor| is_wanted(ancestor.kind()));
    let owner = binds.then(|| {
        nearest(|kind| {
            matches!(
                kind,
                FlworExpr
                    | QuantifiedExpr
                    | TransformExpr
                    | CopyModifyExpr
                    | FunctionDecl
                    | InlineFunctionExpr
                    | TypeswitchExprCaseClause
                    | TypeswitchExprDefaultClause
            )
        })
    })??;
    // A variable is not in scope in the expression that gives it its value.
    let own_binding = ancestors.iter().rev().take_while(|ancestor| ancestor.id() != owner.id()).find(|ancestor| {
        matches!(
            ancestor.kind(),
            ForClauseItem
                | LetClauseItem
                | WindowVars
                | WindowClause
                | GroupingSpec
                | QuantifiedExprInClause
                | TransformCopy
                | ParamList
        )
    });
    Some(own_binding.unwrap_or(&name).end()..owner.end())
}
