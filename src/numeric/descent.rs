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

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

use super::tracker::{Aims, Path};
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::exponential::Exponential;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::packed::Packed;
use crate::arith::float::real::Float;
use crate::arith::simd::{LANES, Pack};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::scramble;

const FIRST_STEP: f64 = 0.5;
/// A path whose steps are shorter than this tries the other coordinates, once in so many steps.
const SHORT_STEP: f64 = 0.5;
const SWITCH_PERIOD: usize = 6;
/// It keeps them if the step's errors are below this part of their aims.
const CLEARLY_BETTER: f64 = 0.25;
/// So many short steps in a row that are well predicted, and still refused, show a want of precision.
const MOST_REFUSALS: usize = 3;
/// Below this step, so do refusals of any kind.
const LEAST_STEP: f64 = 1e-4;
/// So may a path that takes more steps than this to gain one unit. It gets more each time.
const CRAWL: usize = 48;
const CRAWL_GROWTH: usize = 4;
/// A relative correction c may change the determinant by this many times c bits, with no other path near.
const USUAL_DRIFT: f64 = 12.0;
/// Each further bit counts as this much contraction. Beside another path there is a whole bit, which is refused.
const DRIFT_WEIGHT: f64 = 0.2;
/// A path that is handed over may be so many pairs of Newton steps from where they converge quickly.
const MOST_SETTLINGS: usize = 24;
/// A jolt is this many bits above rounding.
const JOLT_BITS: f64 = 8.0;
/// A prediction within this many bits of the jolt cannot be improved.
const FLAWLESS_BITS: f64 = 2.0;
/// Nothing is looked for below 2 to the minus this in time.
const DEEPEST: f64 = 1e7;

