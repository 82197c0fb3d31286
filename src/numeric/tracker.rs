//! Follows paths in complex doubles, one in each lane, while their time falls to 0.
//!
//! A step is a fourth-order Runge-Kutta prediction and two Newton corrections. It counts if the first correction is
//! small and the second much smaller, and those two also set the next step. Each lane has its own time and step, and
//! takes the next path as soon as its own has ended or used up its turn. A path's course depends neither on its lane nor
//! on where it was interrupted. Nothing here is trusted: ends are certified afterwards.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::program::{Program, Weight, Workspace};
use super::work;
use crate::arith::float::complex::Double;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};
use crate::support::context::Context;
use crate::support::error::Result;

/// A polyhedral path starts where its terms outside the cell weigh at most e to the minus this.
const POLYHEDRAL_START: f64 = 16.0;
/// A step whose errors are up to this many times their aims still counts.
const TOLERATED: f64 = 8.0;
/// A path that stops after this time has met something at the target, not on its way.
const END_ZONE: f64 = 1e-3;
const LEAST_RELATIVE_STEP: f64 = 1e-12;

/// How closely paths are followed.
#[derive(Clone, Copy, Debug)]
pub struct Care {
    /// The aim for the first correction, relative to the point.
    prediction: f64,
    /// The aim for the ratio of the second correction to the first.
    contraction: f64,
    /// A second correction below this may be rounding, and passes whatever its ratio.
    noise: f64,
    /// Coordinates below this size are measured absolutely. Sizes are those of the scaled variables.
    small: f64,
    /// A path diverges at this size, and is given up at its reciprocal in time.
    infinite: f64,
    steps: usize,
    /// Whether values are summed in double-double.
    extended: bool,
}

impl Care {
    pub const USUAL: Self = Self {
        prediction: 4e-3,
        contraction: 0.012,
        noise: 1e-8,
        small: 1e-4,
        infinite: 1e14,
        steps: 600,
        extended: false,
    };
    pub const GREAT: Self =
        Self { prediction: 1e-4, contraction: 2e-3, noise: 1e-13, steps: 3000, extended: true, ..Self::USUAL };
    /// For roots whose coordinates are extremely large or small, but not zero.
    pub const FAR: Self = Self { prediction: 1e-3, small: 1e-40, infinite: 1e40, ..Self::GREAT };

    /// The counted work of one step of one path.
    pub fn step_seconds(self, program: &Program) -> f64 {
        program.operations() * work::STEP * if self.extended { work::EXTENDED } else { 1.0 }
    }
}

/// Why a path ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Reached,
    Diverged,
    /// It stopped close to the target, as it does before a singular point or a slow divergence.
    SingularEnd,
    /// Its steps became too small on the way.
    Stalled,
    TooManySteps,
}

/// A path, as far as it has been followed.
#[derive(Clone, Debug)]
pub struct Path {
    origin: Vec<Double>,
    /// On a polyhedral path, group k weighs exp(-rates[k] · time), and the least positive rate is 1. Otherwise there
    /// are none: group 0 weighs the time, which starts at 1, and group 1 the rest of 1.
    rates: Option<Arc<[f64]>>,
    pub point: Vec<Double>,
    tangent: Vec<Double>,
    pace: Pace,
    pub ending: Option<Ending>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Pace {
    time: f64,
    /// Zero for the first step, which only finds the tangent.
    step: f64,
    steps: usize,
    /// Below this time, no polyhedral weight changes abruptly any more.
    calm: f64,
}

impl Path {
    pub fn new(origin: Vec<Double>, rates: Option<Arc<[f64]>>) -> Self {
        let calm = 1.0 / rates.iter().flat_map(|rates| rates.iter().copied()).fold(0.0, f64::max);
        let pace = Pace { time: if rates.is_some() { POLYHEDRAL_START } else { 1.0 }, step: 0.0, steps: 0, calm };
        Self {
            point: origin.clone(),
            tangent: vec![Double::default(); origin.len()],
            origin,
            rates,
            pace,
            ending: None,
        }
    }

