//! One input, and what is done with it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::document::{Document, Options, Syntax};

use super::files::{self, Durability, ReadError};
use super::messages::{Message, Report};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    ToXml,
    ToText,
    Check,
    Roundtrip,
    Format,
    FormatInPlace,
    CheckFormat,
}

impl Action {
    pub fn has_output(self) -> bool {
        matches!(self, Self::ToXml | Self::ToText | Self::Format)
    }

    pub fn reads(self, syntax: Syntax) -> bool {
        match self {
            Self::Check | Self::Roundtrip => true,
            Self::ToXml => syntax != Syntax::XQueryX,
            Self::ToText => syntax == Syntax::XQueryX,
            Self::Format | Self::FormatInPlace | Self::CheckFormat => syntax == Syntax::XQuery,
        }
    }

    /// The syntax to read an input as, given what its name suggests. Nothing if only its content can tell.
    fn syntax(self, suggested: Option<Syntax>) -> Option<Syntax> {
        match (self, suggested) {
            (Self::Check | Self::Roundtrip, _) => suggested,
            (Self::ToText, _) => Some(Syntax::XQueryX),
            (_, Some(Syntax::Sql)) => suggested,
            _ => Some(Syntax::XQuery),
        }
    }
}

pub enum Destination {
    Stdout,
    File(PathBuf),
    /// A file whose folders are made as needed.
    InFolder(PathBuf),
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdout => None,
            Self::File(path) | Self::InFolder(path) => Some(path),
        }
    }
}

pub struct Job {
    /// Nothing for standard input.
    pub path: Option<PathBuf>,
    pub syntax: Option<Syntax>,
    pub destination: Destination,
}

/// Why a job stopped.
pub enum Failure {
    Faulty(Vec<Diagnostic>),
    Read(io::Error),
    Write(io::Error),
}

impl From<Diagnostic> for Failure {
    fn from(error: Diagnostic) -> Self {
        Self::Faulty(vec![error])
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io(error) => Self::Read(error),
            ReadError::TooLarge(error) => error.into(),
        }
    }
}

impl Job {
    pub fn name(&self) -> String {
        self.path.as_ref().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }

    pub fn run(&self, action: Action, options: &Options) -> Report {
        let mut diagnostics = Vec::new();
        let trouble = match self.attempt(action, options, &mut diagnostics) {
            Ok(()) => None,
            Err(Failure::Faulty(errors)) => {
                diagnostics.extend(errors);
                None
            }
            Err(Failure::Read(error)) => Some(Message::io(&self.name(), "cannot read", &error)),
            Err(Failure::Write(error)) => {
                let output = self.destination.path().map_or("<stdout>".to_owned(), |path| path.display().to_string());
                Some(Message::io(&output, "cannot write", &error))
            }
        };
        diagnostics
            .into_iter()
            .map(|diagnostic| Message::Diagnostic { file: self.name(), diagnostic })
            .chain(trouble)
            .collect()
    }

    fn attempt(&self, action: Action, options: &Options, warnings: &mut Vec<Diagnostic>) -> Result<(), Failure> {
        let (bytes, syntax) = files::read(self.path.as_deref(), action.syntax(self.syntax), options)?;
        let before = (action == Action::FormatInPlace).then(|| bytes.clone());
        let document = Document::decode_or_report(bytes, syntax, options).map_err(Failure::Faulty)?;
        warnings.extend_from_slice(document.warnings());
        let text = match action {
            Action::Check => return document.check().map_err(Failure::Faulty),
            Action::Roundtrip => return Ok(document.roundtrip()?),
            Action::CheckFormat => return Ok(document.check_format()?),
            Action::ToXml => return self.write(Durability::Usual, |target| document.write_xml(target)),
            Action::ToText => document.to_text_bytes()?,
            Action::Format | Action::FormatInPlace => document.format_bytes()?,
        };
        match before {
            Some(before) if before == text => Ok(()),
            Some(_) => self.write(Durability::Synced, |target| target.write_all(&text)),
            None => self.write(Durability::Usual, |target| target.write_all(&text)),
        }
    }

    fn write(
        &self,
        durability: Durability,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let outcome = match &self.destination {
            Destination::Stdout => files::write_stdout(content),
            Destination::File(path) => files::write(path, false, durability, content),
            Destination::InFolder(path) => files::write(path, true, durability, content),
        };
        outcome.map_err(|error| error.downcast::<Diagnostic>().map_or_else(Failure::Write, Failure::from))
    }
}
