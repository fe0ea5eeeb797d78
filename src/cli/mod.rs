//! The command: arguments, files, threads and messages around the library.

mod arguments;
mod files;
mod job;
mod messages;
mod names;
mod plan;
mod pool;
mod progress;

use std::io::{self, Write};
use std::num::NonZeroUsize;

use arguments::{Arguments, Command, Output, VocabularyName};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};
use job::Action;
use messages::{Message, Reporter};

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
    pool::run(&plan.jobs, arguments.jobs, |job| job.run(action, &options), |report| reporter.job_done(&report));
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
