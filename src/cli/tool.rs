//! Piping XML through the user's shell command.

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::thread;

use crate::diagnostic::Diagnostic;
use crate::document::{Options, Syntax};

use super::input::{self, ReadError};

/// The most bytes of a command's messages that are shown.
const LONGEST_MESSAGES: u64 = 16 << 20;

pub enum Error {
    Io(io::Error),
    Failed(ExitStatus),
    /// It succeeded, and printed nothing but white space.
    Silent,
    Faulty(Diagnostic),
}

impl From<Diagnostic> for Error {
    fn from(error: Diagnostic) -> Self {
        Self::Faulty(error)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

pub struct Run {
    pub answer: Result<Vec<u8>, Error>,
    /// What it wrote to its standard error.
    pub messages: String,
}

pub fn run(command: &str, file: Option<&Path>, xml: String, options: &Options) -> Run {
    let mut shell = shell(command);
    shell.env("XQX_FILE", file.unwrap_or(Path::new("-")));
    let mut messages = Vec::new();
    let answer = exchange(shell, xml, options, &mut messages);
    Run { answer, messages: String::from_utf8_lossy(&messages).into_owned() }
}

/// Each pipe has a thread, since the command may fill one while xqx waits on another.
fn exchange(mut shell: Command, xml: String, options: &Options, messages: &mut Vec<u8>) -> Result<Vec<u8>, Error> {
    let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (Some(mut stdin), Some(stdout), Some(mut stderr)) =
        (child.stdin.take(), child.stdout.take(), child.stderr.take())
    else {
        unreachable!("all three are piped");
    };
    let answer = thread::scope(|scope| {
        // A command need not read all that it is given. Its status tells whether that was meant.
        let feeder = thread::Builder::new().spawn_scoped(scope, move || drop(stdin.write_all(xml.as_bytes())));
        let listener = thread::Builder::new().spawn_scoped(scope, move || {
            let _ = stderr.by_ref().take(LONGEST_MESSAGES).read_to_end(messages);
            if io::copy(&mut stderr, &mut io::sink()).is_ok_and(|dropped| dropped > 0) {
                messages.extend("\n…\n".bytes());
            }
        });
        let started = feeder.and(listener).map_err(ReadError::Io);
        let answer = started.and_then(|_| input::read_from(stdout, 0, Some(Syntax::XQueryX), options));
        if answer.is_err() {
            let _ = child.kill();
        }
        answer
    });
    match (answer, child.wait()?) {
        (Err(ReadError::Io(error)), _) => Err(error.into()),
        (Err(ReadError::TooLarge(error)), _) => Err(error.into()),
        (_, status) if !status.success() => Err(Error::Failed(status)),
        (Ok((answer, _)), _) if answer.trim_ascii().is_empty() => Err(Error::Silent),
        (Ok((answer, _)), _) => Ok(answer),
    }
}

#[cfg(not(windows))]
fn shell(command: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", command]);
    shell
}

#[cfg(windows)]
fn shell(command: &str) -> Command {
    use std::os::windows::process::CommandExt;

    let mut shell = Command::new("cmd");
    shell.args(["/S", "/C"]).raw_arg(format!("\"{command}\""));
    shell
}
