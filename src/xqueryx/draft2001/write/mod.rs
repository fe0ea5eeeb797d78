//! A tree in the 2001 vocabulary, for the queries that it can express.

mod constructors;
mod flwor;
mod paths;

use std::collections::HashSet;

use super::dtd::Tag;
use super::names;
use crate::diagnostic::limits::descend;
use crate::diagnostic::{Code, Fallible, Fault};
use crate::tree::{BinaryOperator, Children, Kind, Node, Tree};
use crate::{xml, xqueryx};

/// Writes the document, or names the first construct that the draft lacks.
pub(crate) fn write(tree: &Tree, xml: &mut xml::Writer) -> Fallible {
    let is_own = |declaration: Node| {
        declaration.child(Kind::FunctionName).and_then(|name| name.value().strip_prefix("local:").map(str::to_owned))
    };
    let functions = tree.declarations().filter_map(is_own).collect();
    let is_taken = |prefix: &str| {
        tree.declarations().any(|declaration| declaration.child(Kind::Prefix).is_some_and(|own| own.value() == prefix))
    };
    let mut prefix = "q".to_owned();
    while is_taken(&prefix) {
        prefix.push('q');
    }
    Writer { xml, prefix, depth: 0, is_tag_open: false, functions }.query(tree)
}

struct Writer<'x, 'w> {
    xml: &'x mut xml::Writer<'w>,
    prefix: String,
    depth: usize,
    is_tag_open: bool,
    /// The local names of the query's functions in the `local` namespace.
    functions: HashSet<String>,
}

fn lacks(node: Node) -> Fault {
    use Kind::*;
    let operator = BinaryOperator::of(node.kind()).map(|operator| format!("the operator `{}`", operator.token));
    let construct = match node.kind() {
        LibraryModule => "a library module",
        VarDecl => "a variable declaration",
        TypeswitchExpr => "`typeswitch`",
        InstanceOfExpr => "`instance of`",
        TreatExpr => "`treat as`",
        CastExpr => "`cast as`",
        CastableExpr => "`castable as`",
        PositionalVariableBinding => "a positional variable",
        OrderByClause => "this `order by` (`sortBy` sorts one sequence, by paths from its items)",
        TypeDeclaration => "this type",
        kind => kind.since().map(|(_, construct)| construct).or(operator.as_deref()).unwrap_or_default(),
    };
    let construct = if construct.is_empty() { format!("`{}`", node.name()) } else { construct.to_owned() };
    Fault::new(Code::Inexpressible, node.offset(), format!("the 2001 vocabulary cannot express {construct}"))
}

/// A name without a `Q{uri}`.
fn lexical(name: Node<'_>) -> Fallible<&str> {
    match name.uri() {
        Some(_) => {
            Err(Fault::new(Code::Inexpressible, name.offset(), "the 2001 vocabulary cannot express a `Q{uri}` name"))
        }
        None => Ok(name.value()),
    }
}

/// The `$name` of a binding that has no type.
fn bound_variable(binding: Node) -> Fallible<String> {
    match (binding.kind(), binding.only_child()) {
        (Kind::TypedVariableBinding, Some(name)) => Ok(format!("${}", lexical(name)?)),
        (Kind::TypedVariableBinding, None) => Err(lacks(binding.last())),
        _ => Err(lacks(binding)),
    }
}

fn datatype(owner: Node) -> Fallible<String> {
    let Some(declared) = owner.child(Kind::TypeDeclaration) else { return Ok(names::ANY_TYPE.to_owned()) };
    let item = declared.first();
    let keyword = names::ITEM_TYPES
        .iter()
        .chain(&names::NODE_KINDS)
        .find(|(_, kind)| *kind == item.kind())
        .map(|&(keyword, _)| keyword);
    let name = match (keyword, item.only_child().and_then(Node::only_child)) {
        (Some(keyword), _) if item.is_empty() => keyword.to_owned(),
        (Some(keyword), Some(name)) if name.kind() == Kind::QName => format!("{keyword} {}", lexical(name)?),
        _ if item.kind() == Kind::AtomicType => lexical(item)?
            .strip_prefix("xs:")
            .filter(|&local| names::atomic_type(local) == Some(local))
            .or(item.prefix().map(|_| item.value()))
            .ok_or_else(|| lacks(declared))?
            .to_owned(),
        _ => return Err(lacks(declared)),
    };
    match declared.child(Kind::OccurrenceIndicator).map(Node::value) {
        None => Ok(name),
        Some("*") => Ok(format!("LIST({name})")),
        Some(_) => Err(lacks(declared)),
    }
}

