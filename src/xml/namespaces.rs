//! The prefixes in scope, by Namespaces in XML.

use std::collections::HashMap;

use crate::diagnostic::{Fallible, Fault, quoted};

/// An index into the namespace URIs that the reader has met. Equal URIs have equal indices.
pub(crate) type UriIndex = usize;

pub(super) const NO_NAMESPACE: UriIndex = 0;

const XML: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS: &str = "http://www.w3.org/2000/xmlns/";

struct Declaration<'a> {
    /// That of its element.
    depth: usize,
    prefix: &'a str,
    hidden: Option<UriIndex>,
}

pub(super) struct Namespaces<'a> {
    uris: Vec<String>,
    indices: HashMap<String, UriIndex>,
    bindings: HashMap<&'a str, UriIndex>,
    declarations: Vec<Declaration<'a>>,
    /// XML 1.1 has `xmlns:p=""`.
    may_undeclare: bool,
    /// The prefix of the last element with its colon, or nothing for the default namespace, and what it stands for.
    /// Nearly every name has the same.
    pub(super) usual: (&'a str, UriIndex),
}

impl<'a> Namespaces<'a> {
    pub(super) fn new(may_undeclare: bool) -> Self {
        let uris = vec![String::new(), XML.to_owned()];
        Self {
            indices: uris.iter().cloned().zip(0..).collect(),
            uris,
            bindings: HashMap::from([("", NO_NAMESPACE), ("xml", 1)]),
            declarations: Vec::new(),
            may_undeclare,
            usual: ("", NO_NAMESPACE),
        }
    }

    #[inline]
    pub(super) fn uri(&self, index: UriIndex) -> &str {
        &self.uris[index]
    }

    pub(super) fn binding(&self, prefix: &str) -> Option<UriIndex> {
        self.bindings.get(prefix).copied()
    }

    /// Binds a prefix, or the default namespace for an empty one, until the element at `depth` ends.
    pub(super) fn declare(&mut self, prefix: &'a str, uri: &str, depth: usize, offset: usize) -> Fallible {
        let is_undeclared = uri.is_empty() && !prefix.is_empty();
        let problem = match (prefix, uri) {
            ("xml", XML) => None,
            ("xml" | "xmlns", _) => Some(format!("the prefix `{prefix}` is reserved, and cannot be declared so")),
            (_, XML | XMLNS) => Some(format!("the namespace `{uri}` is reserved, and cannot be declared so")),
            _ if is_undeclared && !self.may_undeclare => {
                Some(format!("the prefix {} cannot have an empty namespace in XML 1.0", quoted(prefix)))
            }
            _ => None,
        };
        if let Some(message) = problem {
            return Err(Fault::ill_formed(offset, message));
        }
        let index = self.indices.get(uri).copied().unwrap_or_else(|| {
            self.indices.insert(uri.to_owned(), self.uris.len());
            self.uris.push(uri.to_owned());
            self.uris.len() - 1
        });
        let hidden = self.rebind(prefix, (!is_undeclared).then_some(index));
        self.declarations.push(Declaration { depth, prefix, hidden });
        Ok(())
    }

    fn rebind(&mut self, prefix: &'a str, uri: Option<UriIndex>) -> Option<UriIndex> {
        let hidden = match uri {
            Some(uri) => self.bindings.insert(prefix, uri),
            None => self.bindings.remove(prefix),
        };
        self.usual = ("", self.bindings[""]);
        hidden
    }

    /// `prefix` has its colon, or is empty.
    #[inline]
    pub(super) fn resolve(&self, prefix: &str, offset: usize) -> Fallible<UriIndex> {
        if prefix == self.usual.0 {
            return Ok(self.usual.1);
        }
        let prefix = prefix.trim_end_matches(':');
        self.binding(prefix).ok_or_else(|| match prefix {
            "xmlns" => Fault::ill_formed(offset, "an element cannot have the prefix `xmlns`"),
            _ => Fault::ill_formed(offset, format!("the prefix {} is not declared", quoted(prefix))),
        })
    }

    /// Ends the scope of what the element at `depth` declared.
    #[inline]
    pub(super) fn leave(&mut self, depth: usize) {
        if self.declarations.last().is_some_and(|last| last.depth == depth) {
            self.undo(depth);
        }
    }

    #[cold]
    fn undo(&mut self, depth: usize) {
        while let Some(Declaration { prefix, hidden, .. }) = self.declarations.pop_if(|last| last.depth == depth) {
            self.rebind(prefix, hidden);
        }
    }
}
