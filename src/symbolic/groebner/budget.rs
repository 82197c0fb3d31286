//! The work that a Gröbner basis may take before the homotopy is the better way.
//!
//! Work is counted, never timed, so a run gives up at the same place on every machine.

use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};

/// Seconds on one thread, on the scale of `plan::cost`: one product modulo P in a long row.
pub const PRODUCT: f64 = 0.3e-9;
/// One test of divisibility.
pub const COMPARISON: f64 = 1e-9;
/// Finding one term in a hash table.
pub const LOOKUP: f64 = 1e-8;

pub struct Budget<'a> {
    pub context: &'a Context,
    seconds: f64,
    /// What is kept until the end.
    bytes: f64,
}

/// The error on which the caller turns to the homotopy.
pub fn given_up() -> Error {
    Error::new(ErrorKind::Limit, "a Gröbner basis does not settle this problem")
}

impl<'a> Budget<'a> {
    pub fn new(context: &'a Context, seconds: f64) -> Self {
        Self { context, seconds, bytes: 0.0 }
    }

    pub fn grant(&mut self, seconds: f64) {
        self.seconds += seconds;
    }

    pub fn spend(&mut self, count: usize, price: f64) -> Result<()> {
        self.seconds -= count as f64 * price;
        if self.seconds < 0.0 { Err(given_up()) } else { self.context.check() }
    }

    /// Fails if so many bytes do not fit beside those that are kept.
    pub fn require(&self, bytes: usize) -> Result<()> {
        self.context.require_memory(self.bytes + bytes as f64, "a Gröbner basis")
    }

    pub fn keep(&mut self, bytes: usize) {
        self.bytes += bytes as f64;
    }
}
