//! Attribute-list declarations: which values are tokens, and which have a default.

use std::borrow::Cow;
use std::collections::HashMap;

use super::entities::{Expansion, doubtful};
use crate::diagnostic::{Fallible, quoted};
use crate::text::characters::is_ncname;
use crate::xml::cursor::Cursor;

/// One attribute of a declaration, as it is written.
pub(super) struct Definition<'t> {
    pub(super) name: &'t str,
    /// Whether its type is any but `CDATA`.
    pub(super) is_tokens: bool,
    /// The literal, and where it stands.
    pub(super) default: Option<(&'t str, usize)>,
}

impl<'t> Definition<'t> {
    pub(super) fn read(cursor: &mut Cursor<'t>) -> Fallible<Self> {
        const TYPES: [&str; 9] =
            ["CDATA", "ID", "IDREF", "IDREFS", "ENTITY", "ENTITIES", "NMTOKEN", "NMTOKENS", "NOTATION"];
        let name = cursor.qname()?;
        cursor.space()?;
        let mut is_tokens = true;
        if cursor.rest.starts_with('(') {
            enumeration(cursor, |_| true)?;
        } else {
            match cursor.word_that(|word| TYPES.contains(&word), "an attribute type such as `CDATA`")? {
                "CDATA" => is_tokens = false,
                "NOTATION" => cursor.space().and_then(|()| enumeration(cursor, is_ncname))?,
                _ => {}
            }
        }
        cursor.space()?;
        if cursor.take("#REQUIRED") || cursor.take("#IMPLIED") {
            return Ok(Self { name, is_tokens, default: None });
        }
        if cursor.take("#FIXED") {
            cursor.space()?;
        } else if !cursor.is_at_literal() {
            return Err(cursor.expected("`#REQUIRED`, `#IMPLIED`, `#FIXED` or a value in quotes"));
        }
        let offset = cursor.offset();
        Ok(Self { name, is_tokens, default: Some((cursor.literal()?, offset)) })
    }
}

fn enumeration(cursor: &mut Cursor, is_legal: fn(&str) -> bool) -> Fallible {
    cursor.expect("(")?;
    loop {
        cursor.skip_space();
        cursor.word_that(is_legal, "a name")?;
        cursor.skip_space();
        if !cursor.take("|") {
            return cursor.expect(")");
        }
    }
}

/// What is declared about the attributes of one element.
#[derive(Debug, Default)]
pub(in crate::xml) struct AttributeList {
    is_tokens: HashMap<String, bool>,
    defaults: Vec<DefaultValue>,
}

#[derive(Debug)]
struct DefaultValue {
    name: String,
    value: String,
    is_doubtful: bool,
}

impl AttributeList {
    /// The first declaration of an attribute is the one that counts.
    pub(super) fn declare(&mut self, name: &str, is_tokens: bool, default: Option<String>, is_doubtful: bool) {
        if self.is_tokens.contains_key(name) {
            return;
        }
        self.is_tokens.insert(name.to_owned(), is_tokens);
        self.defaults.extend(default.map(|value| {
            let value = if is_tokens { collapse(&value) } else { value };
            DefaultValue { name: name.to_owned(), value, is_doubtful }
        }));
    }

    /// Normalises the attributes of a tag by their types, and adds the defaults that it lacks.
    pub(in crate::xml) fn apply<'a>(
        &'a self,
        attributes: &mut Vec<(&'a str, Cow<'a, str>)>,
        expansion: &mut Expansion,
        offset: usize,
    ) -> Fallible {
        for (name, value) in attributes.iter_mut() {
            if self.is_tokens.get(*name) == Some(&true) {
                *value = collapse(value).into();
            }
        }
        let written = attributes.len();
        for DefaultValue { name, value, is_doubtful } in &self.defaults {
            if attributes[..written].iter().any(|(own, _)| own == name) {
                continue;
            }
            if *is_doubtful {
                expansion.skip(offset, || doubtful(&format!("the default of the attribute {}", quoted(name))));
            }
            expansion.budget.charge(name.len() + value.len(), 0, offset)?;
            attributes.push((name, value.into()));
        }
        Ok(())
    }
}

fn collapse(value: &str) -> String {
    value.split(' ').filter(|token| !token.is_empty()).collect::<Vec<_>>().join(" ")
}
