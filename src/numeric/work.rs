//! Counted work. It is never timed, so a seed replays a run on any number of threads.
//!
//! The constants are seconds on one thread of the machine named in `docs/performance.md`.

use crate::arith::simd::LANES;

/// One operation of a program, in one linearization of one path in doubles.
pub const LINEARIZATION: f64 = 7e-11;
/// The operations that one term costs in double-double.
pub const EXTENDED: f64 = 12.0;
/// The linearizations that a step of a descent in doubles costs, beside the two in double-double.
pub const DESCENT: f64 = 16.0;
/// One digit of one term, in one step of one path in long floats.
pub const LONG_STEP: f64 = 2.5e-9;
/// Compiling one term.
pub const COMPILATION: f64 = 5e-7;
/// One mixed cell, for each point of the supports and each entry of the cell's matrix.
pub const CELL: f64 = 6e-9;
/// One product of the test of one point in lanes.
pub const LANE_TEST: f64 = 1e-9;
/// The same for a test in balls of doubles.
pub const DOUBLE_BALL: f64 = 2.5e-8;
/// The same in pairs of doubles, and in floats of a few words.
pub const DOUBLE_DOUBLE_BALL: f64 = 1e-7;
pub const FLOAT_BALL: f64 = 1e-6;

/// Inverting a complex matrix of this size in doubles.
pub fn inversion(size: usize) -> f64 {
    (size.pow(2) * (size + 16)) as f64 * 2e-9
}

/// The steps that paths took together. The longest keeps all lanes busy.
pub fn busy_steps(taken: impl Iterator<Item = usize> + Clone) -> usize {
    taken.clone().sum::<usize>().max(LANES * taken.max().unwrap_or(0))
}

/// Most paths take fewer steps than this.
pub const USUAL_STEPS: usize = 96;
/// Lanes idle at the end of a round, which matters little among this many paths.
const CROWD: usize = 128;
const LEAST_TURN: usize = 8;
const LEAST_PATHS: usize = 16;

/// Some work, shared among paths that each take a turn of the same number of steps.
#[derive(Clone, Copy, Debug)]
pub struct Round {
    steps: usize,
    /// How many paths it has room for.
    pub paths: usize,
}

impl Round {
    pub fn new(seconds: f64, step_seconds: f64) -> Self {
        let steps = (seconds / step_seconds) as usize;
        Self { steps, paths: (steps / USUAL_STEPS).max((steps / LEAST_TURN).clamp(LEAST_PATHS, CROWD)) }
    }

    /// How many of the waiting paths take part, and their turn.
    pub fn among(self, waiting: usize) -> (usize, usize) {
        let count = waiting.min(self.paths);
        (count, (self.steps / count.max(LEAST_PATHS / 2)).max(1))
    }
}
