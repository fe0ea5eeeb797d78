//! Element and attribute constructors.

use super::{Writer, lacks, lexical};
use crate::diagnostic::Fallible;
use crate::tree::{Kind, Node};
use crate::xqueryx::draft2001::dtd::Tag;

impl Writer<'_, '_> {
    pub(super) fn constructor(&mut self, node: Node) -> Fallible {
        for part in node.parts() {
            match part.kind() {
                Kind::DirectTagName | Kind::ElementName => {
                    self.element(Tag::ElementName, &[], |this| this.leaf(Tag::Identifier, &[], lexical(part)?))?
                }
                Kind::TagNameExpr if part.first().ungrouped().kind() == Kind::VarRef => {
                    self.element(Tag::ElementName, &[], |this| this.expr(part.first()))?
                }
                Kind::AttributeList => part.parts().try_for_each(|attribute| self.attribute(attribute))?,
                Kind::ElementContent | Kind::ContentExpr => part.parts().try_for_each(|item| self.expr(item))?,
                _ => return Err(lacks(part)),
            }
        }
        Ok(())
    }

    pub(super) fn attribute(&mut self, attribute: Node) -> Fallible {
        if attribute.kind() != Kind::AttributeConstructor {
            return Err(lacks(attribute));
        }
        let value = attribute.last();
        self.element(Tag::AttributeConstructor, &[], |this| {
            this.element(Tag::AttributeName, &[], |this| this.leaf(Tag::Identifier, &[], attribute.first().value()))?;
            this.element(Tag::AttributeValue, &[], |this| match value.only_child() {
                Some(only) => this.expr(only),
                None if value.is_empty() => this.string(value.value()),
                None => this.function("concat", |this| {
                    value.parts().try_for_each(|part| match part.as_string() {
                        Some(text) => this.string(text),
                        None => this.function("string-join", |this| this.expr(part).and_then(|()| this.string(" "))),
                    })
                }),
            })
        })
    }
}
