//! Ctrl-C and its kin end the process at once, unless a temporary file exists. Then they end it as soon as none does.
//!
//! A thread that waited for signals would be simpler, but a second thread slows down every allocation.

use std::ffi::c_int;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, Once, PoisonError};

use signal_hook::{consts, flag, low_level};

/// The signal that has come, or 0.
static SIGNAL: AtomicUsize = AtomicUsize::new(0);
static DELAYS: Mutex<usize> = Mutex::new(0);
/// Whether `DELAYS` is 0, for the handler, which can take no lock.
static MAY_END: AtomicBool = AtomicBool::new(true);

pub fn watch() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        for signal in ending_signals() {
            // The handler notes the signal and then looks for delays. A delay does it the other way round,
            // so at least one sees the other. Without the handler, the worst is a file left behind.
            let _ = flag::register_usize(signal, &SIGNAL, signal as usize);
            let _ = flag::register_conditional_default(signal, &MAY_END);
        }
    });
}

/// Those that would end the process. `nohup`, and `&` in a script, have it ignore some.
fn ending_signals() -> Vec<c_int> {
    let mut signals = vec![consts::SIGINT, consts::SIGTERM];
    if let Some(ignored) = ignored_signals() {
        #[cfg(unix)]
        signals.push(consts::SIGHUP);
        signals.retain(|signal| ignored & (1 << (signal - 1)) == 0);
    }
    signals
}

/// One bit for each. Only Linux tells this to safe code.
fn ignored_signals() -> Option<u128> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    u128::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
}

/// Holds a signal back while it lives.
pub struct Delay(());

impl Delay {
    /// Does not return if a signal has come already.
    pub fn begin() -> Self {
        let mut delays = DELAYS.lock().unwrap_or_else(PoisonError::into_inner);
        *delays += 1;
        MAY_END.store(false, SeqCst);
        drop(delays);
        let delay = Self(());
        if delay.has_signal() {
            drop(delay);
            unreachable!("a delay that ends after a signal ends the process");
        }
        delay
    }

    pub fn has_signal(&self) -> bool {
        SIGNAL.load(SeqCst) != 0
    }
}

impl Drop for Delay {
    fn drop(&mut self) {
        let mut delays = DELAYS.lock().unwrap_or_else(PoisonError::into_inner);
        *delays -= 1;
        MAY_END.store(*delays == 0, SeqCst);
        if !self.has_signal() {
            return;
        }
        if *delays == 0 {
            let _ = low_level::emulate_default_handler(SIGNAL.load(SeqCst) as c_int);
        }
        // The thread with the last delay ends the process.
        drop(delays);
        loop {
            std::thread::park();
        }
    }
}
