//! Decides whether a lane's move counts, what it does next, and when its path needs longer floats.

use super::moves::Trial;
use super::{Batch, Descent, Homotopy, JOLT_BITS, Move, Outcome, SETTLED, VANISHING};
use crate::arith::float::complex::Double;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::packed::Packed;
use crate::numeric::tracker::Aims;

/// A path whose steps are shorter than this tries the other coordinates, once in so many steps.
const SHORT_STEP: f64 = 0.5;
const SWITCH_PERIOD: usize = 6;
/// It keeps them if the step's errors are below this part of their aims.
const CLEARLY_BETTER: f64 = 0.25;
/// So many short steps in a row that are well predicted, and still refused, show a want of precision.
const MOST_REFUSALS: usize = 3;
/// Below this step, so do refusals of any kind.
const LEAST_STEP: f64 = 1e-4;
/// A relative correction c may change the determinant by this many times c bits, with no other path near.
const USUAL_DRIFT: f64 = 12.0;
/// Each further bit counts as this much contraction. Beside another path there is a whole bit, which is refused.
const DRIFT_WEIGHT: f64 = 0.2;
/// A path that is handed over may be so many pairs of Newton steps from where they converge quickly.
const MOST_SETTLINGS: usize = 24;
/// A prediction within this many bits of the jolt cannot be improved.
const FLAWLESS_BITS: f64 = 2.0;
/// Above this velocity steps are short whatever the precision, and a path gains by its distance rather than its time.
const BRISK: f64 = 2.0;
/// Nothing is looked for below 2 to the minus this in time.
const DEEPEST: f64 = 1e7;

/// Before a regular end, velocities fall in proportion to time. Before a cluster they fall as a root of it.
const REGULAR_DECAY: f64 = 0.8;
/// At a regular end, no velocity is more than this many times what it was before.
const LANDING_SPEEDUP: f64 = 2.0;
const LONGEST_WAIT: usize = 4;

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
    /// Takes or refuses the lane's move and sets the next one, unless its path stops.
    pub fn judge(&mut self, lane: usize, path: &mut Descent, trial: &Trial<H::Number>) -> Option<Outcome> {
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
            let haste = path.velocities.iter().fold(1.0, |most, v| f64::max(most, v.abs() / BRISK));
            let gained = path.crawl.1 + haste * tried;
            path.crawl = if gained >= 1.0 { (0, 0.0) } else { (path.crawl.0, gained) };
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

impl Descent {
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

/// The real part of a b / c, for numbers given with powers of two.
fn real_quotient([a, b]: [(Double, i64); 2], c: (Double, i64)) -> f64 {
    let scale = 1.0 / (c.0.re.abs() + c.0.im.abs());
    let (numerator, divisor) = (a.0.product(&b.0).scaled(scale), c.0.scaled(scale));
    let quotient = numerator.product(&divisor.conjugate()).re / (divisor.re.powi(2) + divisor.im.powi(2));
    quotient * 2f64.powi((a.1 + b.1 - c.1).clamp(-1000, 1000) as i32)
}
