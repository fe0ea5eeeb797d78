//! One input, with its settings and its destination.

use std::path::{Path, PathBuf};

use crate::document::{Options, Syntax};

pub enum Destination {
    Stdout,
    /// A diff against the input, on standard output.
    Patch,
    File(PathBuf),
    /// A file whose folders are made as needed.
    InFolder(PathBuf),
    /// The text file that the job has read, of which there may be no other copy.
    InPlace(PathBuf),
}

pub enum Origin {
    File(PathBuf),
    /// With the file that it stands for.
    Stdin(Option<PathBuf>),
}

impl Origin {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Stdin(_) => None,
        }
    }

    /// The path that it goes by.
    pub fn name(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Stdin(path) => path.as_deref(),
        }
    }
}

/// The text that an XML input came from.
pub struct Original {
    pub path: PathBuf,
    pub syntax: Syntax,
    pub options: Options,
    /// It was looked for in a folder, which has none for a query that is new.
    pub may_be_missing: bool,
}

pub struct Job {
    pub origin: Origin,
    /// Nothing if only the content can tell.
    pub syntax: Option<Syntax>,
    pub options: Options,
    pub original: Option<Original>,
    pub destination: Destination,
}

impl Job {
    pub fn name(&self) -> String {
        self.origin.name().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }

    /// The file that the job writes, or prints a patch for.
    pub fn changed_file(&self) -> Option<&Path> {
        match &self.destination {
            Destination::Stdout => None,
            Destination::Patch => self.origin.file(),
            Destination::File(path) | Destination::InFolder(path) | Destination::InPlace(path) => Some(path),
        }
    }
}
