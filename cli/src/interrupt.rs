//! Handles Ctrl-C and SIGTERM: removes the temporary files, lists the finished files, and exits by
//! the same signal.

use std::fmt::Write as _;
use std::io::{self, Read};
use std::sync::{Mutex, MutexGuard, PoisonError};

use metka::host::{self, Finished, Printable};

use crate::output;

static STATE: Mutex<State> = Mutex::new(State { is_deferred: false, signal: None });

struct State {
    /// Whether signals are deferred, so that the command stops at a safe point by itself.
    is_deferred: bool,
    /// The signal that arrived while signals were deferred.
    signal: Option<i32>,
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts to handle the signals. If that fails, they keep their usual effect.
pub(crate) fn watch() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM};
        use signal_hook::iterator::Signals;
        // Start the thread before adding the handlers. Handlers without the thread would make the
        // process ignore these signals.
        let Ok(mut signals) = Signals::new([0; 0]) else { return };
        let handle = signals.handle();
        let thread = std::thread::Builder::new().stack_size(128 << 10);
        if thread.spawn(move || signals.forever().for_each(on_signal)).is_ok() {
            let _ = handle.add_signal(SIGINT).and_then(|()| handle.add_signal(SIGTERM));
        }
    }
}

#[cfg(unix)]
fn on_signal(signal: i32) {
    let mut state = state();
    // Defer only the first signal. A second one ends the process at once.
    if state.is_deferred && state.signal.replace(signal).is_none() {
        return;
    }
    match written(&host::abandon()) {
        _ if state.is_deferred => output::error("interrupted; the pack may be partly written"),
        Some(written) => output::error(format_args!("interrupted; {written}")),
        None => output::error("interrupted; no file was written"),
    }
    end_by(signal);
}

fn end_by(signal: i32) {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal);
    std::process::exit(128 + signal);
}

/// Defers signals, so that the command can finish and report. Call it before changing a file in
/// place.
pub(crate) fn defer() {
    state().is_deferred = true;
}

/// Ends the process if a signal was deferred.
pub(crate) fn finish() {
    if let Some(signal) = state().signal {
        end_by(signal);
    }
}

/// A reader that fails once a signal has been deferred.
pub(crate) struct Interruptible<R>(pub(crate) R);

impl<R: Read> Read for Interruptible<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if state().signal.is_some() {
            return Err(io::Error::other("interrupted by a signal"));
        }
        self.0.read(buffer)
    }
}

/// Names the files that a command finished before it stopped, if there are any.
pub(crate) fn written(Finished { count, first, last }: &Finished) -> Option<String> {
    let mut text = match count {
        0 => return None,
        1 => "1 file was already written, and is whole:".to_owned(),
        _ => format!("{count} files were already written, and are whole:"),
    };
    let gap = (*count > first.len() as u64 + 1).then(|| "...".to_owned());
    let shown = |path: &std::path::PathBuf| Printable(path.display()).to_string();
    for line in first.iter().map(shown).chain(gap).chain(last.iter().map(shown)) {
        let _ = write!(text, "\n  {line}");
    }
    Some(text)
}
