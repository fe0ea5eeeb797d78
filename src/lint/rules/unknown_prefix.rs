//! XPST0081: a prefix that nothing binds.
//!
//! ```text
//! //tei:title
//! ```

use crate::diagnostic::{Code, Fault, Repair, quoted};
use crate::document::Syntax;
use crate::lint::query::{Query, at};
use crate::names::{Occurrence, Qualifier, Role, Space};
use crate::text::characters::is_space;
use crate::tree::{Kind, LineEnd, Version};
use crate::workspace::{File, relative};

pub(super) fn check(query: &Query, faults: &mut Vec<Fault>) {
    // SQL binds prefixes outside the query, as in `XMLNAMESPACES`.
    if query.is_in_sql() {
        return;
    }
    let needs_prefix = |name: &Occurrence| match (name.role, query.names.host.strict_version()) {
        (Role::Pragma, Some(version)) => version < Version::V3_1,
        (Role::Option, Some(version)) => version < Version::V3_0,
        _ => false,
    };
    for name in &query.names.occurrences {
        match (name.qualifier, name.name.space) {
            (Qualifier::Unbound, Space::Unknown(prefix)) if !query.is_in_gap(prefix) => {
                faults.push(unbound(query, name, prefix))
            }
            (Qualifier::Default, _) if needs_prefix(name) => {
                faults.push(at(Code::UnboundPrefix, name.node, "in this version, such a name needs a prefix"));
            }
            _ => {}
        }
    }
}

fn unbound(query: &Query, name: &Occurrence, prefix: &str) -> Fault {
    let fault = at(Code::UnboundPrefix, name.node, format!("the prefix {} is not declared", quoted(prefix)));
    if let Some(module) = query.workspace.with_prefix(prefix).find(|module| has_member(module, name)) {
        return with_import(query, fault, name, module);
    }
    let is_affordable = query.spend(query.names.prefixes.len());
    let declared = query.names.prefixes_at(name.node.id()).take_while(|_| is_affordable).map(|own| own.node.value());
    // Most prefixes of two letters are one slip away from some other.
    let predeclared = query.names.host.prefixes().filter(|_| prefix.len() > 3);
    match query.nearest(prefix, declared.chain(predeclared)).filter(|_| name.role != Role::Wildcard) {
        Some(near) => query.respelled(fault, name, &format!("{near}:{}", name.name.local)),
        None => fault.help(format!(
            "write `declare namespace {prefix} = \"…\";` in the prolog or, if the host binds it, list it under `[namespaces]` in xqx.toml"
        )),
    }
}

fn has_member(module: &File, name: &Occurrence) -> bool {
    module.exports().is_some_and(|exports| match name.role {
        Role::Function { .. } => exports.functions.contains_key(name.name.local),
        Role::Variable => exports.variables.contains_key(name.name.local),
        _ => false,
    })
}

fn with_import(query: &Query, fault: Fault, name: &Occurrence, module: &File) -> Fault {
    let Some((prefix, namespace)) = module.module_declaration() else { return fault };
    let location = relative(&query.workspace.key(&query.file.path), &query.workspace.key(&module.path));
    let literal = |text: &str| format!("\"{}\"", text.replace('&', "&amp;").replace('"', "\"\""));
    let import = format!("import module namespace {prefix} = {} at {};", literal(namespace), literal(&location));
    let fault = fault.help(format!("import it: `{import}`"));

    let (source, unit) = (query.tree.source(), query.names.unit_at(name.node.id()));
    let line_end = LineEnd::of(source).as_str();
    let last_import = unit.imports.iter().map(|import| import.declaration).next_back();
    let header = query.tree.node(unit.nodes.start).parent().and_then(|parent| parent.child(Kind::VersionDecl));
    let header = Query::declarations(unit, &[Kind::ModuleDecl]).next().or(header);
    let edit = match last_import.or(header) {
        Some(previous) => {
            let rest = &source[previous.span().end..];
            let rest = rest.trim_start_matches(is_space).strip_prefix(';').unwrap_or(rest);
            let (at, gap) = (source.len() - rest.len(), line_end.repeat(if last_import.is_some() { 1 } else { 2 }));
            (at..at, gap + &import)
        }
        None => {
            let at = query.tree.node(unit.nodes.start).offset();
            (at..at, import + line_end + line_end)
        }
    };
    let repair = Repair { title: format!("Import {}", quoted(&location)), edits: vec![edit], is_safe: false };
    fault.repair((query.file.syntax == Syntax::XQuery).then_some(repair))
}
