//! The internal subset of a DOCTYPE. Nothing external is ever loaded.

use std::collections::HashMap;

use super::ill_formed;
use crate::diagnostic::{Fallible, quoted};
use crate::text::characters::{is_space, normalise_line_ends, reference};

/// The general entities that a document declares.
#[derive(Debug, Default)]
pub(crate) struct Entities {
    /// The replacement text, or `None` for an external entity.
    declared: HashMap<String, Option<String>>,
}

impl Entities {
    /// Reads the DOCTYPE of a document, if it has one.
    pub(crate) fn of(document: &str) -> Fallible<Self> {
        let mut entities = Self::default();
        let mut rest = skip_misc(document);
        if !rest.starts_with("<!DOCTYPE") {
            return Ok(entities);
        }
        rest = after_literals(rest, ['[', '>']);
        let Some(mut rest) = rest.strip_prefix('[') else { return Ok(entities) };
        loop {
            rest = skip_misc(rest);
            let offset = document.len() - rest.len();
            let end = if rest.starts_with('%') {
                rest.find(';')
            } else {
                Some(rest.len() - after_literals(rest, ['>', '>']).len())
            };
            let Some(end) = end.filter(|&end| end < rest.len() && !rest.starts_with(']')) else { return Ok(entities) };
            let declaration = &rest[..end];
            if let Some(entity) = declaration.strip_prefix("<!ENTITY") {
                entities.declare(entity.trim_start_matches(is_space), offset)?;
            } else if declaration.starts_with("<!ATTLIST") && declaration.contains(['"', '\'']) {
                return Err(ill_formed(offset, "xqx does not apply default attribute values from a DOCTYPE")
                    .help("write the attributes out"));
            }
            rest = &rest[end + 1..];
        }
    }

    fn declare(&mut self, declaration: &str, offset: usize) -> Fallible {
        let (name, definition) = declaration.split_once(is_space).unwrap_or((declaration, ""));
        let definition = definition.trim_matches(is_space);
        let literal = ['"', '\''].into_iter().find_map(|quote| definition.strip_prefix(quote)?.strip_suffix(quote));
        let replacement =
            literal.map(|literal| expand_character_references(&normalise_line_ends(literal), offset)).transpose()?;
        self.declared.entry(name.to_owned()).or_insert(replacement);
        Ok(())
    }

    pub(super) fn replacement(&self, name: &str, offset: usize) -> Fallible<&str> {
        match self.declared.get(name) {
            Some(Some(text)) => Ok(text),
            Some(None) => Err(ill_formed(
                offset,
                format!("{} is an external entity, and xqx never loads one", quoted(&format!("&{name};"))),
            )),
            None => Err(ill_formed(
                offset,
                format!("the entity {} is not declared in this document", quoted(&format!("&{name};"))),
            )),
        }
    }
}

/// Skips white space, comments and processing instructions.
fn skip_misc(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        let delimited = [("<!--", "-->"), ("<?", "?>")]
            .into_iter()
            .find_map(|(open, close)| text.strip_prefix(open)?.split_once(close));
        let Some((_, rest)) = delimited else { return text };
        text = rest;
    }
}

/// The text from the first of `stops` that is not inside a quoted literal.
fn after_literals(mut text: &str, stops: [char; 2]) -> &str {
    while let Some(at) = text.find([stops[0], stops[1], '"', '\'']) {
        let (mark, rest) = text[at..].split_at(1);
        if !matches!(mark, "\"" | "'") {
            return &text[at..];
        }
        text = rest.split_once(mark).map_or("", |(_, after)| after);
    }
    ""
}

/// Character references are expanded when an entity is declared, and entity references when it is used.
fn expand_character_references(literal: &str, offset: usize) -> Fallible<String> {
    let mut pieces = literal.split("&#");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let character =
            piece.split_once(';').and_then(|(digits, rest)| Some((reference(&format!("#{digits}"), offset)?, rest)));
        let (character, rest) =
            character.ok_or_else(|| ill_formed(offset, "this entity has a malformed character reference"))?;
        text.push(character?);
        text.push_str(rest);
    }
    Ok(text)
}
