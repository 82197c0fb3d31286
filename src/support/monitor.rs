//! Progress and cancellation, shared between running work and whoever waits for it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Watches and cancels work from another thread. Clones refer to the same work.
#[derive(Clone, Debug, Default)]
pub struct Monitor(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    progress: Mutex<Progress>,
}

/// How far the current stage has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    stage: &'static str,
    fraction: f64,
    best: Option<f64>,
}

impl Progress {
    /// A few words for a person, empty before the work starts. The wording may change.
    pub fn stage(&self) -> &str {
        self.stage
    }

    /// The estimated part of this stage that is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// For [`minimize`](crate::minimize) and [`maximize`](crate::maximize), the best value at a feasible point so far.
    pub fn best(&self) -> Option<f64> {
        self.best
    }
}

impl Monitor {
    /// A monitor to pass to [`Options::monitor`](crate::Options::monitor).
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work end soon with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled). It cannot be undone.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// The current stage and how far it has come.
    pub fn progress(&self) -> Progress {
        *self.lock()
    }

    pub(crate) fn begin(&self, stage: &'static str) {
        let mut progress = self.lock();
        (progress.stage, progress.fraction) = (stage, 0.0);
    }

    pub(crate) fn report_best(&self, best: Option<f64>) {
        self.lock().best = best;
    }

    pub(crate) fn advance(&self, fraction: f64) {
        let mut progress = self.lock();
        progress.fraction = (progress.fraction + fraction).min(1.0);
    }

    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.0.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
