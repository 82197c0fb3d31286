//! Follows paths in complex doubles, one in each lane, while their time falls to 0.
//!
//! A step is a prediction from the path's last points, and two Newton corrections. It counts if the first correction is
//! small and the second much smaller, and those two also set the next step. Each lane has its own time and step, and
//! takes the next path as soon as its own has ended or used up its turn. A path's course depends neither on its lane nor
//! on where it was interrupted. Nothing here is trusted: ends are certified afterwards.

mod predictor;
#[cfg(test)]
mod tests;

use std::sync::{Arc, Mutex, PoisonError};

use self::predictor::{NODES, Trail};
use super::program::{Program, STRICT_PIVOT, Tolerances, Weight, Workspace};
use super::work;
use crate::arith::float::complex::Double;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::{LANES, Lanes, Pack, with_lanes};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::wire::wire;

/// A polyhedral path starts where its terms outside the cell weigh at most e to the minus this.
const POLYHEDRAL_START: f64 = 16.0;
/// A step whose errors are up to this many times their aims still counts.
const TOLERATED: f64 = 8.0;
/// The next step aims at this part of the one whose errors would meet their aims.
const CAUTION: f64 = 0.9;
/// The least factor from one step to the next, and the largest after a step that counts and after one that does not.
const STEP_FACTORS: [f64; 3] = [0.2, 2.5, 0.5];
/// Coordinates below this size are measured absolutely. Sizes are those of the scaled variables.
const SMALL: f64 = 1e-4;
const LEAST_RELATIVE_STEP: f64 = 1e-12;
/// The first step, as a part of the time.
const FIRST_STEP: f64 = 0.02;
const FIRST_POLYHEDRAL_STEP: f64 = 0.6;
/// While polyhedral weights still change abruptly, a step is at most this part of the time.
const LONGEST_ABRUPT_STEP: f64 = 0.6;

/// What a step's errors should be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Aims {
    /// The first correction, relative to the point.
    prediction: f64,
    /// The ratio of the second correction to the first.
    contraction: f64,
}

impl Aims {
    pub const USUAL: Self = Self { prediction: 4e-3, contraction: 0.012 };
    pub const CLOSE: Self = Self { prediction: 1e-4, contraction: 2e-3 };

    /// How many times the errors exceed the aims.
    pub fn excess(self, prediction: f64, contraction: f64) -> f64 {
        let excess = (prediction / self.prediction).max(contraction / self.contraction);
        if (prediction + contraction).is_finite() { excess } else { f64::INFINITY }
    }

    pub fn tolerates(excess: f64) -> bool {
        excess <= TOLERATED
    }

    /// From this step to the next. Errors grow as the fifth power of the step.
    pub fn step_factor(excess: f64) -> f64 {
        let [least, if_taken, if_refused] = STEP_FACTORS;
        // A double's bits are nearly its logarithm, which gives the fifth root to within 8%.
        let root = f64::from_bits(1f64.to_bits() / 5 * 6 - excess.to_bits() / 5);
        (CAUTION * root).clamp(least, if Self::tolerates(excess) { if_taken } else { if_refused })
    }
}

/// How closely and how long paths are followed.
#[derive(Clone, Copy, Debug)]
pub struct Care {
    pub aims: Aims,
    /// The first correction may be so many times its aim, since it is the contraction that keeps a path on course.
    leeway: f64,
    /// Rows are exchanged for a pivot that is so many times larger.
    pivot: f64,
    /// A second correction below this may be rounding, and passes whatever its ratio.
    noise: f64,
    /// A path stops below this time, unless its next step would end it.
    least_time: f64,
    steps: usize,
    /// Whether values are summed in double-double.
    extended: bool,
}

impl Care {
    pub const USUAL: Self = Self {
        aims: Aims::USUAL,
        leeway: 8.0,
        pivot: 50.0,
        noise: 1e-8,
        least_time: 1e-5,
        steps: 360,
        extended: false,
    };
    pub const GREAT: Self =
        Self { aims: Aims::CLOSE, pivot: STRICT_PIVOT, noise: 1e-13, steps: 5000, extended: true, ..Self::USUAL };
    pub const POLYHEDRAL: [Self; 2] =
        [Self { least_time: 0.0, steps: 1000, ..Self::USUAL }, Self { least_time: 0.0, ..Self::GREAT }];
    pub const LOOP: Self = Self { noise: 1e-6, least_time: 1e-8, ..Self::USUAL };