/// A coordinate has settled if its velocity is below this, and vanishes if it is below the other.
const SETTLED: f64 = 0.02;
const VANISHING: f64 = -0.9;
/// Before a regular end, velocities fall in proportion to time. Before a cluster they fall as a root of it.
const REGULAR_DECAY: f64 = 0.8;
/// What a landing leaves of a coordinate that vanishes.
const REMNANT: f64 = 1e-9;
/// At a regular end, no velocity is more than this many times what it was before.
const LANDING_SPEEDUP: f64 = 2.0;
const LONGEST_WAIT: usize = 4;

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

    /// Sets the next move after a step that counts, or after settling. `speed` is as in the field.
    fn go_on(&mut self, taken: f64, speed: f64, noise: f64) {
        let is_regular = speed < noise || (self.speed - speed) * std::f64::consts::LN_2 >= REGULAR_DECAY * taken;
        let may_land = speed < SETTLED.log2() && is_regular && self.wait == 0;
        let is_switch_due =
            self.steps.is_multiple_of(SWITCH_PERIOD) && (self.step < SHORT_STEP || !self.is_logarithmic);
        self.next = match (may_land, is_switch_due) {
            (true, _) => Move::Land,
            (_, true) => Move::Switch,
            _ => Move::Step,
        };
        (self.speed, self.wait, self.refusals) = (speed, self.wait.saturating_sub(1), 0);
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
    let batches = rayon::current_num_threads().min(paths.len().div_ceil(LANES));
    let queue = Mutex::new(paths.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    (0..batches).into_par_iter().try_for_each(|_| Batch::new(homotopy(), &first).run(context, next, turn))?;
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

/// Where the lanes' moves have led.
struct Trial<N> {
    point: Vec<N>,
    time: N,
    tangent: Vec<N>,
    corrections: [Vec<N>; 2],
    /// Where each of them was made.
    pivots: [Vec<N>; 2],
}

/// How a lane's move went.
#[derive(Clone, Copy)]
struct Errors {
    /// log2 of the first correction, relative to the point.
    log_prediction: f64,
    /// By how much Newton's method shrinks the error, in the direction where it does worst.
    contraction: f64,
    is_converging: bool,
}

impl<N: Packed> Trial<N> {
    /// A large correction in one direction can hide a slow one in another, as within a cluster. The determinant shows that.
    fn errors(&self, lane: usize, units: &[N], noise: f64) -> Errors {
        let [first, second] = self.corrections.each_ref().map(|correction| {
            let relative = correction.iter().zip(units).map(|(c, unit)| c.size(lane) / unit.size(lane));
            relative.fold(Magnitude::ZERO, Magnitude::max).log2()
        });
        let [before, after] = self.pivots.each_ref().map(|pivots| {
            let sizes =
                pivots.iter().map(|pivot| pivot.leading(lane)).map(|(z, k)| z.size() * Magnitude::power_of_two(k));
            sizes.fold(Magnitude::ONE, |product, size| product * size)
        });
        let drift = (after / before).log2().abs() - USUAL_DRIFT * first.exp2();
        let is_finite = drift.is_finite() && self.point.iter().chain(&self.tangent).all(|x| x.size(lane).is_finite());
        let ratio = if second <= noise { 0.0 } else { (second - first).exp2() };
        let contraction = if is_finite && ratio.is_finite() { ratio.max(drift * DRIFT_WEIGHT) } else { f64::INFINITY };
        Errors { log_prediction: first, contraction, is_converging: is_finite && ratio < 1.0 }
    }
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

    fn try_moves(&mut self, context: &Context, riders: &Riders) -> Result<Trial<H::Number>> {
        let (mut point, mut time) = self.predict(context, riders)?;
        let [one, minus_one] = [1.0, -1.0].map(|x| H::Number::real(Pack([x; LANES])));
        for (x, jolt) in point.iter_mut().zip(&self.jolts) {
            *x = Packed::dot(&[[&one, x], [jolt, x]], self.precision.digits);
        }
        for (lane, path) in riders.iter().enumerate() {
            if let Some(path) = path.as_ref().filter(|path| path.next == Move::Land) {
                self.aim_at_the_end(lane, path, &mut point);
                time.copy_lane(&H::Number::default(), lane);
            }
        }
        let mut correct = || -> Result<_> {
            context.check()?;
            let linear = self.homotopy.linearize(&point, &time, true);
            point = combine(&[(&one, &point), (&minus_one, &linear.correction)], self.precision.digits);
            Ok(linear)
        };
        let (first, second) = (correct()?, correct()?);
        let (corrections, pivots) = ([first.correction, second.correction], [first.pivots, second.pivots]);
        Ok(Trial { point, time, tangent: second.tangent, corrections, pivots })
    }

    /// The point and the time after a step. Lanes that take none stay where they are.
    fn predict(&mut self, context: &Context, riders: &Riders) -> Result<(Vec<H::Number>, H::Number)> {
        let digits = self.precision.digits;
        // In single precision, so that its multiples are exact.
        let sixth = riders.each_ref().map(|path| {
            path.as_ref().filter(|path| path.is_stepping()).map_or(0.0, |path| f64::from((path.step / 6.0) as f32))
        });
        let [sixth, third, half, whole] = [1.0, 2.0, 3.0, 6.0].map(|k| H::Number::real(Pack(sixth.map(|h| k * h))));
        let is_logarithmic =
            riders.each_ref().map(|path| path.as_ref().is_some_and(|p| p.is_logarithmic != (p.next == Move::Switch)));
        let either = |plain: H::Number, of_logarithm: &dyn Fn(&H::Number) -> H::Number| {
            let mut chosen = if is_logarithmic.contains(&true) { of_logarithm(&plain) } else { return plain };
            (0..LANES).filter(|&lane| !is_logarithmic[lane]).for_each(|lane| chosen.copy_lane(&plain, lane));
            chosen
        };
        let velocities = |point: &[H::Number], time: &H::Number, tangent: &[H::Number]| -> Vec<_> {
            let velocity = |(x, d): (&H::Number, &H::Number)| {
                either(d.times(time, digits), &|v| v.times(&x.reciprocal(digits), digits))
            };
            point.iter().zip(tangent).map(velocity).collect()
        };
        let (one, zero) = (H::Number::real(Pack([1.0; LANES])), H::Number::default());
        let moved = |x: &H::Number, logarithm: &H::Number| x.times(&self.exponential.of(logarithm), digits);
        let all_moved = |changes: Vec<H::Number>| -> Vec<_> {
            let coordinate = |(x, mut change): (&H::Number, H::Number)| {
                let sum = Packed::dot(&[[&one, x], [&one, &change]], digits);
                (0..LANES).filter(|&lane| !is_logarithmic[lane]).for_each(|lane| change.copy_lane(&zero, lane));
                either(sum, &|_| moved(x, &change))
            };
            self.point.iter().zip(changes).map(coordinate).collect()
        };
        let minus_one = H::Number::real(Pack([-1.0; LANES]));
        let [middle, end] = [&half, &whole].map(|reach| moved(&self.time, &reach.times(&minus_one, digits)));

        let mut slopes = vec![velocities(&self.point, &self.time, &self.tangent)];
        for (k, (reach, time)) in [(&half, &middle), (&half, &middle), (&whole, &end)].into_iter().enumerate() {
            context.check()?;
            let stage = all_moved(combine(&[(reach, &slopes[k])], digits));
            slopes.push(velocities(&stage, time, &self.homotopy.linearize(&stage, time, false).tangent));
        }
        let terms = [(&sixth, &slopes[0]), (&third, &slopes[1]), (&third, &slopes[2]), (&sixth, &slopes[3])];
        Ok((all_moved(combine(&terms, digits)), end))
    }

    /// Follows the tangent to time 0, but for the coordinates that vanish.
    fn aim_at_the_end(&self, lane: usize, path: &Descent, point: &mut [H::Number]) {
        let [one, remnant] = [1.0, REMNANT].map(|x| H::Number::real(Pack([x; LANES])));
        for (j, x) in self.point.iter().enumerate() {
            let terms = [[&remnant, x], [&one, x], [&self.time, &self.tangent[j]]];
            let terms = if path.velocities[j] < VANISHING { &terms[..1] } else { &terms[1..] };
            point[j].copy_lane(&Packed::dot(terms, self.precision.digits), lane);
        }
    }

    /// Takes or refuses the lane's move and sets the next one, unless its path stops.
    fn judge(&mut self, lane: usize, path: &mut Descent, trial: &Trial<H::Number>) -> Option<Outcome> {
        let errors =
            trial.errors(lane, if path.next == Move::Land { &self.point } else { &trial.point }, self.precision.noise);
        match path.next {
            Move::Settle(attempts) => self.judge_settling(lane, path, trial, errors, attempts),
            Move::Step | Move::Switch => self.judge_step(lane, path, trial, errors),
            Move::Land => self.judge_landing(lane, path, trial, errors.contraction),
        }
    }

    fn judge_settling(
        &mut self,
        lane: usize,
        path: &mut Descent,
        trial: &Trial<H::Number>,
        errors: Errors,
        attempts: usize,
    ) -> Option<Outcome> {
        if Aims::tolerates(path.aims.excess(0.0, errors.contraction)) {
            self.take(lane, path, trial, 0.0);
        } else if errors.is_converging && attempts < MOST_SETTLINGS {
            self.point.iter_mut().zip(&trial.point).for_each(|(x, new)| x.copy_lane(new, lane));
            path.next = Move::Settle(attempts + 1);
        } else {
            // Doubles may be to blame, but longer floats begin where shorter ones were sound.
            return Some(if self.precision.range.is_finite() { Outcome::NeedsPrecision } else { Outcome::OffPath });
        }
        None
    }

    fn judge_step(
        &mut self,
        lane: usize,
        path: &mut Descent,
        trial: &Trial<H::Number>,
        Errors { log_prediction, contraction, .. }: Errors,
    ) -> Option<Outcome> {
        let prediction = log_prediction.exp2();
        let (tried, excess) = (path.step, path.aims.excess(prediction, contraction));
        if excess > 1.0 && log_prediction <= self.precision.noise + JOLT_BITS + FLAWLESS_BITS {
            return Some(Outcome::NeedsPrecision);
        }
        let is_switch = std::mem::replace(&mut path.next, Move::Step) == Move::Switch;
        if !is_switch || excess < CLEARLY_BETTER {
            path.is_logarithmic ^= is_switch;
            path.step *= Aims::step_factor(excess);
        }
        path.crawl.0 += 1;
        if Aims::tolerates(excess) {
            self.take(lane, path, trial, tried);
            path.crawl = if path.crawl.1 + tried >= 1.0 { (0, 0.0) } else { (path.crawl.0, path.crawl.1 + tried) };
        } else if !is_switch && tried < SHORT_STEP {
            let is_badly_predicted = prediction.is_finite() && path.aims.excess(prediction, 0.0) > 1.0;
            path.refusals += usize::from(!is_badly_predicted || tried < LEAST_STEP);
        }
        let depth = -self.time.size(lane).log2();
        let extent = self.point.iter().map(|x| x.size(lane).log2().abs()).fold(depth, f64::max);
        let is_stuck = path.refusals >= MOST_REFUSALS || path.crawl.0 > path.longest_crawl;
        match extent {
            _ if extent > DEEPEST => Some(Outcome::TooDeep),
            _ if extent > self.precision.range || is_stuck => Some(Outcome::NeedsPrecision),
            _ => None,
        }
    }

    /// Newton's method may converge to a point on a curve too, but the tangent there is out of all proportion.
    fn judge_landing(
        &self,
        lane: usize,
        path: &mut Descent,
        trial: &Trial<H::Number>,
        contraction: f64,
    ) -> Option<Outcome> {
        path.landings += 1;
        (path.next, path.wait) = (Move::Step, path.landings.min(LONGEST_WAIT));
        let time = self.time.size(lane);
        let is_in_proportion = |j: usize| {
            let velocity = (time * trial.tangent[j].size(lane) / self.point[j].size(lane)).log2();
            let before = if path.velocities[j] < VANISHING { 1.0 } else { path.speed.max(time.log2()) };
            velocity <= before + LANDING_SPEEDUP.log2()
        };
        (path.aims.excess(0.0, contraction) <= 1.0 && (0..self.point.len()).all(is_in_proportion))
            .then(|| Outcome::Landed(trial.point.iter().map(|x| x.get(lane)).collect()))
    }

    /// Moves the lane to the trial's point.
    fn take(&mut self, lane: usize, path: &mut Descent, trial: &Trial<H::Number>, taken: f64) {
        let new = trial.point.iter().chain([&trial.time]).chain(&trial.tangent);
        self.state().zip(new).for_each(|(x, new)| x.copy_lane(new, lane));
        let mut speed = Magnitude::ZERO;
        for ((x, tangent), velocity) in self.point.iter().zip(&self.tangent).zip(&mut path.velocities) {
            let size = self.time.size(lane) * tangent.size(lane) / x.size(lane);
            *velocity = real_quotient([self.time.leading(lane), tangent.leading(lane)], x.leading(lane));
            if *velocity >= VANISHING {
                speed = speed.max(size);
            }
        }
        path.go_on(taken, speed.log2(), self.precision.noise);
    }
}

/// The real part of a b / c, for numbers given with powers of two.
fn real_quotient([a, b]: [(Double, i64); 2], c: (Double, i64)) -> f64 {
    let scale = 1.0 / (c.0.re.abs() + c.0.im.abs());
    let (numerator, divisor) = (a.0.product(&b.0).scaled(scale), c.0.scaled(scale));
    let quotient = numerator.product(&divisor.conjugate()).re / (divisor.re.powi(2) + divisor.im.powi(2));
    quotient * 2f64.powi((a.1 + b.1 - c.1).clamp(-1000, 1000) as i32)
}

/// A linear combination of vectors.
fn combine<N: Packed, const K: usize>(terms: &[(&N, &Vec<N>); K], digits: usize) -> Vec<N> {
    (0..terms[0].1.len()).map(|j| N::dot(&terms.map(|(factor, vector)| [factor, &vector[j]]), digits)).collect()
}
