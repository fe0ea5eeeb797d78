//! Which syntax an input is in.

use std::borrow::Cow;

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
        let start = encoding::preview(input, 1024);
        let start = start.trim_start_matches(is_space);
        let has_prolog = start.starts_with("<!DOCTYPE")
            || start.strip_prefix("<?xml").is_some_and(|rest| rest.starts_with(is_space));
        let has_namespace = || {
            let head = encoding::preview(input, HEAD);
            [Namespace::Core.uri(), sql::NAMESPACE].iter().chain(&draft2001::NAMESPACES).any(|uri| head.contains(uri))
        };
        if has_prolog || start.starts_with('<') && has_namespace() { Self::XQueryX } else { Self::XQuery }
    }

    /// As much of an input as its declaration of an encoding can take up.
    pub(super) fn head(self, input: &[u8]) -> Cow<'_, str> {
        let length = match self {
            // It may follow a long comment, such as a licence.
            Self::XQuery => 64 << 10,
            // The `>` may be two bytes.
            Self::XQueryX => memchr::memchr(b'>', input).map_or(0, |end| end + 2),
            Self::Sql => 0,
        };
        encoding::preview(input, length)
    }

    pub(super) fn declared_encoding(self, text: &str) -> Option<String> {
        match self {
            Self::XQuery => xquery::declaration(text).encoding,
            Self::XQueryX => xml::declared_encoding(text),
            Self::Sql => None,
        }
    }
}
