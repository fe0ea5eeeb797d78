//! Drops the jobs that would overwrite an input or another's output.

use std::collections::{HashMap, HashSet};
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

pub fn remove(jobs: &mut Vec<Job>, report: &mut Report) {
    let mut resolver = Resolver::default();
    let mut resolve = |path: Option<&Path>| path.map(|path| resolver.resolve(path).into_os_string());
    let paths: Vec<_> = jobs.iter().map(|job| (resolve(job.origin.file()), resolve(job.destination.path()))).collect();
    let inputs: HashSet<_> = paths.iter().filter_map(|(input, _)| input.as_ref()).collect();
    let mut writers = HashMap::new();
    let mut is_dropped = vec![false; paths.len()];
    for (index, (input, output)) in paths.iter().enumerate() {
        let (Some(output), Some(shown)) = (output, jobs[index].destination.path()) else { continue };
        let first = *writers.entry(output).or_insert(index);
        let is_input = || (inputs.contains(output) && !is_device(shown)) || (input.is_none() && is_stdin(shown));
        let problem = if !matches!(jobs[index].destination, Destination::InPlace(_)) && is_input() {
            format!("its output would overwrite the input {}", shown.display())
        } else if paths[first].0 != *input {
            is_dropped[first] = true;
            format!("it has the same output as {}: {}", jobs[first].name(), shown.display())
        } else {
            // The same file, named twice, is converted once.
            is_dropped[index] |= first != index;
            continue;
        };
        is_dropped[index] = true;
        report.push(Message::refusal(&jobs[index].name(), problem));
    }
    let mut is_dropped = is_dropped.into_iter();
    jobs.retain(|_| is_dropped.next() == Some(false));
}
