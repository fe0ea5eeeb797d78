//! Which versions of XQuery can express a tree.

use super::vocabulary::{Namespace, Text};
use super::{Kind, Name, Node, Tree};
use crate::diagnostic::{Fallible, Fault};
use crate::tree::Version;

/// xgc: reserved-function-names.
fn is_reserved_function_name(name: &str, version: Version) -> bool {
    match name {
        "attribute"
        | "comment"
        | "document-node"
        | "element"
        | "if"
        | "item"
        | "node"
        | "processing-instruction"
        | "schema-attribute"
        | "schema-element"
        | "text"
        | "typeswitch" => true,
        "empty-sequence" => version < Version::V4_0,
        "function" | "namespace-node" | "switch" => version >= Version::V3_0,
        "array" | "map" => version >= Version::V3_1,
        "enum" | "fn" | "gnode" | "jnode" | "record" | "type" => version >= Version::V4_0,
        _ => false,
    }
}

/// xgc: unreserved-name. XQuery 4.0 needs `#` before these in a computed constructor.
pub(crate) fn is_reserved_node_name(name: &str) -> bool {
    const RESERVED: [&str; 31] = [
        "and",
        "case",
        "div",
        "else",
        "eq",
        "except",
        "follows",
        "follows-or-is",
        "for",
        "ge",
        "gt",
        "idiv",
        "intersect",
        "is",
        "is-not",
        "le",
        "let",
        "lt",
        "mod",
        "ne",
        "or",
        "otherwise",
        "precedes",
        "precedes-or-is",
        "return",
        "satisfies",
        "to",
        "trace",
        "union",
        "where",
        "while",
    ];
    RESERVED.contains(&name)
}

fn needs_version(offset: usize, construct: &str, version: Version) -> Fault {
    Fault::syntax(offset, format!("{construct} needs XQuery {version}"))
}

