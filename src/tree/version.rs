//! The versions of the XQuery language.

use std::fmt;
use std::str::FromStr;

/// A version of the XQuery language. Later versions compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Version {
    /// XQuery 1.0.
    V1_0,
    /// XQuery 3.0.
    V3_0,
    /// XQuery 3.1.
    V3_1,
    /// XQuery 4.0, by the drafts up to September 2026.
    V4_0,
}

impl Version {
    pub(crate) const ALL: [Version; 4] = [Self::V1_0, Self::V3_0, Self::V3_1, Self::V4_0];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|version| version.as_str() == name)
    }

    /// The versions to try when none is asked for.
    pub(crate) fn reading_order(declared: Option<Self>) -> &'static [Self] {
        match declared {
            Some(Self::V4_0) => &[Self::V4_0],
            Some(Self::V3_0) => &[Self::V3_1, Self::V3_0, Self::V4_0],
            Some(Self::V1_0) => &[Self::V3_1, Self::V1_0, Self::V4_0],
            Some(Self::V3_1) | None => &[Self::V3_1, Self::V4_0],
        }
    }

    /// The version as a version declaration writes it, such as `"3.1"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::V1_0 => "1.0",
            Self::V3_0 => "3.0",
            Self::V3_1 => "3.1",
            Self::V4_0 => "4.0",
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl FromStr for Version {
    type Err = crate::diagnostic::Diagnostic;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        use crate::diagnostic::{Code, Fault};
        Self::named(text).ok_or_else(|| {
            Fault::new(Code::UnknownVersion, 0, "the XQuery versions are 1.0, 3.0, 3.1 and 4.0").locate(text)
        })
    }
}
