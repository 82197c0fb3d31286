//! The last stretch of a path of target + time · start, followed in logarithms at any precision.
//!
//! Near time 0 each coordinate is a power of time, times a series that settles. So Runge-Kutta steps are taken on the
//! logarithms of coordinates and time, where the path becomes straight and steps double, however far the point goes.
//! Such steps also keep the ratio of any two monomials that is steady, and it is the cancelling of those that makes far
//! points ill-conditioned. Where linear forms cancel instead, the coordinates themselves do better, so a path with
//! short steps tries both. Once all coordinates have settled or vanish, it tries to land: Newton's method at time 0.
//!
//! A step counts only if Newton's method is seen to contract. Each prediction is jolted by more than rounding, so that
//! this always shows. A path that stops for want of precision is thus still sound, and goes on in longer floats.
//!
//! Cost: five linearizations a step. There is about a step for every bit by which the conditioning worsens.

mod in_doubles;
mod judge;
mod moves;

use std::sync::{Mutex, PoisonError};

pub use self::in_doubles::InDoubles;
use super::tracker::{Aims, Path};
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::exponential::Exponential;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::packed::Packed;
use crate::arith::float::real::Float;
use crate::arith::simd::LANES;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::random::scramble;

const FIRST_STEP: f64 = 0.5;
/// A coordinate has settled if its velocity is below this, and vanishes if it is below the other.
const SETTLED: f64 = 0.02;
const VANISHING: f64 = -0.9;
/// A jolt is this many bits above rounding.
const JOLT_BITS: f64 = 8.0;
/// A path that takes more steps than this to gain one unit may want precision. It gets more each time.
const CRAWL: usize = 48;
const CRAWL_GROWTH: usize = 4;

/// What an arithmetic can hold.
#[derive(Clone, Copy, Debug)]
pub struct Precision {
    pub digits: usize,
    /// log2 of a relative correction that may be rounding.
    pub noise: f64,
    /// The largest |log2| of a coordinate or of time.
    pub range: f64,
}

pub struct Linearization<N> {
    /// Newton's method subtracts it.
    pub correction: Vec<N>,
    /// The path moves this way as time falls.
    pub tangent: Vec<N>,
    /// Their product is the Jacobian's determinant, up to its sign.
    pub pivots: Vec<N>,
}

/// target + time · start, in some arithmetic.
pub trait Homotopy {
    type Number: Packed;

    fn precision(&self) -> Precision;
    /// The correction and the pivots are only given if they are asked for.
    fn linearize(
        &mut self,
        point: &[Self::Number],
        time: &Self::Number,
        is_corrected: bool,
    ) -> Linearization<Self::Number>;
}

/// Why a descent has stopped.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// It seems to end at this regular point. If that is not so, it can go on.
    Landed(Vec<Complex<Float>>),
    NeedsPrecision,
    /// Newton's method does not converge where it begins.
    OffPath,
    TooDeep,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Move {
    /// Newton's method where the path stands, after so many attempts.
    Settle(usize),
    Step,
    /// A step in the other coordinates.
    Switch,
    Land,
}

/// A path on its last stretch. Steps are measured in -ln(time), and a velocity is that derivative of ln(coordinate).
#[derive(Clone, Debug)]
pub struct Descent {
    pub origin: Vec<Double>,
    pub aims: Aims,
    /// The coordinates, the time and the tangent.
    state: Vec<Complex<Float>>,
    /// The real parts of the velocities.
    velocities: Vec<f64>,
    /// log2 of the largest velocity of a coordinate that does not vanish.
    speed: f64,
    next: Move,
    /// Whether steps are taken on the coordinates' logarithms.
    is_logarithmic: bool,
    step: f64,
    steps: usize,
    refusals: usize,
    /// The steps since the path last gained a unit, and what it has gained since.
    crawl: (usize, f64),
    longest_crawl: usize,
    landings: usize,
    /// The steps until it may try to land again.
    wait: usize,
    /// How many of its landings have not been certified.
    pub false_landings: usize,
    pub outcome: Option<Outcome>,
}

impl Descent {
    /// Takes over a path of time · start + (1 - time) · target. `None` unless it has left its origin and is finite.
    pub fn new(path: Path, aims: Aims) -> Option<Self> {
        let (m, time) = (path.point.len(), Double::real(path.time() / (1.0 - path.time())));
        let known = path.point.iter().chain([&time]).map(|x| x.size().is_finite().then(|| x.to_floats()));
        Some(Self {
            state: known.chain(std::iter::repeat_n(Some(Complex::default()), m)).collect::<Option<_>>()?,
            origin: path.origin,
            aims,
            velocities: vec![0.0; m],
            speed: f64::INFINITY,
            next: Move::Settle(0),
            is_logarithmic: true,
            longest_crawl: CRAWL,
            step: FIRST_STEP,
            steps: 0,
            refusals: 0,
            crawl: (0, 0.0),
            landings: 0,
            wait: 0,
            false_landings: 0,
            outcome: None,
        })
    }