/// What a query asks of the language.
#[derive(Clone, Debug, Default)]
pub(crate) struct Needs {
    /// For each version, the first construct that came with it.
    newer: [Option<(usize, &'static str)>; Version::ALL.len()],
    /// For each version, the first use of a function name that it reserves.
    reserved: [Option<(usize, String)>; Version::ALL.len()],
    /// Whether some name is written one way in 4.0 and another way before.
    has_version_bound_name: bool,
    /// Other tools write both a prefix and a URI too, and mean something else by it.
    has_prefixed_uri: bool,
    first_vendor_construct: Option<usize>,
}

impl Needs {
    /// Notes a construct, or a spelling that leaves no trace in the tree.
    #[inline]
    pub(crate) fn note(&mut self, version: Version, construct: &'static str, offset: usize) {
        let first = &mut self.newer[version as usize];
        if first.is_none_or(|(earlier, _)| offset < earlier) {
            *first = Some((offset, construct));
        }
    }

    pub(crate) fn of(tree: &Tree) -> Self {
        let mut needs = Self::default();
        for node in tree.root().descendants() {
            needs.note_node(node);
        }
        needs
    }

    /// Adds what the parser noted, which knows better where each construct is.
    pub(crate) fn and(mut self, noted: &Self) -> Self {
        for (first, noted) in self.newer.iter_mut().zip(noted.newer) {
            *first = match (*first, noted) {
                (Some(own), Some(noted)) if own.1 != noted.1 => Some(own.min(noted)),
                (own, noted) => noted.or(own),
            };
        }
        self
    }

    #[inline]
    fn note_node(&mut self, node: Node) {
        use Version::*;
        let kind = node.kind();
        if let Some((version, construct)) = kind.since() {
            self.note(version, construct, node.offset());
        }
        let mut note_if = |applies: bool, version, construct| {
            if applies {
                self.note(version, construct, node.offset());
            }
        };
        match kind {
            Kind::FlworExpr => note_if(!has_clause_order_of_1_0(node), V3_0, "this order of FLWOR clauses"),
            Kind::External => note_if(!node.is_empty(), V3_0, "a default value for an external variable"),
            Kind::VersionDecl => note_if(node.first().kind() == Kind::Encoding, V3_0, "an encoding without a version"),
            Kind::ValidateExpr => note_if(node.first().kind() == Kind::TypeName, V3_0, "`validate type`"),
            Kind::Wildcard => note_if(node.child(Kind::Uri).is_some(), V3_0, "a `Q{uri}*` wildcard"),
            Kind::DecimalFormatParamName => note_if(node.value() == "exponent-separator", V3_1, "`exponent-separator`"),
            Kind::AnnotationArguments => {
                let negative = |number: Node| number.as_string().is_none() && number.first().value().starts_with('-');
                note_if(node.parts().any(negative), V4_0, "a negative number in an annotation");
            }
            Kind::FunctionCallExpr | Kind::NamedFunctionRef | Kind::ConstructorFunctionExpr => {
                self.note_function_name(node.first(), V1_0);
            }
            Kind::FunctionDecl | Kind::UpdatingFunctionCall => {
                if let Some(name) = node.child(Kind::FunctionName) {
                    self.note_function_name(name, V3_0);
                }
            }
            _ if kind.namespace() == Namespace::Exist => {
                self.first_vendor_construct.get_or_insert(node.offset());
            }
            Kind::ArrowName => self.note_function_name(node, V4_0),
            Kind::ComputedElementConstructor
            | Kind::ComputedAttributeConstructor
            | Kind::ComputedNamespaceConstructor
            | Kind::ComputedPiConstructor => self.has_version_bound_name |= is_reserved_node_name(node.first().value()),
            _ => {}
        }
        if kind.text() == Some(Text::EqName) && node.value().starts_with("Q{") {
            self.note(V3_0, "a `Q{uri}` name", node.offset());
            if Name::split(node.value()).prefix.is_some() {
                self.has_prefixed_uri = true;
                self.note(V4_0, "a name with both a URI and a prefix", node.offset());
            }
        }
    }

    fn note_function_name(&mut self, name: Node, reserved_here_since: Version) {
        for version in Version::ALL.into_iter().filter(|&version| version >= reserved_here_since) {
            if is_reserved_function_name(name.value(), version) {
                self.reserved[version as usize].get_or_insert_with(|| (name.offset(), name.value().to_owned()));
            }
        }
    }

    /// The oldest version that has every construct.
    pub(crate) fn oldest(&self) -> Version {
        Version::ALL.into_iter().rfind(|&version| self.newer[version as usize].is_some()).unwrap_or(Version::V1_0)
    }

    /// The first construct that is newer than `version`, as its offset, its name and the version that it needs.
    pub(crate) fn first_newer_than(&self, version: Version) -> Option<(usize, &'static str, Version)> {
        let newer = Version::ALL.into_iter().filter(|&newer| newer > version);
        newer.filter_map(|newer| self.newer[newer as usize].map(|(offset, construct)| (offset, construct, newer))).min()
    }

    pub(crate) fn check(&self, version: Version) -> Fallible {
        if let Some((offset, construct, needed)) = self.first_newer_than(version) {
            return Err(needs_version(offset, construct, needed));
        }
        match &self.reserved[version as usize] {
            Some((offset, name)) => {
                let message = format!("`{name}` is a reserved function name in XQuery {version}");
                Err(Fault::syntax(*offset, message).help("give the name a prefix"))
            }
            None => Ok(()),
        }
    }

    /// Also refuses a vendor's syntax, which is in no version.
    pub(crate) fn check_strictly(&self, version: Version) -> Fallible {
        self.check(version)?;
        self.first_vendor_construct.map_or(Ok(()), |offset| {
            let message = format!("this `update` expression is eXist-db syntax, and not XQuery {version}");
            Err(Fault::syntax(offset, message).help("it converts when no `--lang` is given"))
        })
    }

    /// The version that a reader with no `--lang` would settle on.
    pub(crate) fn default_version(&self, declared: Option<Version>) -> Fallible<Version> {
        let candidates = Version::reading_order(declared);
        let fitting = candidates.iter().copied().find(|&version| self.check(version).is_ok());
        let fallback = candidates[0].max(self.oldest());
        fitting.map_or_else(|| self.check(fallback).map(|()| fallback), Ok)
    }

    /// Whether XML must record the version that the text was read as, for the text to come back in that version.
    pub(crate) fn is_bound_to(&self, read_as: Version, declared: Option<Version>) -> bool {
        let is_4 = |version| version == Version::V4_0;
        let differs = |default| self.has_version_bound_name && is_4(default) != is_4(read_as);
        self.has_prefixed_uri || self.default_version(declared).map_or(true, differs)
    }
}

/// `for` and `let`, then at most one `where`, then at most one `order by`.
fn has_clause_order_of_1_0(flwor: Node) -> bool {
    let mut clauses = flwor.parts();
    while clauses.take_if(Kind::ForClause).or_else(|| clauses.take_if(Kind::LetClause)).is_some() {}
    clauses.take_if(Kind::WhereClause);
    clauses.take_if(Kind::OrderByClause);
    // A clause that 1.0 does not have at all gets a message of its own.
    clauses.next().is_none_or(|next| next.kind() == Kind::ReturnClause || next.kind().since().is_some())
}
