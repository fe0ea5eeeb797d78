//! Reading within the size limit, and writing whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::document::{Options, Syntax};

pub enum ReadError {
    Io(io::Error),
    TooLarge(Diagnostic),
}

/// The bytes of a file or of standard input, and their syntax, which is detected if it is not given.
pub fn read(path: Option<&Path>, syntax: Option<Syntax>, options: &Options) -> Result<(Vec<u8>, Syntax), ReadError> {
    const CHUNK: u64 = 1 << 20;
    let (mut input, size): (Box<dyn Read>, u64) = match path {
        Some(path) => {
            let file = File::open(path).map_err(ReadError::Io)?;
            let size = file.metadata().map_err(ReadError::Io)?.len();
            (Box::new(file), size)
        }
        None => (Box::new(io::stdin().lock()), 0),
    };
    let mut bytes = Vec::with_capacity(size.min(CHUNK) as usize + 1);
    let mut read_chunk = |bytes: &mut Vec<u8>| {
        input.by_ref().take(CHUNK).read_to_end(bytes).map(|length| length as u64 == CHUNK).map_err(ReadError::Io)
    };
    let mut has_more = read_chunk(&mut bytes)?;
    let syntax = syntax.unwrap_or_else(|| Syntax::detect(&bytes));
    options.check_size(size, syntax).map_err(ReadError::TooLarge)?;
    bytes.reserve_exact((size as usize + 1).saturating_sub(bytes.len()));
    while has_more {
        options.check_size(bytes.len() as u64, syntax).map_err(ReadError::TooLarge)?;
        has_more = read_chunk(&mut bytes)?;
    }
    Ok((bytes, syntax))
}

/// A reader that has gone away wanted no more, which is no error.
pub fn quietly(outcome: io::Result<()>) -> io::Result<()> {
    outcome.or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
}

pub fn write_stdout(content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    quietly(content(&mut stdout).and_then(|()| stdout.flush()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Durability {
    Usual,
    /// On the disk before it replaces the old file, which is the only copy.
    Synced,
}

/// Writes beside the file and then renames, so that the file is never seen half written.
pub fn write(
    path: &Path,
    makes_folders: bool,
    durability: Durability,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced, and a folder gives the right error this way.
        return quietly(content(&mut File::options().write(true).open(path)?));
    }
    // A link stays a link.
    let path = if existing.is_some() && path.is_symlink() { &fs::canonicalize(path)? } else { path };
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = || tempfile::Builder::new().prefix(".xqx-").make_in(folder, |path| File::create_new(path));
    let mut draft = match create() {
        Err(error) if makes_folders && error.kind() == io::ErrorKind::NotFound => {
            fs::create_dir_all(folder).and_then(|()| create())?
        }
        other => other?,
    };
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    content(draft.as_file_mut())?;
    if durability == Durability::Synced {
        draft.as_file().sync_all()?;
    }
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
