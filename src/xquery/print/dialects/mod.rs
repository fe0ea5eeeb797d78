//! The syntax of the engines, one file for each, and the tests by which the printer chooses their spellings.

mod exist;
mod marklogic;

use super::Printer;
use crate::tree::vocabulary::Feature;
use crate::tree::{Form, Kind, Node};
use crate::xquery::sinks::{Fidelity, Sink};

impl<'t, S: Sink<'t>> Printer<'t, S> {
    #[inline]
    pub(super) fn has(&self, feature: Feature) -> bool {
        self.style.features.has(feature)
    }

    /// Whether a node is written in an engine's own words.
    #[inline]
    pub(super) fn uses_words_of(&self, feature: Feature, node: Node) -> bool {
        self.has(feature)
            && (self.has_form(node, Form::VENDOR)
                || self.style.preferred.has(feature) && !self.has_form(node, Form::STANDARD))
    }

    /// Whether the source had a form that is safe only in some places. If so, the text will be checked.
    #[inline]
    pub(super) fn dares(&mut self, node: Node, form: Form) -> bool {
        let dares = self.has_form(node, form) && !self.style.is_cautious;
        self.is_risky |= dares;
        dares
    }

    /// Whether a query body must stand in parentheses, because its first name could continue what the engine reads before it.
    pub(super) fn starts_with_keyword(&self, body: Node) -> bool {
        let keywords: &[&str] = match () {
            _ if self.style.fidelity != Fidelity::Fresh && !self.style.is_cautious => return false,
            _ if self.has(Feature::LegacyProlog) => &["at", "encoding"],
            _ => return false,
        };
        let is_name =
            |node: &Node| matches!(node.kind(), Kind::NameTest | Kind::FunctionName | Kind::TypeName | Kind::NcName);
        body.descendants()
            .find(is_name)
            .is_some_and(|name| keywords.contains(&name.value().split(':').next().unwrap_or_default()))
    }

    /// An engine's expression that is no operator.
    pub(super) fn vendor_primary(&mut self, node: Node<'t>) {
        self.marklogic_constructor(node);
    }
}