    /// The same path, back at its origin.
    pub fn restarted(self) -> Self {
        Self::new(self.origin, self.rates)
    }
}

/// Gives each path up to `turn` more steps. Returns the counted work.
pub fn track(context: &Context, program: &Program, paths: &mut [Path], care: Care, turn: usize) -> Result<f64> {
    let Some(first) = paths.first().cloned() else { return Ok(0.0) };
    let before: Vec<usize> = paths.iter().map(|path| path.pace.steps).collect();
    let batches = rayon::current_num_threads().min(paths.len().div_ceil(LANES));
    let queue = Mutex::new(paths.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    (0..batches).into_par_iter().try_for_each(|_| Batch::new(program, &first, care).run(context, next, turn))?;
    let taken = paths.iter().zip(before).map(|(path, before)| path.pace.steps - before);
    // The longest path keeps all lanes busy.
    let steps = taken.clone().sum::<usize>().max(LANES * taken.max().unwrap_or(0));
    Ok(steps as f64 * care.step_seconds(program))
}

struct Batch<'a> {
    program: &'a Program,
    care: Care,
    lanes: [Pace; LANES],
    rates: Vec<Pack>,
    weights: Vec<Weight>,
    point: Vec<ComplexPack>,
    tangent: Vec<ComplexPack>,
    stage: Vec<ComplexPack>,
    trial: Vec<ComplexPack>,
    work: Workspace,
}

impl<'a> Batch<'a> {
    /// Lanes that never get a path idle on `filler`.
    fn new(program: &'a Program, filler: &Path, care: Care) -> Self {
        let groups = filler.rates.as_ref().map_or(0, |rates| rates.len());
        let zeros = || vec![ComplexPack::default(); program.unknowns];
        let mut batch = Self {
            program,
            care,
            lanes: Default::default(),
            rates: vec![Pack::default(); groups],
            weights: vec![Weight::default(); groups.max(2)],
            point: zeros(),
            tangent: zeros(),
            stage: zeros(),
            trial: zeros(),
            work: program.workspace(care.small),
        };
        (0..LANES).for_each(|lane| batch.board(lane, filler));
        batch
    }

    fn run<'p>(mut self, context: &Context, next: impl Fn() -> Option<&'p mut Path>, turn: usize) -> Result<()> {
        let mut riders: [Option<&mut Path>; LANES] =
            std::array::from_fn(|lane| next().inspect(|path| self.board(lane, path)));
        while riders.iter().any(Option::is_some) {
            context.check()?;
            let errors = self.try_steps();
            for (lane, rider) in riders.iter_mut().enumerate() {
                let Some(path) = rider else { continue };
                path.ending = self.judge(lane, errors.map(|squares| squares.0[lane].sqrt()));
                if path.ending.is_some() || self.lanes[lane].steps - path.pace.steps >= turn {
                    self.alight(lane, path);
                    *rider = next().inspect(|path| self.board(lane, path));
                }
            }
        }
        Ok(())
    }

    fn board(&mut self, lane: usize, path: &Path) {
        self.point.iter_mut().zip(&path.point).for_each(|(x, &z)| x.set_lane(lane, z));
        self.tangent.iter_mut().zip(&path.tangent).for_each(|(x, &z)| x.set_lane(lane, z));
        self.rates.iter_mut().zip(path.rates.as_deref().unwrap_or(&[])).for_each(|(pack, &rate)| pack.0[lane] = rate);
        self.lanes[lane] = path.pace;
    }

    fn alight(&mut self, lane: usize, path: &mut Path) {
        path.point.iter_mut().zip(&self.point).for_each(|(z, x)| *z = x.lane(lane));
        path.tangent.iter_mut().zip(&self.tangent).for_each(|(z, x)| *z = x.lane(lane));
        path.pace = self.lanes[lane];
        self.lanes[lane].step = 0.0;
    }