    /// Ready to go on in another arithmetic.
    pub fn resumed(self) -> Self {
        let longest_crawl = self.longest_crawl * if self.crawl.0 > self.longest_crawl { CRAWL_GROWTH } else { 1 };
        Self {
            next: Move::Settle(0),
            refusals: 0,
            crawl: (0, 0.0),
            longest_crawl,
            false_landings: 0,
            outcome: None,
            ..self
        }
    }

    fn is_stepping(&self) -> bool {
        matches!(self.next, Move::Step | Move::Switch)
    }

    /// Whether one of the first `count` coordinates is large and growing.
    pub fn is_diverging(&self, count: usize) -> bool {
        self.velocities
            .iter()
            .zip(&self.state)
            .take(count)
            .any(|(&v, x)| v > SETTLED && Magnitude::ONE.is_below(x.size()))
    }
}

/// Gives each path up to `turn` more steps. Returns the number of steps, with those of lanes that had to idle.
pub fn descend<H: Homotopy>(
    context: &Context,
    homotopy: impl Fn() -> H + Sync,
    paths: &mut [Descent],
    turn: usize,
) -> Result<usize> {
    let Some(first) = paths.first().cloned() else { return Ok(0) };
    let before: Vec<usize> = paths.iter().map(|path| path.steps).collect();
    let batches = parallel::threads().min(paths.len().div_ceil(LANES));
    let queue = Mutex::new(paths.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    (0..batches).try_par_map(|_| Batch::new(homotopy(), &first).run(context, next, turn))?;
    Ok(super::work::busy_steps(paths.iter().zip(before).map(|(path, before)| path.steps - before)))
}

type Riders<'p> = [Option<&'p mut Descent>; LANES];

struct Batch<H: Homotopy> {
    homotopy: H,
    precision: Precision,
    exponential: Exponential<H::Number>,
    /// Relative to each coordinate, in unrelated directions.
    jolts: Vec<H::Number>,
    point: Vec<H::Number>,
    time: H::Number,
    tangent: Vec<H::Number>,
}

impl<H: Homotopy> Batch<H> {
    /// Lanes that never get a path idle on `filler`.
    fn new(homotopy: H, filler: &Descent) -> Self {
        let (precision, zeros) = (homotopy.precision(), vec![H::Number::default(); filler.velocities.len()]);
        let jolt = |j: usize| {
            let direction = Double::cis(scramble(j as u64) as f64 / u64::MAX as f64).to_floats();
            let (mut jolt, value) = (H::Number::default(), direction.shifted((precision.noise + JOLT_BITS) as i64));
            (0..LANES).for_each(|lane| jolt.set(lane, &value, precision.digits));
            jolt
        };
        let mut batch = Self {
            jolts: (0..zeros.len()).map(jolt).collect(),
            homotopy,
            precision,
            exponential: Exponential::new(precision.digits),
            point: zeros.clone(),
            time: Default::default(),
            tangent: zeros,
        };
        (0..LANES).for_each(|lane| batch.board(lane, filler));
        batch
    }

    fn run<'p>(mut self, context: &Context, next: impl Fn() -> Option<&'p mut Descent>, turn: usize) -> Result<()> {
        let mut riders: Riders = std::array::from_fn(|lane| next().inspect(|path| self.board(lane, path)));
        let mut taken = [0; LANES];
        while riders.iter().any(Option::is_some) {
            let trial = self.try_moves(context, &riders)?;
            for (lane, rider) in riders.iter_mut().enumerate() {
                let Some(path) = rider else { continue };
                path.outcome = self.judge(lane, path, &trial);
                (path.steps, taken[lane]) = (path.steps + 1, taken[lane] + 1);
                if path.outcome.is_some() || taken[lane] >= turn {
                    path.state = self.state().map(|x| x.get(lane)).collect();
                    (*rider, taken[lane]) = (next().inspect(|path| self.board(lane, path)), 0);
                }
            }
        }
        Ok(())
    }

    fn state(&mut self) -> impl Iterator<Item = &mut H::Number> {
        self.point.iter_mut().chain([&mut self.time]).chain(&mut self.tangent)
    }

    fn board(&mut self, lane: usize, path: &Descent) {
        let digits = self.precision.digits;
        self.state().zip(&path.state).for_each(|(x, value)| x.set(lane, value, digits));
    }
}
