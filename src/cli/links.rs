//! Where a write to a path ends up.

use std::borrow::Cow;
use std::fs::{self, Metadata};
use std::io;
use std::path::Path;

/// The most that Linux follows.
const MOST_LINKS: usize = 40;

pub enum End<'p> {
    Stdout,
    Stderr,
    /// Any other file that a process has open, such as `/dev/fd/3`.
    Descriptor,
    /// No link, and perhaps nothing yet.
    Path(Cow<'p, Path>, Option<Metadata>),
}

/// Unlike `fs::canonicalize`, this follows a link that dangles, and stops at one that stands for an open file.
pub fn follow(path: &Path) -> io::Result<End<'_>> {
    let mut path = Cow::Borrowed(path);
    for _ in 0..=MOST_LINKS {
        if let Some(end) = descriptor(&path) {
            return Ok(end);
        }
        match fs::symlink_metadata(&path) {
            Ok(link) if link.is_symlink() => path = path.with_file_name(fs::read_link(&path)?).into(),
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            existing => return Ok(End::Path(path, existing.ok())),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

fn descriptor(path: &Path) -> Option<End<'static>> {
    let folder = path.parent().filter(|folder| folder.file_name().is_some_and(|name| name == "fd"))?;
    let is_own = ["/dev/fd", "/proc/self/fd"].iter().any(|own| folder == Path::new(own));
    match path.file_name()?.to_str()? {
        "1" if is_own => Some(End::Stdout),
        "2" if is_own => Some(End::Stderr),
        _ => (is_own || folder.starts_with("/proc")).then_some(End::Descriptor),
    }
}