    /// Leaves the corrected points in `trial`, and returns the squares of the two corrections' sizes.
    fn try_steps(&mut self) -> [Pack; 2] {
        let lanes = self.lanes;
        let part = |fraction: f64| Pack(lanes.map(|lane| fraction * lane.step));
        let Self { program, care, rates, weights, point, tangent, stage, trial, work, .. } = self;
        trial.copy_from_slice(point);
        work.tangent.copy_from_slice(tangent);
        for (k, (reach, weight)) in [(0.5, 1.0 / 6.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 3.0)].into_iter().enumerate() {
            stage.copy_from_slice(point);
            advance(stage, part(reach), &work.tangent);
            advance(trial, part(weight), &work.tangent);
            if k != 1 {
                let time = Pack(lanes.map(|lane| lane.time - reach * lane.step));
                with_lanes!(l => weigh(l, rates, &time, weights));
            }
            program.linearize(stage, weights, false, work);
        }
        advance(trial, part(1.0 / 6.0), &work.tangent);
        [0; 2].map(|_| {
            program.linearize(trial, weights, care.extended, work);
            advance(trial, Pack([-1.0; LANES]), &work.correction);
            work.error_squared
        })
    }

    /// Takes or refuses the lane's step and sets the next one, unless its path has ended.
    fn judge(&mut self, index: usize, [first, second]: [f64; 2]) -> Option<Ending> {
        let (care, lane) = (self.care, &mut self.lanes[index]);
        let contraction = if second <= care.noise { 0.0 } else { second / first };
        let excess = if (first + second).is_finite() {
            (first / care.prediction).max(contraction / care.contraction)
        } else {
            f64::INFINITY
        };
        let mut size = 0f64;
        if excess <= TOLERATED {
            lane.time -= lane.step;
            for (j, (x, trial)) in self.point.iter_mut().zip(&self.trial).enumerate() {
                x.set_lane(index, trial.lane(index));
                self.tangent[j].set_lane(index, self.work.tangent[j].lane(index));
                size = size.max(trial.re.0[index].abs() + trial.im.0[index].abs());
            }
        }
        let factor = (0.9 * excess.powf(-0.2)).clamp(0.2, if excess <= TOLERATED { 2.5 } else { 0.5 });
        let step = if lane.step == 0.0 && excess <= TOLERATED {
            lane.time * if self.rates.is_empty() { 0.02 } else { 0.5 }
        } else {
            lane.step * factor
        };
        lane.step = step.min(if lane.time > lane.calm { 0.7 * lane.time } else { lane.time });
        lane.steps += 1;

        let stopped =
            |ending| Some(if lane.time < END_ZONE && self.rates.is_empty() { Ending::SingularEnd } else { ending });
        match lane.time {
            0.0 => Some(Ending::Reached),
            _ if size > care.infinite && self.rates.is_empty() => Some(Ending::Diverged),
            time if time * care.infinite < 1.0 || lane.step < LEAST_RELATIVE_STEP * time => stopped(Ending::Stalled),
            _ if lane.steps >= care.steps => stopped(Ending::TooManySteps),
            _ => None,
        }
    }
}

/// point += factor · direction, lane by lane.
fn advance(point: &mut [ComplexPack], factor: Pack, direction: &[ComplexPack]) {
    with_lanes!(l => for (x, d) in point.iter_mut().zip(direction) {
        *x = Vector::load(l, x).plus_multiple(l.load(&factor), Vector::load(l, d)).store();
    });
}

#[inline(always)]
fn weigh<L: Lanes>(l: L, rates: &[Pack], time: &Pack, weights: &mut [Weight]) {
    if rates.is_empty() {
        weights[0] = [*time, Pack([1.0; LANES])];
        weights[1] = [l.store(l.sub(l.splat(1.0), l.load(time))), Pack([-1.0; LANES])];
    }
    for (weight, rate) in weights.iter_mut().zip(rates) {
        let value = decay(l, l.mul(l.load(rate), l.load(time)));
        *weight = [l.store(value), l.store(l.neg_mul_add(l.load(rate), value, l.splat(0.0)))];
    }
}

/// exp(-x) for x >= 0, as the 128th power of a Taylor polynomial. It is exact at 0, and 0 from 100 on.
#[inline(always)]
fn decay<L: Lanes>(l: L, x: L::Vector) -> L::Vector {
    let is_felt = l.less(x, l.splat(100.0));
    let y = l.select(is_felt, l.mul(x, l.splat(1.0 / 128.0)), l.splat(0.0));
    let mut value = l.splat(1.0);
    for k in [9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.0] {
        value = l.neg_mul_add(l.mul(y, l.splat(1.0 / k)), value, l.splat(1.0));
    }
    for _ in 0..7 {
        value = l.mul(value, value);
    }
    l.select(is_felt, value, l.splat(0.0))
}
