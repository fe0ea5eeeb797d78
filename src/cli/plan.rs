//! From the inputs named to a list of jobs, none of which would overwrite an input or another's output.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::document::Syntax;
use walkdir::WalkDir;

use super::arguments::{Input, Output};
use super::job::{Action, Destination, Job};
use super::messages::{Message, Report};
use super::names;

pub struct Plan {
    pub jobs: Vec<Job>,
    /// What went wrong while looking for the inputs.
    pub report: Report,
}

/// An input file, and its path below the folder that it was found in.
struct Found {
    path: PathBuf,
    relative: PathBuf,
}

/// Gives the reason if the arguments make no sense together.
pub fn make(action: Action, input: &Input, output: &Output) -> Result<Plan, String> {
    let is_stdin = |path: &PathBuf| path.as_os_str() == "-";
    let has_stdin = input.paths.is_empty() || input.paths.iter().any(is_stdin);
    let is_several = input.paths.len() > 1 || input.paths.iter().any(|path| path.is_dir());
    if has_stdin && action == Action::FormatInPlace {
        return Err("`--write` needs files, and cannot replace standard input".to_owned());
    }
    if has_stdin && output.out_dir.is_some() {
        return Err("standard input has no name to use in `--out-dir`; write it with `-o FILE`".to_owned());
    }
    if is_several && action.has_output() && output.out_dir.is_none() {
        let others = if action == Action::Format { ", `--write` or `--check`" } else { "" };
        return Err(format!("a folder or several inputs need `--out-dir DIR`{others}"));
    }

    let single = || output.output.clone().filter(|path| !is_stdin(path)).map_or(Destination::Stdout, Destination::File);
    let mut plan = Plan { jobs: Vec::new(), report: Report::new() };
    let mut stdin =
        has_stdin.then(|| Job { path: None, syntax: input.sql.then_some(Syntax::Sql), destination: single() });
    for path in &input.paths {
        if is_stdin(path) {
            plan.jobs.extend(stdin.take());
            continue;
        }
        for Found { path, relative } in find(path, action, input.sql, &mut plan.report) {
            let destination = match (&output.out_dir, action) {
                (_, Action::FormatInPlace) => Destination::File(path.clone()),
                (Some(folder), Action::ToXml) => Destination::InFolder(folder.join(names::xml_name(&relative))),
                (Some(folder), Action::ToText) => Destination::InFolder(folder.join(names::text_name(&relative))),
                (Some(folder), _) => Destination::InFolder(folder.join(relative)),
                (None, _) => single(),
            };
            let syntax = names::syntax_of_named(&path).or(input.sql.then_some(Syntax::Sql));
            plan.jobs.push(Job { path: Some(path), syntax, destination });
        }
    }
    plan.jobs.extend(stdin);
    if action.has_output() || action == Action::FormatInPlace {
        remove_clashes(&mut plan, action);
    }
    Ok(plan)
}

fn find(root: &Path, action: Action, with_sql: bool, report: &mut Report) -> Vec<Found> {
    if !root.is_dir() {
        return vec![Found {
            path: root.to_owned(),
            relative: root.file_name().map(PathBuf::from).unwrap_or_default(),
        }];
    }
    let is_wanted = |path: &Path| {
        names::syntax_of(path).is_some_and(|syntax| action.reads(syntax) && (with_sql || syntax != Syntax::Sql))
    };
    let mut found = Vec::new();
    // Links that form a diamond would otherwise multiply the walk.
    let mut linked_folders = HashSet::new();
    let walk = WalkDir::new(root)
        .follow_links(true)
        .sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()))
        .into_iter();
    let walk = walk.filter_entry(|entry| {
        !(entry.path_is_symlink() && entry.file_type().is_dir())
            || linked_folders.insert(fs::canonicalize(entry.path()).ok())
    });
    for entry in walk {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_wanted(entry.path()) => {
                let relative = entry.path().strip_prefix(root).unwrap_or(entry.path()).to_owned();
                found.push(Found { path: entry.into_path(), relative });
            }
            Ok(_) => {}
            Err(error) => {
                let path = error.path().unwrap_or(root);
                let name = path.display().to_string();
                match error.io_error() {
                    None => report
                        .push(Message::notice(&name, "this link leads back to a folder above it, and is not followed")),
                    // A broken link matters only if it would have been an input.
                    Some(_) if path.is_symlink() && !path.is_dir() && !is_wanted(path) => {}
                    Some(error) => report.push(Message::io(&name, "cannot read", error)),
                }
            }
        }
    }
    if found.is_empty() && report.is_empty() {
        report.push(Message::notice(&root.display().to_string(), "this folder holds no file that the command reads"));
    }
    found
}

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
        let target = (*exists && path.is_symlink()).then(|| fs::canonicalize(path).ok()).flatten();
        target.unwrap_or_else(|| real.join(name))
    }
}

fn remove_clashes(plan: &mut Plan, action: Action) {
    let mut resolver = Resolver::default();
    let mut resolve = |path: Option<&Path>| path.map(|path| resolver.resolve(path).into_os_string());
    let paths: Vec<_> =
        plan.jobs.iter().map(|job| (resolve(job.path.as_deref()), resolve(job.destination.path()))).collect();
    let inputs: HashSet<_> = paths.iter().filter_map(|(input, _)| input.as_ref()).collect();
    let mut writers = HashMap::new();
    let mut is_dropped = vec![false; paths.len()];
    for (index, (input, output)) in paths.iter().enumerate() {
        let (Some(output), Some(shown)) = (output, plan.jobs[index].destination.path()) else { continue };
        let first = *writers.entry(output).or_insert(index);
        let problem = if action != Action::FormatInPlace && inputs.contains(output) {
            format!("its output would overwrite the input {}", shown.display())
        } else if paths[first].0 != *input {
            is_dropped[first] = true;
            format!("it has the same output as {}: {}", plan.jobs[first].name(), shown.display())
        } else {
            // The same file, named twice, is converted once.
            is_dropped[index] |= first != index;
            continue;
        };
        is_dropped[index] = true;
        plan.report.push(Message::refusal(&plan.jobs[index].name(), problem));
    }
    let mut is_dropped = is_dropped.into_iter();
    plan.jobs.retain(|_| is_dropped.next() == Some(false));
}