impl Writer<'_, '_> {
    fn start(&mut self, tag: Tag, attributes: &[(&str, &str)]) {
        self.xml.raw(if std::mem::replace(&mut self.is_tag_open, true) { ">" } else { "" });
        self.xml.new_line(self.depth);
        self.xml.buffer.extend(["<", &self.prefix, ":", tag.name()]);
        attributes.iter().for_each(|(name, value)| self.xml.attribute(name, value));
    }

    fn element(
        &mut self,
        tag: Tag,
        attributes: &[(&str, &str)],
        content: impl FnOnce(&mut Self) -> Fallible,
    ) -> Fallible {
        self.start(tag, attributes);
        self.depth += 1;
        descend(|| content(self))?;
        self.depth -= 1;
        if std::mem::take(&mut self.is_tag_open) {
            self.xml.raw("/>");
        } else {
            self.xml.new_line(self.depth);
            self.xml.buffer.extend(["</", &self.prefix, ":", tag.name(), ">"]);
        }
        Ok(())
    }

    fn leaf(&mut self, tag: Tag, attributes: &[(&str, &str)], text: &str) -> Fallible {
        self.start(tag, attributes);
        self.is_tag_open = false;
        self.xml.raw(">");
        self.xml.text(text);
        self.xml.buffer.extend(["</", &self.prefix, ":", tag.name(), ">"]);
        Ok(())
    }

    fn string(&mut self, text: &str) -> Fallible {
        self.leaf(Tag::Constant, &[("datatype", "CHARSTRING")], text)
    }

    fn function(&mut self, name: &str, arguments: impl FnOnce(&mut Self) -> Fallible) -> Fallible {
        // One of the query's own functions would hide the built-in one.
        let name = if self.functions.contains(name) { &format!("fn:{name}") } else { name };
        self.element(Tag::Function, &[("name", name)], arguments)
    }