    /// For a line in a family's parameters. Values of any size are near its end.
    pub const SWEEP: [Self; 2] =
        [Self { least_time: 1e-13, steps: 700, ..Self::LOOP }, Self { least_time: 1e-13, steps: 2500, ..Self::GREAT }];

    /// The counted work of one step of one path.
    pub fn step_seconds(self, program: &Program) -> f64 {
        2.0 * program.seconds(self.extended)
    }
}

/// How the groups' weights depend on time. Paths that are followed together have the same kind.
#[derive(Clone, Debug)]
pub enum Course {
    /// Group 0 weighs the time, which starts at 1, and group 1 the rest of 1.
    Line,
    /// Group k weighs exp(-rates[k] · time). The least positive rate is 1.
    Polyhedral(Arc<[f64]>),
    /// Group 0 weighs 1. Group k + 1 has the k-th coefficients of time, its square and its cube. Time starts at 1.
    Cubic(Arc<[[f64; 3]]>),
    /// Group 0 weighs 1, and each other a polynomial in time with so many coefficients, at least two. Time starts at 1.
    Polynomials(usize, Arc<[f64]>),
}

impl Course {
    fn parameters(&self) -> &[f64] {
        match self {
            Self::Line => &[],
            Self::Polyhedral(rates) => rates,
            Self::Cubic(coefficients) => coefficients.as_flattened(),
            Self::Polynomials(_, coefficients) => coefficients,
        }
    }
}

/// Why a path is not followed further.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    /// At this point. The path itself stays where it was before the last step.
    Reached(Vec<Double>),
    /// It is close to the target and has not reached it, as before a far or ill-conditioned point.
    Lingering,
    /// Its steps became too small on the way.
    Stalled,
    TooManySteps,
}

wire!(
    enum Ending {
        Reached(a),
        Lingering,
        Stalled,
        TooManySteps,
    }
);

/// A path, as far as it has been followed.
#[derive(Clone, Debug)]
pub struct Path {
    pub origin: Vec<Double>,
    /// For its owner to know it by.
    pub number: usize,
    course: Course,
    pub point: Vec<Double>,
    /// The rest of each coordinate's trail. It is empty before the first step.
    history: Vec<Double>,
    pace: Pace,
    pub ending: Option<Ending>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Pace {
    time: f64,
    /// Zero for the first step, which only finds the tangent.
    step: f64,
    /// The last steps that counted, latest first.
    gaps: [f64; NODES - 1],
    steps: usize,
    /// Below this time, no polyhedral weight changes abruptly any more.
    calm: f64,
}

impl Path {
    pub fn new(origin: Vec<Double>, course: Course) -> Self {
        let (time, calm) = match &course {
            Course::Polyhedral(rates) => (POLYHEDRAL_START, 1.0 / rates.iter().copied().fold(0.0, f64::max)),
            _ => (1.0, f64::INFINITY),
        };
        let pace = Pace { time, calm, ..Pace::default() };
        Self { point: origin.clone(), history: Vec::new(), origin, number: 0, course, pace, ending: None }
    }

    /// The same path, back at its origin.
    pub fn restarted(self) -> Self {
        Self::new(self.origin, self.course).numbered(self.number)
    }

    pub fn numbered(self, number: usize) -> Self {
        Self { number, ..self }
    }

    pub fn time(&self) -> f64 {
        self.pace.time
    }

    pub fn parameters(&self) -> &[f64] {
        self.course.parameters()
    }

    pub fn steps(&self) -> usize {
        self.pace.steps
    }

    /// Counts steps that were taken elsewhere, and moves to the time and point that they have led to, if those are known.
    pub fn skip(&mut self, steps: usize, stop: Option<(f64, Vec<Double>)>) {
        self.pace.steps += steps;
        if let Some(stop) = stop {
            (self.pace.time, self.point) = stop;
        }
    }

