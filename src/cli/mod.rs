//! The command: arguments, files, threads and messages around the library.

mod arguments;
mod files;
mod job;
mod messages;
mod names;
mod plan;
mod progress;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::document::Options;
use arguments::{Arguments, Command, Output, VocabularyName};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use job::{Action, Job};
use messages::{Message, Report, Reporter};

/// Runs the `xqx` command with these arguments, its own name first, and gives its exit status.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    Arguments::try_parse_from(arguments).and_then(execute).unwrap_or_else(|usage| {
        // There is nowhere left to report a failure to write a message.
        let _ = usage.print().and_then(|()| io::stdout().flush());
        if usage.use_stderr() { 2 } else { 0 }
    })
}

fn execute(arguments: Arguments) -> Result<u8, clap::Error> {
    let none = Output::default();
    let (action, input, output, options) = match &arguments.command {
        Command::ToXml { input, output, lossless, positions, compact, vocabulary } => {
            if *vocabulary == VocabularyName::Draft2001 && (*lossless || *positions) {
                return Err(misuse("`--vocabulary 2001` has no place for `--lossless` or `--positions`"));
            }
            let options = input.options().lossless(*lossless).positions(*positions).compact(*compact);
            (Action::ToXml, input, output, options.vocabulary((*vocabulary).into()))
        }
        Command::ToText { input, output, layout, reformat, select } => {
            let options = layout.apply(input.options()).reformat(*reformat).select(select.map(NonZeroUsize::get));
            (Action::ToText, input, output, options)
        }
        Command::Check { input } => (Action::Check, input, &none, input.options()),
        Command::Roundtrip { input, lossless } => {
            (Action::Roundtrip, input, &none, input.options().lossless(*lossless))
        }
        Command::Fmt { input, output, layout, simplify, check, write } => {
            let action = match (check, write) {
                (true, _) => Action::CheckFormat,
                (_, true) => Action::FormatInPlace,
                _ => Action::Format,
            };
            (action, input, output, layout.apply(input.options()).lossless(true).simplify(*simplify))
        }
        Command::Completions { shell } => return Ok(completions(*shell)),
    };

    let plan = plan::make(action, input, output).map_err(|problem| misuse(&problem))?;
    let mut reporter = Reporter::new(arguments.message_format, plan.jobs.len());
    reporter.say(&plan.report);
    let threads = match arguments.jobs {
        _ if plan.jobs.len() < 2 => 1,
        Some(threads) => threads.get(),
        None => thread::available_parallelism().map_or(1, NonZeroUsize::get),
    };
    run_jobs(&plan.jobs, action, &options, threads.min(plan.jobs.len()), &mut reporter);
    Ok(reporter.finish())
}

fn misuse(problem: &str) -> clap::Error {
    Arguments::command().error(ErrorKind::ArgumentConflict, problem)
}

fn completions(shell: clap_complete::Shell) -> u8 {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "xqx", &mut script);
    let mut reporter = Reporter::new(arguments::MessageFormat::Human, 0);
    if let Err(error) = files::write_stdout(|stdout| stdout.write_all(&script)) {
        reporter.say(&vec![Message::io("<stdout>", "cannot write", &error)]);
    }
    reporter.finish()
}

/// A new thread frees a few blocks of its parent's, and glibc hands those out first. A vector that grew from
/// one would stay in the parent's arena, and the two threads would queue for its lock. So they are set aside.
fn inherited_blocks() -> Vec<Vec<u8>> {
    let sizes = (24..=512).step_by(16).flat_map(|size| [size; 4]);
    std::hint::black_box(sizes.map(Vec::with_capacity).collect())
}

/// Runs the jobs side by side, and reports them in their order.
fn run_jobs(jobs: &[Job], action: Action, options: &Options, threads: usize, reporter: &mut Reporter) {
    let next = AtomicUsize::new(0);
    let take = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        jobs.get(index).map(|job| (index, job.run(action, options)))
    };
    let (sender, receiver) = mpsc::channel::<(usize, Report)>();
    thread::scope(|scope| {
        for _ in 1..threads {
            let sender = sender.clone();
            // If no thread is to be had, this one does the work.
            let _ = thread::Builder::new().spawn_scoped(scope, move || {
                let _held = inherited_blocks();
                std::iter::from_fn(take).try_for_each(|done| sender.send(done))
            });
        }
        drop(sender);

        // This thread works too, and reports between its own jobs, so that no thread is woken for each file.
        let (mut waiting, mut reported) = (BTreeMap::new(), 0);
        while let Some((index, report)) = receiver.try_recv().ok().or_else(take).or_else(|| receiver.recv().ok()) {
            waiting.insert(index, report);
            while let Some(report) = waiting.remove(&reported) {
                reporter.job_done(&report);
                reported += 1;
            }
        }
    });
}
