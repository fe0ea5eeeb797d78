//! A fault in a settings file.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;

/// A fault in an `xqx.toml`. It displays as `path:line:column: message [code]`.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    pub(super) path: PathBuf,
    pub(super) diagnostic: Diagnostic,
}

impl Error {
    /// The settings file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What is wrong in it, and where.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.path.display(), self.diagnostic)
    }
}

/// The full report, so that `unwrap` and `?` in `main` show the place.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.render(&self.path.display().to_string(), false))
    }
}

impl std::error::Error for Error {}
