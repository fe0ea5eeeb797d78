//! Which syntax an input is in.

use crate::text::characters::is_space;
use crate::text::encoding;
use crate::tree::vocabulary::Namespace;
use crate::xqueryx::draft2001;
use crate::{sql, xml, xquery};

/// What an input is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// XQuery text.
    XQuery,
    /// XML: XQueryX of any version, alone or inside another document.
    XQueryX,
    /// SQL, with XQuery in the literals of `XMLQUERY`, `XMLEXISTS` and `XMLTABLE`.
    Sql,
}

impl Syntax {
    /// Tells XQueryX from XQuery by the start of an input. It never guesses SQL.
    ///
    /// ```
    /// use xqx::Syntax;
    ///
    /// assert_eq!(Syntax::detect(b"<a>{ 1 }</a>"), Syntax::XQuery);
    /// assert_eq!(Syntax::detect(xqx::to_xml("1")?.as_bytes()), Syntax::XQueryX);
    /// # Ok::<(), xqx::Diagnostic>(())
    /// ```
    pub fn detect(input: &[u8]) -> Self {
        const HEAD: usize = 1 << 20;
        if !encoding::preview(input, 1024).trim_start_matches(is_space).starts_with('<') {
            return Self::XQuery;
        }
        let head = encoding::preview(input, HEAD);
        let has_prolog =
            ["<?xml ", "<!DOCTYPE"].iter().any(|opening| head.trim_start_matches(is_space).starts_with(opening));
        let has_namespace =
            [Namespace::Core.uri(), sql::NAMESPACE].iter().chain(&draft2001::NAMESPACES).any(|uri| head.contains(uri));
        if has_prolog || has_namespace { Self::XQueryX } else { Self::XQuery }
    }

    pub(super) fn declared_encoding(self, text: &str) -> Option<String> {
        match self {
            Self::XQuery => xquery::declaration(text).encoding,
            Self::XQueryX => xml::declared_encoding(text),
            Self::Sql => None,
        }
    }
}