    /// The point that it has reached.
    pub fn end(&self) -> Option<&[Double]> {
        if let Some(Ending::Reached(point)) = &self.ending { Some(point) } else { None }
    }
}

/// Gives each path up to `turn` more steps. Returns the counted work.
pub fn track(context: &Context, program: &Program, paths: &mut [Path], care: Care, turn: usize) -> Result<f64> {
    let Some(first) = paths.first().cloned() else { return Ok(0.0) };
    let before: Vec<usize> = paths.iter().map(|path| path.pace.steps).collect();
    let batches = parallel::threads().min(paths.len().div_ceil(LANES));
    let queue = Mutex::new(paths.iter_mut());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    (0..batches).try_par_map(|_| Batch::new(program, &first, care).run(context, next, turn))?;
    let steps = work::busy_steps(paths.iter().zip(before).map(|(path, before)| path.pace.steps - before));
    Ok(steps as f64 * care.step_seconds(program))
}

struct Batch<'a> {
    program: &'a Program,
    care: Care,
    lanes: [Pace; LANES],
    /// Only its kind matters. The lanes have their own parameters.
    course: Course,
    parameters: Vec<Pack>,
    weights: Vec<Weight>,
    trails: Vec<Trail>,
    tails: Vec<ComplexPack>,
    trial: Vec<ComplexPack>,
    work: Workspace,
}

impl<'a> Batch<'a> {
    /// Lanes that never get a path idle on `filler`.
    fn new(program: &'a Program, filler: &Path, care: Care) -> Self {
        let parameters = filler.course.parameters().len();
        let zeros = || vec![ComplexPack::default(); program.unknowns];
        let mut batch = Self {
            program,
            care,
            lanes: Default::default(),
            course: filler.course.clone(),
            parameters: vec![Pack::default(); parameters],
            weights: vec![Weight::default(); parameters.max(2)],
            trails: vec![Trail::default(); program.unknowns],
            tails: zeros(),
            trial: zeros(),
            work: program.workspace(Tolerances { small: SMALL, pivot: care.pivot }),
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
            let mut is_taken = Pack::default();
            for (lane, rider) in riders.iter_mut().enumerate() {
                let Some(path) = rider else { continue };
                path.ending = self.judge(lane, [errors[0].0[lane].sqrt(), errors[1].0[lane].sqrt()], &mut is_taken);
            }
            with_lanes!(l => predictor::extend(l, &mut self.trails, &is_taken, [&self.trial, &self.work.tangent]));
            for (lane, rider) in riders.iter_mut().enumerate() {
                let Some(path) = rider else { continue };
                if path.ending.is_some() || self.lanes[lane].steps - path.pace.steps >= turn {
                    self.alight(lane, path);
                    *rider = next().inspect(|path| self.board(lane, path));
                }
            }
        }
        Ok(())
    }

    fn board(&mut self, lane: usize, path: &Path) {
        let mut history = path.history.iter();
        for (trail, &z) in self.trails.iter_mut().zip(&path.point) {
            trail[0][0].set_lane(lane, z);
            trail.as_flattened_mut()[1..].iter_mut().for_each(|x| x.set_lane(lane, *history.next().unwrap_or(&z)));
        }
        self.parameters.iter_mut().zip(path.course.parameters()).for_each(|(pack, &x)| pack.0[lane] = x);
        self.lanes[lane] = path.pace;
    }

    fn alight(&mut self, lane: usize, path: &mut Path) {
        path.point.iter_mut().zip(&self.trails).for_each(|(z, trail)| *z = trail[0][0].lane(lane));
        path.history = Vec::new();
        if path.ending.is_none() {
            path.history.reserve((2 * NODES - 1) * self.trails.len());
            self.trails
                .iter()
                .for_each(|trail| path.history.extend(trail.as_flattened()[1..].iter().map(|x| x.lane(lane))));
        }
        path.pace = self.lanes[lane];
        self.lanes[lane].step = 0.0;
    }

