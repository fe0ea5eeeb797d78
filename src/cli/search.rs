//! The inputs in a folder.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::document::Syntax;
use crate::settings::finder::Finder;
use crate::settings::{self, syntax_of};

use super::messages::{Message, Report};
use super::request::Request;

/// The files below `root` that the request is for, in order.
pub fn files(
    root: &Path,
    request: &Request,
    finder: &mut Finder,
    report: &mut Report,
) -> Result<Vec<PathBuf>, settings::Error> {
    let is_wanted = |path: &Path| {
        syntax_of(path)
            .is_some_and(|syntax| request.action.reads(syntax) && (request.input.sql || syntax != Syntax::Sql))
    };
    let reported = report.len();
    let mut found = Vec::new();
    // Links that form a diamond would otherwise multiply the walk.
    let mut linked_folders = HashSet::new();
    let walk = WalkDir::new(root).follow_links(true).sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));
    let mut walk = walk.into_iter();
    while let Some(entry) = walk.next() {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {
                let is_excluded = entry.depth() > 0 && finder.excludes(entry.path(), true)?;
                if is_excluded
                    || (entry.path_is_symlink() && !linked_folders.insert(fs::canonicalize(entry.path()).ok()))
                {
                    walk.skip_current_dir();
                }
            }
            Ok(entry) => {
                if entry.file_type().is_file() && is_wanted(entry.path()) && !finder.excludes(entry.path(), false)? {
                    found.push(entry.into_path());
                }
            }
            Err(error) => {
                let path = error.path().unwrap_or(root);
                let name = path.display().to_string();
                match error.io_error() {
                    _ if error.depth() > 0 && finder.excludes(path, path.is_dir())? => {}
                    None => report
                        .push(Message::notice(&name, "this link leads back to a folder above it, and is not followed")),
                    // A broken link matters only if it would have been an input.
                    Some(_) if path.is_symlink() && !path.is_dir() && !is_wanted(path) => {}
                    Some(error) => report.push(Message::io(&name, "cannot read", error)),
                }
            }
        }
    }
    if found.is_empty() && report.len() == reported {
        report.push(Message::notice(&root.display().to_string(), "this folder holds no file that the command reads"));
    }
    Ok(found)
}
