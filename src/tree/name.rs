//! The parts of a name.

/// A name taken apart. The tree stores `local`, `prefix:local`, `Q{uri}local` or `Q{uri}prefix:local`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Name<'t> {
    pub(crate) uri: Option<&'t str>,
    pub(crate) prefix: Option<&'t str>,
    pub(crate) local: &'t str,
}

impl<'t> Name<'t> {
    #[inline]
    pub(crate) fn split(stored: &'t str) -> Self {
        let (uri, lexical) = Self::split_uri(stored);
        match lexical.bytes().position(|byte| byte == b':') {
            Some(colon) => Self { uri, prefix: Some(&lexical[..colon]), local: &lexical[colon + 1..] },
            None => Self { uri, prefix: None, local: lexical },
        }
    }

    /// The URI and what follows it. The URI may hold any character, and the rest no `}`.
    #[inline]
    pub(crate) fn split_uri(stored: &'t str) -> (Option<&'t str>, &'t str) {
        match stored.strip_prefix("Q{").and_then(|braced| braced.rsplit_once('}')) {
            Some((uri, lexical)) => (Some(uri), lexical),
            None => (None, stored),
        }
    }
}
