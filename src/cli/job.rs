//! One input, and what is done with it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostic;
use crate::document::{Document, Options, Syntax};

use super::action::Action;
use super::input::{self, ReadError};
use super::messages::{Message, Report};
use super::output::{self, Care};

pub enum Destination {
    Stdout,
    File(PathBuf),
    /// A file whose folders are made as needed.
    InFolder(PathBuf),
    /// The text file that the job has read, of which there may be no other copy.
    InPlace(PathBuf),
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Stdout => None,
            Self::File(path) | Self::InFolder(path) | Self::InPlace(path) => Some(path),
        }
    }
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

pub struct Job {
    pub origin: Origin,
    /// Nothing if only the content can tell.
    pub syntax: Option<Syntax>,
    pub options: Options,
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
        self.origin.name().map_or("<stdin>".to_owned(), |path| path.display().to_string())
    }

    pub fn run(&self, action: &Action) -> Report {
        let mut diagnostics = Vec::new();
        let trouble = match self.attempt(action, &mut diagnostics) {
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

    fn attempt(&self, action: &Action, warnings: &mut Vec<Diagnostic>) -> Result<(), Failure> {
        let (bytes, syntax) = input::read(self.origin.file(), self.syntax, &self.options)?;
        let before = matches!(self.destination, Destination::InPlace(_)).then(|| bytes.clone());
        let document = Document::decode_or_report(bytes, syntax, &self.options).map_err(Failure::Faulty)?;
        warnings.extend_from_slice(document.warnings());
        let text = match action {
            Action::Check => return document.check().map_err(Failure::Faulty),
            Action::Roundtrip => return Ok(document.roundtrip()?),
            Action::CheckFormat => return Ok(document.check_format()?),
            Action::ToXml => return self.write(None, |target| document.write_xml(target)),
            Action::ToText => document.to_text_bytes()?,
            Action::Format => document.format_bytes()?,
        };
        if before.as_ref() == Some(&text) {
            return Ok(());
        }
        self.write(before.as_deref(), |target| target.write_all(&text))
    }

    /// `before` is what a file that is replaced in place held when it was read.
    fn write(
        &self,
        before: Option<&[u8]>,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let outcome = match &self.destination {
            Destination::Stdout => output::write_stdout(content),
            Destination::File(path) => output::write(path, Care::Usual, content),
            Destination::InFolder(path) => output::write(path, Care::MakingFolders, content),
            Destination::InPlace(path) => output::write(path, Care::OnlyCopy { before }, content),
        };
        outcome.map_err(|error| error.downcast::<Diagnostic>().map_or_else(Failure::Write, Failure::from))
    }
}
