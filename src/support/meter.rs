//! Counted work, by which engines take turns.
//!
//! Work is priced in seconds on one thread of the machine named in `docs/performance.md`. It is counted and never timed,
//! so a seed replays a run on any machine and any number of threads.

use std::sync::atomic::{AtomicU64, Ordering};

/// Whole ticks add up to the same sum in any order.
const TICKS_PER_SECOND: f64 = 1e10;

#[derive(Debug)]
pub struct Meter {
    allowed: f64,
    ticks: AtomicU64,
}

/// Work that was done under an allowance.
#[derive(Debug)]
pub struct Metered<T> {
    /// `None` if the allowance ran out.
    pub value: Option<T>,
    pub seconds: f64,
}

impl Meter {
    pub fn new(allowed: f64) -> Self {
        Self { allowed, ticks: AtomicU64::new(0) }
    }

    pub fn add(&self, seconds: f64) {
        // Capped, so that no sum wraps around.
        self.ticks.fetch_add((seconds.min(1e6) * TICKS_PER_SECOND).ceil() as u64, Ordering::Relaxed);
    }

    pub fn spent(&self) -> f64 {
        self.ticks.load(Ordering::Relaxed) as f64 / TICKS_PER_SECOND
    }

    /// Negative once the allowance has run out.
    pub fn left(&self) -> f64 {
        self.allowed - self.spent()
    }
}