    /// Leaves the corrected points in `trial`, and returns the squares of the two corrections' sizes.
    fn try_steps(&mut self) -> [Pack; 2] {
        let Self { program, care, lanes, course, parameters, weights, trails, tails, trial, work } = self;
        let (mut time, mut steps) = (Pack::default(), [Pack::default(); NODES]);
        for (lane, pace) in lanes.iter().enumerate() {
            (time.0[lane], steps[0].0[lane]) = (pace.time - pace.step, pace.step);
            [steps[1].0[lane], steps[2].0[lane]] = pace.gaps;
        }
        with_lanes!(l => {
            if program.first_multiplier < program.size {
                predictor::share_chart(l, &mut trails[program.first_multiplier..]);
            }
            predictor::predict(l, trails, &steps, SMALL, [trial, tails]);
            weigh(l, course, parameters, &time, weights);
        });
        let mut errors = [Pack::default(); 2];
        for error in &mut errors {
            program.linearize(trial, weights, care.extended, work);
            with_lanes!(l => for (j, x) in trial.iter_mut().enumerate() {
                *x = Vector::load(l, x).minus(Vector::load(l, &work.correction[j])).store();
            });
            *error = work.error_squared;
        }
        errors
    }

    /// Takes or refuses the lane's step and sets the next one, unless its path has ended.
    fn judge(&mut self, index: usize, [first, second]: [f64; 2], is_taken: &mut Pack) -> Option<Ending> {
        let contraction = if second <= self.care.noise { 0.0 } else { second / first };
        let excess = self.care.aims.excess(first / self.care.leeway, contraction);
        let pace = &mut self.lanes[index];
        pace.steps += 1;
        let mut step = pace.step * Aims::step_factor(excess);
        if Aims::tolerates(excess) {
            if pace.step == pace.time {
                return Some(Ending::Reached(self.trial.iter().map(|x| x.lane(index)).collect()));
            }
            if pace.step == 0.0 {
                step = pace.time * if pace.calm.is_finite() { FIRST_POLYHEDRAL_STEP } else { FIRST_STEP };
            }
            (pace.time, pace.gaps, is_taken.0[index]) = (pace.time - pace.step, [pace.step, pace.gaps[0]], 1.0);
        }
        pace.step = step.min(if pace.time > pace.calm { LONGEST_ABRUPT_STEP * pace.time } else { pace.time });
        match *pace {
            Pace { time, step, .. } if time < self.care.least_time && step < time => Some(Ending::Lingering),
            Pace { time, step, .. } if step < LEAST_RELATIVE_STEP * time => Some(Ending::Stalled),
            Pace { steps, .. } => (steps >= self.care.steps).then_some(Ending::TooManySteps),
        }
    }
}

#[inline(always)]
fn weigh<L: Lanes>(l: L, course: &Course, parameters: &[Pack], time: &Pack, weights: &mut [Weight]) {
    let t = l.load(time);
    match course {
        Course::Line => {
            weights[0] = [*time, Pack([1.0; LANES])];
            weights[1] = [l.store(l.sub(l.splat(1.0), t)), Pack([-1.0; LANES])];
        }
        Course::Polyhedral(_) => {
            for (weight, rate) in weights.iter_mut().zip(parameters) {
                let value = decay(l, l.mul(l.load(rate), t));
                *weight = [l.store(value), l.store(l.neg_mul_add(l.load(rate), value, l.splat(0.0)))];
            }
        }
        Course::Cubic(_) => {
            weights[0] = [Pack([1.0; LANES]), Pack::default()];
            for (weight, [a, b, c]) in weights[1..].iter_mut().zip(parameters.as_chunks().0) {
                let inner = l.mul_add(l.load(c), t, l.load(b));
                let outer = l.mul_add(inner, t, l.load(a));
                *weight = [l.store(l.mul(outer, t)), l.store(l.mul_add(l.mul_add(l.load(c), t, inner), t, outer))];
            }
        }
        Course::Polynomials(length, _) => {
            weights[0] = [Pack([1.0; LANES]), Pack::default()];
            for (weight, coefficients) in weights[1..].iter_mut().zip(parameters.chunks_exact(*length)) {
                let (mut value, mut slope) = (l.splat(0.0), l.splat(0.0));
                for c in coefficients.iter().rev() {
                    (value, slope) = (l.mul_add(value, t, l.load(c)), l.mul_add(slope, t, value));
                }
                *weight = [l.store(value), l.store(slope)];
            }
        }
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
