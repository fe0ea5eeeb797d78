//! What a document says about itself before its root element: the XML declaration and the DOCTYPE.

use std::ops::Range;

use super::cursor::Cursor;
use super::dtd::{self, Dtd};
use super::tokens::{self, Tokeniser};
use crate::diagnostic::{Fallible, Fault, quoted};
use crate::text::characters::is_space;
use crate::text::encoding::is_well_formed_name;

#[derive(Debug, Default)]
pub(crate) struct Prolog {
    /// Where the XML declaration ends.
    pub(super) start: usize,
    pub(super) is_version_1_1: bool,
    pub(super) doctype: Option<Range<usize>>,
    pub(super) dtd: Dtd,
}

impl Prolog {
    pub(crate) fn of(document: &str) -> Fallible<Self> {
        let mut cursor = Cursor::in_document(document, 0);
        let Declaration { version, is_standalone, .. } = Declaration::read(&mut cursor)?;
        let mut prolog = Self { start: cursor.offset(), is_version_1_1: version == "1.1", ..Self::default() };
        let mut tokeniser = Tokeniser::new();
        cursor.skip_space();
        while cursor.rest.starts_with("<?") || cursor.rest.starts_with("<!--") {
            cursor.rest = tokeniser.token(cursor.rest).map_err(|fault| fault.moved(|at| cursor.offset() + at))?.1;
            cursor.skip_space();
        }
        let start = cursor.offset();
        if cursor.take("<!DOCTYPE") {
            prolog.dtd = dtd::read(&mut cursor, is_standalone)?;
            tokens::check_characters(&document[start..cursor.offset()])
                .map_err(|fault| fault.moved(|at| start + at))?;
            prolog.doctype = Some(start..cursor.offset());
        }
        Ok(prolog)
    }
}

/// The encoding that the XML declaration at the start of `text` names.
pub(crate) fn declared_encoding(text: &str) -> Option<String> {
    Declaration::read(&mut Cursor::in_document(text, 0)).ok()?.encoding.map(str::to_owned)
}

#[derive(Default)]
struct Declaration<'t> {
    version: &'t str,
    encoding: Option<&'t str>,
    is_standalone: bool,
}

impl<'t> Declaration<'t> {
    fn read(cursor: &mut Cursor<'t>) -> Fallible<Self> {
        let is_there =
            cursor.rest.strip_prefix("<?xml").is_some_and(|rest| rest.starts_with(|c| is_space(c) || c == '?'));
        if !is_there {
            return Ok(Self::default());
        }
        cursor.take("<?xml");
        let is_version = |value: &str| {
            value.strip_prefix("1.").is_some_and(|minor| !minor.is_empty() && minor.bytes().all(|b| b.is_ascii_digit()))
        };
        let Some(version) = Self::field(cursor, "version", is_version, "`1.0`")? else {
            cursor.skip_space();
            return Err(cursor.expected("`version`"));
        };
        let encoding = Self::field(cursor, "encoding", is_well_formed_name, "the name of an encoding")?;
        let standalone = Self::field(cursor, "standalone", |value| matches!(value, "yes" | "no"), "`yes` or `no`")?;
        cursor.skip_space();
        cursor.expect("?>").map_err(|fault| {
            fault.help("an XML declaration has `version`, `encoding` and `standalone`, in that order and spaced apart")
        })?;
        Ok(Self { version, encoding, is_standalone: standalone == Some("yes") })
    }

    fn field(
        cursor: &mut Cursor<'t>,
        name: &str,
        is_legal: impl FnOnce(&str) -> bool,
        expected: &str,
    ) -> Fallible<Option<&'t str>> {
        let mut ahead = *cursor;
        if !(ahead.skip_space() && ahead.take(name)) {
            return Ok(None);
        }
        ahead.skip_space();
        ahead.expect("=")?;
        ahead.skip_space();
        let (offset, value) = (ahead.offset(), ahead.literal()?);
        if !is_legal(value) {
            return Err(Fault::ill_formed(offset, format!("`{name}` is {}: expected {expected}", quoted(value))));
        }
        *cursor = ahead;
        Ok(Some(value))
    }
}
