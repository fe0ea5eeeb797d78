//! The inputs in a folder.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::document::Syntax;
use crate::settings::finder::Finder;
use crate::settings::{self, syntax_of};

use super::action::Action;
use super::arguments::{Input, Reach};
use super::ignored::Ignored;
use super::messages::{Message, Report};
use super::request::{Request, Target};

/// Folders that other tools fill, whether or not git is told to ignore them.
const FOREIGN_FOLDERS: [&str; 4] = [".git", ".hg", ".svn", "node_modules"];

/// The files below `root` that the request is for, in order.
pub(super) fn files(
    root: &Path,
    request: &Request,
    finder: &mut Finder,
    report: &mut Report,
) -> Result<Vec<PathBuf>, settings::Error> {
    let mut search = Search::new(root, request, finder);
    let reported = report.len();
    let mut found = Vec::new();
    let walk = WalkDir::new(root).follow_links(request.reach == Reach::Everything);
    let mut walk = walk.sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str())).into_iter();
    while let Some(entry) = walk.next() {
        match entry {
            Ok(entry) if entry.depth() == 0 => {}
            Ok(entry) if entry.file_type().is_dir() => {
                if !search.enters(&entry)? {
                    walk.skip_current_dir();
                }
            }
            Ok(entry) => {
                if entry.file_type().is_file() && search.takes(entry.path())? {
                    found.push(entry.into_path());
                }
            }
            Err(error) => report.extend(search.trouble(&error)?),
        }
    }
    if found.is_empty() && report.len() == reported {
        let text = match request.reach {
            Reach::Everything => "this folder holds no file that the command reads",
            Reach::OwnFiles => {
                "this folder holds no file that the command reads; `--no-ignore` includes links and ignored files"
            }
        };
        report.push(Message::notice(&root.display().to_string(), text));
    }
    Ok(found)
}

/// The files that `xqx lint` would read in a folder. Those that cannot be listed are left out.
pub fn files_of_project(root: &Path, finder: &mut Finder) -> Result<Vec<PathBuf>, settings::Error> {
    files(root, &project_request(false), finder, &mut Report::new())
}

/// A request that takes the files which `xqx lint` does.
pub(super) fn project_request(includes_sql: bool) -> Request {
    let mut request = Request::new(Action::Check, Input::default(), Target::Nowhere).with_reach(Reach::OwnFiles);
    request.input.sql = includes_sql;
    request
}

struct Search<'a> {
    root: &'a Path,
    request: &'a Request,
    finder: &'a mut Finder,
    /// What git ignores, if that is to be left out.
    git: Option<Ignored>,
    /// The real path of the output folder, if an earlier run has made it.
    output: Option<PathBuf>,
    /// The real paths of the linked folders so far, so that one with two links to it is searched once.
    linked_folders: HashSet<Option<PathBuf>>,
}

impl<'a> Search<'a> {
    fn new(root: &'a Path, request: &'a Request, finder: &'a mut Finder) -> Self {
        let git = (request.reach == Reach::OwnFiles).then(|| Ignored::below(root)).flatten();
        let output = match &request.target {
            Target::Folder(folder) => fs::canonicalize(folder).ok(),
            _ => None,
        };
        Self { root, request, finder, git, output, linked_folders: HashSet::new() }
    }

    fn enters(&mut self, folder: &DirEntry) -> Result<bool, settings::Error> {
        let real = || fs::canonicalize(folder.path()).ok();
        let is_foreign = FOREIGN_FOLDERS.iter().any(|name| folder.file_name() == *name);
        if (is_foreign && self.request.reach == Reach::OwnFiles) || (self.output.is_some() && self.output == real()) {
            return Ok(false);
        }
        Ok(!self.leaves_out(folder.path(), true)? && (!folder.path_is_symlink() || self.linked_folders.insert(real())))
    }

    fn takes(&mut self, file: &Path) -> Result<bool, settings::Error> {
        let Request { action, input, .. } = self.request;
        let is_read =
            syntax_of(file).is_some_and(|syntax| action.reads(syntax) && (input.sql || syntax != Syntax::Sql));
        Ok(is_read && !file.file_name().is_some_and(is_editor_lock) && !self.leaves_out(file, false)?)
    }

    fn leaves_out(&mut self, path: &Path, is_folder: bool) -> Result<bool, settings::Error> {
        let is_ignored = self
            .git
            .as_mut()
            .is_some_and(|git| path.strip_prefix(self.root).is_ok_and(|below| git.contains(below, is_folder)));
        Ok(is_ignored || self.finder.excludes(path, is_folder)?)
    }

    fn trouble(&mut self, error: &walkdir::Error) -> Result<Option<Message>, settings::Error> {
        let path = error.path().unwrap_or(self.root);
        // A broken link matters only if it would have been an input.
        let matters = match path.is_symlink() && !path.is_dir() {
            true => self.takes(path)?,
            false => error.depth() == 0 || !self.leaves_out(path, true)?,
        };
        let name = path.display().to_string();
        Ok(matters.then(|| match error.io_error() {
            Some(error) => Message::io(&name, "cannot read", error),
            None => Message::notice(&name, "this link leads back to a folder above it, and is not followed"),
        }))
    }
}

/// Emacs marks a file that is being edited with `.#` before its name.
fn is_editor_lock(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".#")
}