    /// The expression in each of some wrappers.
    fn wrapped<'t>(&mut self, mut wrappers: impl Iterator<Item = Node<'t>>) -> Fallible {
        wrappers.try_for_each(|wrapper| self.expr(wrapper.first()))
    }

    fn query(&mut self, tree: &Tree) -> Fallible {
        let module = tree.root().last();
        if module.kind() == Kind::LibraryModule {
            return Err(lacks(module));
        }
        let (bindings, definitions): (Vec<_>, Vec<_>) =
            tree.declarations().partition(|declaration| declaration.kind() == Kind::NamespaceDecl);
        let mut namespaces = vec![(format!("xmlns:{}", self.prefix), super::NAMESPACES[0])];
        for binding in bindings {
            let name = format!("xmlns:{}", binding.first().value());
            if binding.last().value().is_empty()
                || matches!(binding.first().value(), "xml" | "xmlns")
                || namespaces.iter().any(|(known, _)| *known == name)
            {
                return Err(lacks(binding));
            }
            namespaces.push((name, binding.last().value()));
        }
        let attributes: Vec<_> = namespaces.iter().map(|(name, uri)| (name.as_str(), *uri)).collect();
        self.element(Tag::Query, &attributes, |this| {
            for comment in tree.root().comments() {
                this.xml.raw(if std::mem::take(&mut this.is_tag_open) { ">" } else { "" });
                this.xml.new_line(1);
                this.xml.buffer.extend(["<?", xqueryx::COMMENT, " "]);
                xqueryx::escape(comment, if this.xml.is_compact() { b"\n" } else { b"" }, &mut this.xml.buffer);
                this.xml.raw("?>");
            }
            definitions.into_iter().try_for_each(|definition| this.definition(definition))?;
            this.expr(module.last().first())
        })
    }

    /// The name of one of the query's own functions loses its `local:`, unless it would then be an operator's.
    fn own_name<'t>(&self, name: Node<'t>) -> Fallible<&'t str> {
        let is_free = |local: &&str| self.functions.contains(*local) && !names::is_operator_like(local);
        Ok(lexical(name)?.strip_prefix("local:").filter(is_free).unwrap_or(name.value()))
    }

    fn definition(&mut self, function: Node) -> Fallible {
        if function.kind() != Kind::FunctionDecl
            || function.flag()
            || function.first().kind() == Kind::FunctionName && function.first().prefix().is_none()
        {
            return Err(lacks(function));
        }
        if let Some(part) =
            function.parts().find(|part| matches!(part.kind(), Kind::Annotation | Kind::ExternalDefinition))
        {
            return Err(lacks(part));
        }
        let params = function.child(Kind::ParamList).into_iter().flat_map(Node::parts);
        let params: Vec<_> = params
            .map(|param| match param.kind() {
                Kind::Param => Ok((format!("${}", lexical(param.first())?), datatype(param)?)),
                _ => Err(lacks(param)),
            })
            .collect::<Fallible<_>>()?;
        self.element(
            Tag::FunctionDefinition,
            &[("functionName", self.own_name(function.first())?), ("datatype", &datatype(function)?)],
            |this| {
                for (name, datatype) in &params {
                    this.element(Tag::ArgumentDeclaration, &[("name", name), ("datatype", datatype)], |_| Ok(()))?;
                }
                this.expr(function.last().first())
            },
        )
    }

    fn expr(&mut self, node: Node) -> Fallible {
        use Kind::*;
        let node = node.ungrouped();
        let mut constant = |datatype| self.leaf(Tag::Constant, &[("datatype", datatype)], node.first().value());
        match node.kind() {
            StringConstantExpr => constant("CHARSTRING"),
            IntegerConstantExpr => constant("INTEGER"),
            DecimalConstantExpr => constant("DECIMAL"),
            DoubleConstantExpr => constant("FLOAT"),
            VarRef => self.leaf(Tag::Variable, &[], &format!("${}", lexical(node.first())?)),
            // The DTD allows `dot` nowhere.
            ContextItemExpr => self.leaf(Tag::Identifier, &[], "."),
            SequenceExpr => self.element(Tag::ExprList, &[], |this| node.parts().try_for_each(|item| this.expr(item))),
            IfThenElseExpr => self.element(Tag::IfThenElseExpr, &[], |this| this.wrapped(node.parts())),
            UnaryMinusOp => self.function("MINUS", |this| this.wrapped(node.parts())),
            UnaryPlusOp => self.function("PLUS", |this| this.wrapped(node.parts())),
            FunctionCallExpr => self.call(node),
            FlworExpr => self.flwr(node),
            QuantifiedExpr => {
                let mut parts = node.parts();
                self.quantifier(if parts.required().value() == "some" { "SOME" } else { "EVERY" }, parts)
            }
            PathExpr => self.path(&node.parts().collect::<Vec<_>>()),
            ElementConstructor | ComputedElementConstructor => {
                self.element(Tag::ElementConstructor, &[], |this| this.constructor(node))
            }
            kind => {
                let name = names::operator_name(kind).ok_or_else(|| lacks(node))?;
                self.element(Tag::Function, &[("name", name)], |this| this.wrapped(node.parts()))
            }
        }
    }

    fn call(&mut self, call: Node) -> Fallible {
        let arguments = |this: &mut Self| {
            call.child(Kind::Arguments).into_iter().flat_map(Node::parts).try_for_each(|argument| this.expr(argument))
        };
        let name = lexical(call.first())?;
        if name.starts_with("local:") {
            return self.element(Tag::Function, &[("name", self.own_name(call.first())?)], arguments);
        }
        let builtin = name.strip_prefix("fn:").unwrap_or(name);
        let old = names::FUNCTIONS
            .iter()
            .find(|(old, today)| *today == builtin && *old != "NOT" && !self.functions.contains(*old));
        let means_other = names::is_operator_like(name)
            || names::DROPPED_FUNCTIONS.contains(&name)
            || names::FUNCTIONS.iter().any(|(old, _)| *old == name);
        match old {
            Some((old, _)) => self.function(old, arguments),
            None if means_other => self.function(&format!("fn:{name}"), arguments),
            None => self.function(name, arguments),
        }
    }

    fn quantifier(&mut self, quantifier: &str, mut parts: Children) -> Fallible {
        let part = parts.required();
        if part.kind() == Kind::PredicateExpr {
            return self.expr(part.first());
        }
        self.element(Tag::Quantifier, &[("type", quantifier)], |this| {
            this.element(Tag::QuantifierAssignment, &[("variable", &bound_variable(part.first())?)], |this| {
                this.expr(part.last().first())
            })?;
            this.quantifier(quantifier, parts)
        })
    }
}
