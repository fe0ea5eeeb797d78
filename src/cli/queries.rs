//! The command's search of a folder, for other programs.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::Severity;
use crate::settings::finder::{Finder, Scope};

use super::messages::{Message, Report};
use super::search;

/// The files that `xqx lint` reads in a folder, in order: without what git ignores or `xqx.toml` excludes.
///
/// ```
/// # let project = tempfile::tempdir()?;
/// # let project = project.path();
/// std::fs::write(project.join("total.xq"), "1 + 2")?;
/// std::fs::write(project.join("notes.txt"), "")?;
/// assert_eq!(xqx::cli::queries_in(project, false)?, [project.join("total.xq")]);
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// If a folder cannot be listed, or an `xqx.toml` has a fault.
pub fn queries_in(folder: impl AsRef<Path>, includes_sql: bool) -> io::Result<Vec<PathBuf>> {
    let (request, mut report) = (search::project_request(includes_sql), Report::new());
    let found = search::files(folder.as_ref(), &request, &mut Finder::new(Scope::Language), &mut report);
    for message in report {
        if let Message::File { file, severity: Severity::Error, text } = message {
            return Err(io::Error::other(format!("{file}: {text}")));
        }
    }
    found.map_err(io::Error::other)
}
