//! Reading within the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::diagnostic::Diagnostic;
use crate::document::{Options, Syntax};

pub enum ReadError {
    Io(io::Error),
    TooLarge(Diagnostic),
}

/// The bytes of a file or of standard input, and their syntax, which is detected if it is not given.
pub fn read(path: Option<&Path>, syntax: Option<Syntax>, options: &Options) -> Result<(Vec<u8>, Syntax), ReadError> {
    let Some(path) = path else { return read_from(io::stdin().lock(), 0, syntax, options) };
    let file = File::open(path).map_err(ReadError::Io)?;
    let size = file.metadata().map_err(ReadError::Io)?.len();
    read_from(file, size, syntax, options)
}

/// `size` is 0 if it is not known.
pub fn read_from(
    mut input: impl Read,
    size: u64,
    syntax: Option<Syntax>,
    options: &Options,
) -> Result<(Vec<u8>, Syntax), ReadError> {
    const CHUNK: u64 = 1 << 20;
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
