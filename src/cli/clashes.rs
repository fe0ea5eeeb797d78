//! Drops the jobs that would overwrite an input or another's output.

use std::collections::{HashMap, HashSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::job::{Destination, Job};
use super::links::{self, End};
use super::messages::{Message, Report};

/// Resolves links, with one look at each folder.
#[derive(Default)]
struct Resolver {
    /// The real path of a folder, and whether it exists.
    folders: HashMap<PathBuf, (PathBuf, bool)>,
}

impl Resolver {
    fn resolve(&mut self, path: &Path) -> PathBuf {
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return path.to_owned() };
        if !self.folders.contains_key(folder) {
            let real = fs::canonicalize(Path::new(".").join(folder))
                .map_or_else(|_| (self.resolve(folder), false), |real| (real, true));
            self.folders.insert(folder.to_owned(), real);
        }
        let (real, exists) = &self.folders[folder];
        if !(*exists && path.is_symlink()) {
            return real.join(name);
        }
        match fs::canonicalize(path).map_err(|_| links::follow(path)) {
            Ok(target) => target,
            Err(Ok(End::Path(dangling, None))) => self.resolve(&dangling),
            Err(_) => path.to_owned(),
        }
    }
}

/// A terminal or `/dev/null` may well be both read and written.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file())
}

fn is_stdin(path: &Path) -> bool {
    path.is_file() && matches!((Handle::stdin(), Handle::from_path(path)), (Ok(stdin), Ok(file)) if stdin == file)
}

/// The real paths that a job touches.
struct Paths {
    input: Option<OsString>,
    original: Option<OsString>,
    output: Option<OsString>,
}

/// Also marks each job that writes over its own original, which is allowed, as working in place.
pub fn remove(jobs: &mut Vec<Job>, report: &mut Report) {
    let mut resolver = Resolver::default();
    let mut resolve = |path: Option<&Path>| path.map(|path| resolver.resolve(path).into_os_string());
    let paths_of = |job: &Job| Paths {
        input: resolve(job.origin.file()),
        original: resolve(job.original.as_ref().map(|original| original.path.as_path())),
        output: resolve(job.changed_file()),
    };
    let paths: Vec<_> = jobs.iter().map(paths_of).collect();
    let inputs: HashSet<_> = paths.iter().filter_map(|paths| paths.input.as_ref()).collect();
    let originals: HashSet<_> = paths.iter().filter_map(|paths| paths.original.as_ref()).collect();
    let mut writers = HashMap::new();
    let mut is_dropped = vec![false; paths.len()];
    for (index, Paths { input, original, output }) in paths.iter().enumerate() {
        let job = &jobs[index];
        let (Some(output), Some(shown)) = (output, job.changed_file()) else { continue };
        let is_own_original = original.as_ref() == Some(output);
        let is_read = inputs.contains(output) || (originals.contains(output) && !is_own_original);
        let is_input = || (is_read && !is_device(shown)) || (input.is_none() && is_stdin(shown));
        let first = *writers.entry(output).or_insert(index);
        let problem = if !matches!(job.destination, Destination::InPlace(_) | Destination::Patch) && is_input() {
            format!("its output would overwrite the input {}", shown.display())
        } else if paths[first].input != *input {
            is_dropped[first] = true;
            format!("it has the same output as {}: {}", jobs[first].name(), shown.display())
        } else {
            // The same file, named twice, is converted once.
            is_dropped[index] |= first != index;
            if is_own_original && shown.is_file() {
                jobs[index].destination = Destination::InPlace(shown.to_owned());
            }
            continue;
        };
        is_dropped[index] = true;
        report.push(Message::refusal(&job.name(), problem));
    }
    let mut is_dropped = is_dropped.into_iter();
    jobs.retain(|_| is_dropped.next() == Some(false));
}
