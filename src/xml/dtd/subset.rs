//! The DOCTYPE and its internal subset, with parameter entities expanded.

use std::collections::HashMap;
use std::rc::Rc;

use super::attributes::{self, AttributeList};
use super::elements;
use super::entities::{Budget, Definition, Entities, Entity, Expansion, Site, recursion};
use crate::diagnostic::{Fallible, Fault, quoted};
use crate::text::characters::normalise_line_ends;
use crate::xml::cursor::Cursor;
use crate::xml::tokens::{Reference, Tokeniser};

/// What the internal subset declares that bears on the document's content.
#[derive(Debug, Default)]
pub(in crate::xml) struct Dtd {
    entities: Entities,
    /// By the name of the element as it is written, since a DTD knows no namespaces.
    pub(in crate::xml) attribute_lists: HashMap<String, AttributeList>,
    budget: Budget,
}

impl Dtd {
    /// For the document's own references.
    pub(in crate::xml) fn expansion(&self) -> Expansion<'_> {
        Expansion::new(&self.entities, self.budget, Site::Document)
    }
}

/// Reads on from `<!DOCTYPE` to its `>`.
pub(in crate::xml) fn read(cursor: &mut Cursor, is_standalone: bool) -> Fallible<Dtd> {
    let mut subset = Subset::default();
    subset.dtd.entities.is_standalone = is_standalone;
    cursor.space()?;
    cursor.qname()?;
    if cursor.skip_space() && !cursor.rest.starts_with(['[', '>']) {
        external_id(cursor, false)?;
        subset.dtd.entities.has_other_parts = true;
        cursor.skip_space();
    }
    if cursor.take("[") {
        subset.declarations(cursor)?;
        cursor.skip_space();
    }
    cursor.expect(">")?;
    subset.undeclared.filter(|_| subset.dtd.entities.must_be_declared()).map_or(Ok(subset.dtd), Err)
}

#[derive(Default)]
struct Subset {
    dtd: Dtd,
    /// The replacement text of each parameter entity that has a known one.
    parameters: HashMap<String, Option<Rc<str>>>,
    /// The parameter entities that are being expanded, outermost first.
    open: Vec<String>,
    /// Whether a parameter entity was not read. It may override any later declaration (XML 1.0, section 5.1).
    is_doubtful: bool,
    /// The first entity in a default value that was not declared before it.
    undeclared: Option<Fault>,
}

impl Subset {
    /// Reads on to the `]` of the subset, or to the end of a parameter entity.
    fn declarations(&mut self, cursor: &mut Cursor) -> Fallible {
        loop {
            cursor.skip_space();
            let offset = cursor.offset();
            if if cursor.is_in_entity() { cursor.rest.is_empty() } else { cursor.take("]") } {
                return Ok(());
            } else if cursor.take("%") {
                let name = cursor.ncname()?;
                cursor.expect(";")?;
                self.expand(name, offset, cursor.is_in_entity())?;
            } else if cursor.rest.starts_with("<?") || cursor.rest.starts_with("<!--") {
                let place = |at| if cursor.is_in_entity() { offset } else { offset + at };
                cursor.rest = Tokeniser::new().token(cursor.rest).map_err(|fault| fault.moved(place))?.1;
            } else if cursor.rest.starts_with("<![") {
                return Err(Fault::ill_formed(offset, "a conditional section cannot stand in an internal subset"));
            } else if cursor.take("<!") {
                self.declaration(cursor)?;
            } else {
                return Err(cursor.expected(if cursor.is_in_entity() {
                    "a declaration"
                } else {
                    "a declaration or `]`"
                }));
            }
        }
    }

