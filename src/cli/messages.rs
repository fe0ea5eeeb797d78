//! Messages on standard error, and the exit status that they add up to.

use std::io::{self, IsTerminal, Write};

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::settings;

use super::arguments::MessageFormat;
use super::progress::Progress;

pub enum Message {
    Diagnostic { file: String, diagnostic: Diagnostic },
    File { file: String, severity: Severity, text: String },
}

pub type Report = Vec<Message>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine = 0,
    Faulty = 1,
    Trouble = 2,
}

impl Message {
    pub fn io(file: &str, failure: &str, error: &io::Error) -> Self {
        Self::refusal(file, format!("{failure}: {error}"))
    }

    pub fn settings(error: &settings::Error) -> Self {
        let here = std::env::current_dir().unwrap_or_default();
        let file = error.path().strip_prefix(here).unwrap_or(error.path()).display().to_string();
        Self::Diagnostic { file, diagnostic: error.diagnostic().clone() }
    }

    pub fn refusal(file: &str, text: String) -> Self {
        Self::File { file: file.to_owned(), severity: Severity::Error, text }
    }

    pub fn notice(file: &str, text: &str) -> Self {
        Self::File { file: file.to_owned(), severity: Severity::Warning, text: text.to_owned() }
    }

    fn status(&self) -> Status {
        match self {
            Self::Diagnostic { diagnostic, .. } if diagnostic.code() == Code::Setting.as_str() => Status::Trouble,
            Self::Diagnostic { diagnostic, .. } if diagnostic.severity() == Severity::Error => Status::Faulty,
            Self::File { severity: Severity::Error, .. } => Status::Trouble,
            _ => Status::Fine,
        }
    }

    fn human(&self, colour: bool) -> String {
        match self {
            Self::Diagnostic { file, diagnostic } => diagnostic.render(file, colour) + "\n",
            Self::File { file, severity, text } if colour => {
                let style = if *severity == Severity::Error { "1;31" } else { "1;33" };
                format!("\x1b[{style}m{severity}\x1b[0m: {file}: {text}\n")
            }
            Self::File { file, severity, text } => format!("{severity}: {file}: {text}\n"),
        }
    }

    fn json(&self) -> String {
        let (file, position, severity, code, text) = match self {
            Self::Diagnostic { file, diagnostic } => {
                (file, Some(diagnostic.position()), diagnostic.severity(), diagnostic.code(), diagnostic.message())
            }
            Self::File { file, severity, text } => (file, None, *severity, Code::Setting.as_str(), text.as_str()),
        };
        let mut object = serde_json::json!({
            "file": file,
            "line": position.map(|position| position.line),
            "column": position.map(|position| position.column),
            "severity": severity.to_string(),
            "code": code,
            "message": text,
        });
        if let Self::Diagnostic { diagnostic, .. } = self {
            if let Some(help) = diagnostic.help() {
                object["help"] = help.into();
            }
            if let Some((position, text)) = diagnostic.related() {
                object["related"] =
                    serde_json::json!({ "line": position.line, "column": position.column, "message": text });
            }
        }
        format!("{object}\n")
    }
}

pub struct Reporter {
    format: MessageFormat,
    colour: bool,
    progress: Option<Progress>,
    status: Status,
}

impl Reporter {
    pub fn new(format: MessageFormat, jobs: usize) -> Self {
        let is_watched = format == MessageFormat::Human && io::stderr().is_terminal();
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self {
            format,
            colour: is_watched && !is_plain,
            progress: (is_watched && jobs > 1).then(|| Progress::new(jobs)),
            status: Status::Fine,
        }
    }

    pub fn say(&mut self, report: &Report) {
        for message in report {
            self.status = self.status.max(message.status());
            let text = if self.format == MessageFormat::Json { message.json() } else { message.human(self.colour) };
            // There is nowhere left to report a failure to write a message.
            let write = || drop(io::stderr().write_all(text.as_bytes()));
            match &self.progress {
                Some(progress) => progress.above_bar(write),
                None => write(),
            }
        }
    }

    pub fn job_done(&mut self, report: &Report) {
        self.say(report);
        if let Some(progress) = &mut self.progress {
            progress.advance(report.iter().any(|message| message.status() != Status::Fine));
        }
    }

    pub fn finish(self) -> u8 {
        self.progress.into_iter().for_each(Progress::finish);
        self.status as u8
    }
}
