//! The progress bar and the summary, for a person at a terminal.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::ProgressBar;

/// A shorter run is over before a bar could be read.
const LONG_RUN: Duration = Duration::from_millis(200);

pub struct Progress {
    total: usize,
    done: usize,
    failed: usize,
    started: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(total: usize) -> Self {
        Self { total, done: 0, failed: 0, started: Instant::now(), bar: None }
    }

    pub fn advance(&mut self, has_failed: bool) {
        self.done += 1;
        self.failed += usize::from(has_failed);
        if self.started.elapsed() >= LONG_RUN {
            self.bar.get_or_insert_with(|| ProgressBar::new(self.total as u64)).set_position(self.done as u64);
        }
    }

    pub fn above_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn finish(self) {
        if let Some(bar) = self.bar {
            bar.finish_and_clear();
            let seconds = self.started.elapsed().as_secs_f64();
            let _ = writeln!(
                io::stderr(),
                "{} files in {seconds:.1} s: {} fine, {} failed",
                self.done,
                self.done - self.failed,
                self.failed
            );
        }
    }
}