    fn expand(&mut self, name: &str, offset: usize, is_nested: bool) -> Fallible {
        let reference = format!("%{name};");
        self.dtd.entities.has_other_parts = true;
        let is_standalone = self.dtd.entities.is_standalone;
        match self.parameters.get(name).cloned() {
            _ if self.open.contains(&reference) => return Err(recursion(&reference, offset)),
            Some(Some(text)) => {
                self.dtd.budget.charge(text.len(), self.open.len(), offset)?;
                self.open.push(reference);
                self.declarations(&mut Cursor::in_entity(&text, offset))?;
                self.open.pop();
            }
            None if is_standalone && !is_nested => {
                let message = format!("the entity {} is not declared in this document", quoted(&reference));
                return Err(Fault::ill_formed(offset, message));
            }
            _ => self.is_doubtful |= !is_standalone,
        }
        Ok(())
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Fallible {
        let is_keyword = |word: &str| matches!(word, "ELEMENT" | "ATTLIST" | "ENTITY" | "NOTATION");
        let keyword = cursor.word_that(is_keyword, "`ELEMENT`, `ATTLIST`, `ENTITY` or `NOTATION`")?;
        cursor.space()?;
        match keyword {
            "ELEMENT" => elements::read(cursor)?,
            "ATTLIST" => self.attribute_list(cursor)?,
            "ENTITY" => self.entity(cursor)?,
            _ => {
                cursor.ncname()?;
                cursor.space()?;
                external_id(cursor, true)?;
            }
        }
        cursor.skip_space();
        cursor.expect(">")
    }

    fn attribute_list(&mut self, cursor: &mut Cursor) -> Fallible {
        let element = cursor.qname()?;
        let list = self.dtd.attribute_lists.entry(element.to_owned()).or_default();
        let site = if cursor.is_in_entity() { Site::ParameterEntity } else { Site::Subset };
        while cursor.skip_space() && !cursor.rest.starts_with('>') {
            let attributes::Definition { name, is_tokens, default } = attributes::Definition::read(cursor)?;
            let mut expansion = Expansion::new(&self.dtd.entities, self.dtd.budget, site);
            let mut value = None;
            if let Some((raw, offset)) = default {
                expansion.attribute_value(raw, site == Site::Subset, offset, value.insert(String::new()))?;
            }
            list.declare(name, is_tokens && !self.is_doubtful, value, self.is_doubtful || expansion.unread.is_some());
            self.dtd.budget = expansion.budget;
            self.undeclared = self.undeclared.take().or(expansion.undeclared);
        }
        Ok(())
    }

    fn entity(&mut self, cursor: &mut Cursor) -> Fallible {
        let is_parameter = cursor.take("%");
        if is_parameter {
            cursor.space()?;
        }
        let name = cursor.ncname()?.to_owned();
        cursor.space()?;
        let mut definition = Definition::External;
        if cursor.is_at_literal() {
            definition = Definition::Internal(replacement_text(cursor)?);
        } else {
            external_id(cursor, false)?;
            if !is_parameter && cursor.skip_space() && cursor.take("NDATA") {
                cursor.space()?;
                cursor.ncname()?;
                definition = Definition::Unparsed;
            }
        }
        if self.is_doubtful {
            definition = Definition::Doubtful;
        }
        // The first declaration of an entity is the one that counts.
        if is_parameter {
            let text = if let Definition::Internal(text) = definition { Some(text.into()) } else { None };
            self.parameters.entry(name).or_insert(text);
        } else {
            let entity = self.dtd.entities.declared.entry(name);
            entity.or_insert(Entity { definition, is_declared_directly: false }).is_declared_directly |=
                !cursor.is_in_entity();
        }
        Ok(())
    }
}

/// Reads an entity's literal. Character references are replaced now, and entity references when it is used.
fn replacement_text(cursor: &mut Cursor) -> Fallible<String> {
    let (offset, literal) = (cursor.offset(), cursor.literal()?);
    let literal = if cursor.is_in_entity() { literal.into() } else { normalise_line_ends(literal) };
    if literal.contains('%') {
        return Err(Fault::ill_formed(offset, "`%` cannot stand in an entity's value in an internal subset")
            .help("write `&#37;`"));
    }
    let (mut text, mut rest) = (String::new(), &*literal);
    while let Some((before, body)) = rest.split_once('&') {
        text += before;
        let (reference, after) = Reference::in_literal(body, offset)?;
        match reference {
            Reference::Character(character) if body.starts_with('#') => text.push(character),
            _ => text += &rest[before.len()..rest.len() - after.len()],
        }
        rest = after;
    }
    Ok(text + rest)
}

/// Only a notation may have a public identifier alone.
fn external_id(cursor: &mut Cursor, is_notation: bool) -> Fallible {
    let keyword = cursor.word_that(|word| matches!(word, "SYSTEM" | "PUBLIC"), "`SYSTEM` or `PUBLIC`")?;
    cursor.space()?;
    let (offset, literal) = (cursor.offset(), cursor.literal()?);
    if keyword == "SYSTEM" {
        return Ok(());
    }
    if let Some(c) = literal.chars().find(|&c| !c.is_ascii_alphanumeric() && !" \r\n-'()+,./:=?;!*#@$_%".contains(c)) {
        return Err(Fault::ill_formed(offset, format!("a public identifier cannot hold {}", quoted(&c.to_string()))));
    }
    if !is_notation {
        cursor.space()?;
    } else if !(cursor.skip_space() && cursor.is_at_literal()) {
        return Ok(());
    }
    cursor.literal().map(drop)
}
