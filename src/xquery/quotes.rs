//! The setting for the quotation marks of string literals.

use std::fmt;
use std::str::FromStr;

use crate::diagnostic::{Code, Diagnostic, Fault, one_of, quoted};

/// The quotation marks of string literals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Quotes {
    /// Those that the author wrote.
    #[default]
    Keep,
    /// `"`, unless that takes more escapes.
    Double,
    /// `'`, unless that takes more escapes.
    Single,
}

impl Quotes {
    pub(crate) const ALL: [Self; 3] = [Self::Keep, Self::Double, Self::Single];

    /// The name that `--quotes` takes, such as `"double"`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Keep => "keep",
            Self::Double => "double",
            Self::Single => "single",
        }
    }
}

impl fmt::Display for Quotes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl FromStr for Quotes {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::ALL.into_iter().find(|quotes| quotes.as_str() == text).ok_or_else(|| {
            let names = one_of(Self::ALL.map(|quotes| quoted(quotes.as_str())));
            Fault::new(Code::Setting, 0, format!("{} is no kind of quotes: expected {names}", quoted(text)))
                .locate(text)
        })
    }
}
