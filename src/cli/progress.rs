//! The progress bar, and Ctrl-C.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rankdrop::Monitor;

use crate::status::INTERRUPTED;

const REFRESH: Duration = Duration::from_millis(100);
const STEPS: u64 = 1000;

/// Runs `work`, which reports to `monitor`. Ctrl-C cancels it, and a second Ctrl-C ends the process at once.
pub fn watch<T>(monitor: &Monitor, quiet: bool, work: impl FnOnce() -> T) -> T {
    let interrupted = monitor.clone();
    // Without a handler, Ctrl-C still ends the process.
    let _ = ctrlc::set_handler(move || {
        if interrupted.is_cancelled() {
            crate::sink::remove_draft();
            std::process::exit(INTERRUPTED.into());
        }
        interrupted.cancel();
    });
    if quiet || !std::io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        let (running, finished) = channel::<()>();
        // Without this thread there is no bar.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            let style =
                ProgressStyle::with_template("{spinner} {elapsed:>4} {msg:28} [{bar:30}] {percent:>3}% {prefix}");
            let bar = ProgressBar::new(STEPS).with_style(style.expect("the template is valid").progress_chars("=> "));
            while finished.recv_timeout(REFRESH) == Err(RecvTimeoutError::Timeout) {
                let progress = monitor.progress();
                bar.set_message(progress.stage().to_owned());
                bar.set_prefix(progress.best().map_or(String::new(), |best| format!("best so far {best:.9e}")));
                bar.set_position((progress.fraction() * STEPS as f64) as u64);
            }
            bar.finish_and_clear();
        });
        let result = work();
        drop(running);
        result
    })
}

/// For the rows of a file of so many bytes, if that is known. It goes when it is dropped.
pub fn rows_bar(bytes: Option<u64>, quiet: bool) -> ProgressBar {
    if quiet || !std::io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let extent = if bytes.is_some() { " [{bar:30}] {percent:>3}%" } else { "" };
    let style = ProgressStyle::with_template(&["{spinner} {elapsed:>4} {msg:28}", extent].concat());
    let bar =
        ProgressBar::new(bytes.unwrap_or(0)).with_style(style.expect("the template is valid").progress_chars("=> "));
    bar.enable_steady_tick(REFRESH);
    bar.with_message("0 rows").with_finish(ProgressFinish::AndClear)
}
