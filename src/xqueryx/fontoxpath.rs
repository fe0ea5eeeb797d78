//! Two ways in which fontoxpath writes URIs differently from the W3C converter.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::text::characters::reference;
use crate::tree::Kind;

/// fontoxpath copies the URI of `Q{uri}name` from the query with its references unexpanded.
/// It also quotes the query in a comment at the start of the module, which tells such a URI from any other.
#[derive(Default)]
pub(super) struct QuotedUris<'a>(HashSet<&'a str>);

impl<'a> QuotedUris<'a> {
    pub(super) fn in_comment(comment: &'a str) -> Self {
        let uris = comment.split("Q{").skip(1).filter_map(|rest| Some(rest.split_once('}')?.0));
        Self(uris.filter(|uri| uri.contains('&')).collect())
    }

    pub(super) fn expand<'u>(&self, uri: &'u str) -> Cow<'u, str> {
        let expanded = || {
            let mut pieces = uri.split('&');
            let mut text = pieces.next()?.to_owned();
            for piece in pieces {
                let (name, rest) = piece.split_once(';')?;
                text.push(reference(name, 0)?.ok()?);
                text.push_str(rest);
            }
            Some(text)
        };
        self.0.contains(uri).then(expanded).flatten().map_or(uri.into(), Cow::Owned)
    }
}

const FUNCTIONS: &str = "http://www.w3.org/2005/xpath-functions";

const PREDECLARED: [(&str, &str); 9] = [
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("xs", "http://www.w3.org/2001/XMLSchema"),
    ("xsi", "http://www.w3.org/2001/XMLSchema-instance"),
    ("fn", FUNCTIONS),
    ("local", "http://www.w3.org/2005/xquery-local-functions"),
    ("math", "http://www.w3.org/2005/xpath-functions/math"),
    ("map", "http://www.w3.org/2005/xpath-functions/map"),
    ("array", "http://www.w3.org/2005/xpath-functions/array"),
    ("err", "http://www.w3.org/2005/xqt-errors"),
];

/// The namespace bindings of the prolog so far.
///
/// fontoxpath gives a name both its `prefix` and the `URI` that it resolved to, which the W3C
/// stylesheet forbids. The URI is dropped only where the prefix says the same.
#[derive(Default)]
pub(super) struct Bindings {
    /// `None` for a prefix that a direct constructor has bound, whose scope is not tracked.
    declared: HashMap<String, Option<String>>,
    default_function: Option<String>,
}

impl Bindings {
    /// Notes a declaration, given the text of its first two children.
    pub(super) fn note(&mut self, kind: Kind, (first_kind, first): (Kind, &str), second: &str) {
        match (kind, first_kind) {
            (Kind::NamespaceDeclaration, Kind::Prefix) => drop(self.declared.insert(first.to_owned(), None)),
            (_, Kind::Prefix | Kind::NamespacePrefix) => {
                drop(self.declared.insert(first.to_owned(), Some(second.to_owned())))
            }
            (_, Kind::DefaultNamespaceCategory) if first == "function" => {
                self.default_function = Some(second.to_owned())
            }
            _ => {}
        }
    }

    /// Whether `prefix` alone, which may be empty, puts a name of this kind in `uri`.
    pub(super) fn implies(&self, kind: Kind, prefix: &str, uri: &str) -> bool {
        let bound = match (prefix, self.declared.get(prefix)) {
            ("", _) if matches!(kind, Kind::FunctionName | Kind::ArrowName) => {
                Some(self.default_function.as_deref().unwrap_or(FUNCTIONS))
            }
            ("", _) => matches!(kind, Kind::Name | Kind::VarName).then_some(""),
            (_, Some(declared)) => declared.as_deref(),
            (_, None) => PREDECLARED.iter().find(|(known, _)| *known == prefix).map(|&(_, uri)| uri),
        };
        bound == Some(uri)
    }
}
