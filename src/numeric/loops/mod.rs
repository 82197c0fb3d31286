//! Monodromy: new points from those in hand, along loops in the constants of one row of the matrix.
//!
//! Those constants can be solved for, so the pairs of constants and points form a variety that is irreducible wherever
//! g = 0 is. Loops then lead from any simple point on it to every other. Constants leave alone most of what makes a
//! problem degenerate: in a distance problem they only move the data point. So a loop mostly comes back to a simple
//! point, however few of a start system's paths do. The first points come from shots: a random point solves the problem
//! with other constants in all its equations, and those are moved to the problem's own.
//!
//! Constants hardly move a far point. Where loops must find all points, one highest term of each entry moves too.
//!
//! Cost: a few short paths for each point.

mod units;

use std::convert::Infallible;
use std::sync::Arc;

pub use self::units::LOOPS;
use super::foresight::{Foresight, Leg};
use super::found::Found;
use super::program::{Coefficient, Program};
use super::scaling::Scaled;
use super::start::unit;
use super::tracker::{Care, Course, Path};
use super::work::Round;
use crate::arith::float::complex::Double;
use crate::arith::float::double_double::DOUBLE_DOUBLE_BITS;
use crate::arith::float::real::{DOUBLE_BITS, Real};
use crate::problem::monomials::Monomials;
use crate::problem::sparse::{Exponents, Sparse, total_degree};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// Once there are points, one path in this many is a shot, which may find another component of g = 0.
const SHOT_PERIOD: usize = 32;
/// A loop's constants are between 2 to these powers times the size of the terms at a known point.
const LOG_WIDTHS: [f64; 2] = [-4.0, 3.0];
/// The same where highest terms move too. Such loops permute the points nearly at random.
const WIDE_LOG_WIDTHS: [f64; 2] = [1.5, 3.5];
/// An end within this relative distance of a known point is taken for it.
const SAME: f64 = 1e-6;
/// Each new point opens new paths, so few are under way at once, and they report soon.
const MOST_UNDER_WAY: usize = 64;
const LONGEST_TURN: usize = 40;

pub struct Loops {
    program: Program,
    monomials: Monomials,
    /// Each equation's coefficients with the positions of their monomials, and the monomial of its moving constant.
    equations: Vec<(Vec<(f64, usize)>, usize)>,
    /// How many of them are the g_i, whose constants only shots move.
    fixed: usize,
    /// For each moving highest term, the size of its equation's coefficients.
    highest: Vec<f64>,
    /// The points in hand, conjugates included, and how many of the roster's entries they come from.
    points: Vec<Vec<Double>>,
    entries: usize,
    /// Each loop, and how many of the points it has carried.
    loops: Vec<(Course, usize)>,
    under_way: Vec<Path>,
    launched: usize,
    /// The paths that have ended since one last brought a new point.
    pub fruitless: usize,
    random: Random,
    /// The arguments that it was made with, and what workers have found of the paths under way.
    arguments: (bool, Random),
    foresight: Option<Foresight>,
}

impl Loops {
    /// With `must_find_all`, it is the last row that moves.
    pub fn new(scaled: &Scaled, must_find_all: bool, mut random: Random) -> Self {
        let arguments = (must_find_all, random.clone());
        let (n, m) = (scaled.variables, scaled.shifts.len());
        let fixed = scaled.constraints;
        let alone = |j: Option<usize>| -> Exponents { (0..m).map(|i| u32::from(Some(i) == j)).collect() };
        // The row with the most constants is the least likely to be the gradient of a constraint.
        let constants = |&j: &usize| {
            let monomial = alone(Some(j));
            scaled.equations.iter().flat_map(Sparse::exponents).filter(|&e| *e == monomial).count()
        };
        let row = if must_find_all { Some(m - 1) } else { (n..m).max_by_key(constants) };
        let moving = |i: usize| alone(row.filter(|_| i >= fixed));

        let mut equations: Vec<_> = scaled.equations.iter().map(|f| f.map(|c| Coefficient::exact(c, 0))).collect();
        let (mut movers, mut highest): (Vec<_>, _) =
            ((0..equations.len()).map(|i| (i, moving(i))).collect(), Vec::new());
        for (i, f) in equations.iter().enumerate().skip(fixed).filter(|_| must_find_all) {
            let entry = || f.exponents().filter(|exponents| exponents[m - 1] > 0);
            let degree = entry().map(|exponents| total_degree(exponents)).max().filter(|&degree| degree > 1);
            let terms: Vec<_> = entry().filter(|exponents| Some(total_degree(exponents)) == degree).collect();
            if !terms.is_empty() {
                movers.push((i, terms[random.below(terms.len() as u64) as usize].clone()));
                highest.push(f.coefficients().map(|c| c.value.re.powi(2)).sum::<f64>().sqrt());
            }
        }
        for (k, (i, monomial)) in movers.into_iter().enumerate() {
            let parts = [(Double::ONE, 1), (Double { re: 0.0, im: 1.0 }, 2)];
            let term = |(value, part)| (monomial.clone(), Coefficient { value, remainder: 0.0, group: 2 * k + part });
            equations[i].terms.extend(parts.map(term));
        }
        let program = Program::new(&equations, m, n);
        let mut monomials = Monomials::new(m);
        monomials.extend(scaled.equations.iter().flat_map(Sparse::exponents));
        let compile = |(i, f): (usize, &Sparse<_>)| {
            let terms = f.terms.iter().map(|(e, c)| (f64::from_float(c, DOUBLE_BITS), monomials.position(e)));
            (terms.collect(), monomials.position(&moving(i)))
        };
        Self {
            equations: scaled.equations.iter().enumerate().map(compile).collect(),
            program,
            monomials,
            fixed,
            highest,
            points: Vec::new(),
            entries: 0,
            loops: Vec::new(),
            under_way: Vec::new(),
            launched: 0,
            fruitless: 0,
            random,
            arguments,
            foresight: None,
        }
    }

    pub fn setup_seconds(&self) -> f64 {
        self.program.setup_seconds()
    }

    pub fn followed(&self) -> usize {
        self.launched - self.under_way.len()
    }

    /// Works for about `seconds`, and returns the counted work.
    pub fn advance(&mut self, context: &Context, found: &mut Found, seconds: f64) -> Result<f64> {
        for root in found.roster.entries[self.entries..].iter().filter(|root| root.bits <= DOUBLE_DOUBLE_BITS) {
            let point = root.in_doubles();
            self.points.extend((!root.is_real).then(|| point.iter().map(Double::conjugate).collect()));
            self.points.push(point);
        }
        self.entries = found.roster.entries.len();
        let step_seconds = Care::LOOP.step_seconds(&self.program);
        let round = Round::new(seconds, step_seconds);
        let mut first_open = 0;
        while self.under_way.len() < round.paths.min(MOST_UNDER_WAY.max(self.points.len())) {
            context.check()?;
            let is_shot = self.points.is_empty() || self.launched.is_multiple_of(SHOT_PERIOD);
            let path = if is_shot { self.shot() } else { self.next_loop(&mut first_open) };
            self.under_way.push(path);
            self.launched += 1;
        }
        let (count, turn) = round.among(self.under_way.len());
        self.look_ahead(context, found, count)?;
        let (paths, turn) = (&mut self.under_way[..count], turn.min(LONGEST_TURN));
        let spent = Leg::Loop.track(context, self.foresight.as_mut(), &self.program, paths, turn)?;
        let ended: Vec<Path> = self.under_way.extract_if(..count, |path| path.ending.is_some()).collect();
        let known = found.count();
        let is_new = |end: &&[Double]| found.roster.recognize(end, SAME, DOUBLE_DOUBLE_BITS).is_none();
        let ends: Vec<_> = ended.iter().filter_map(Path::end).filter(is_new).collect();
        let (_, certifying) = found.enrol(context, &ends)?;
        self.fruitless = if found.count() == known { self.fruitless + ended.len() } else { 0 };
        Ok(spent + certifying)
    }

    /// A loop permutes the points, so the one that has carried the most is the likeliest to bring a new one.
    fn next_loop(&mut self, first_open: &mut usize) -> Path {
        while self.loops.get(*first_open).is_some_and(|(_, carried)| *carried == self.points.len()) {
            *first_open += 1;
        }
        if *first_open == self.loops.len() {
            let course = self.random_loop();
            self.loops.push((course, 0));
        }
        let (course, carried) = &mut self.loops[*first_open];
        *carried += 1;
        Path::new(self.points[*carried - 1].clone(), course.clone())
    }

    /// The constants are time (1 - time) (a (1 - time) + b time).
    fn random_loop(&mut self) -> Course {
        let model = self.random.below(self.points.len() as u64) as usize;
        let [narrowest, widest] = if self.highest.is_empty() { LOG_WIDTHS } else { WIDE_LOG_WIDTHS };
        let width = (narrowest + (widest - narrowest) * self.random.word() as f64 / u64::MAX as f64).exp2();
        let sizes = self.terms_at(&self.points[model], |term| Double::real(term.re.hypot(term.im)));
        let of_constant = |(i, size): (usize, Double)| if i < self.fixed { 0.0 } else { size.re.hypot(size.im) };
        let sizes: Vec<f64> =
            sizes.into_iter().enumerate().map(of_constant).chain(self.highest.iter().copied()).collect();
        let cubic = |size: f64| {
            let [a, b] = [0; 2].map(|_| unit(&mut self.random).scaled(width * size));
            [(a.re, b.re), (a.im, b.im)].map(|(a, b)| [a, b - 2.0 * a, a - b])
        };
        Course::Cubic(sizes.into_iter().flat_map(cubic).collect::<Arc<_>>())
    }

    fn shot(&mut self) -> Path {
        let point: Vec<Double> = (0..self.program.unknowns).map(|_| unit(&mut self.random)).collect();
        let line = |value: Double| [[-value.re, 0.0, 0.0], [-value.im, 0.0, 0.0]];
        let values =
            self.terms_at(&point, |term| term).into_iter().chain(self.highest.iter().map(|_| Double::default()));
        let course = Course::Cubic(values.flat_map(line).collect());
        Path::new(point, course)
    }

    /// For each equation, the sum of what `measure` makes of its terms, over the monomial of its moving constant.
    fn terms_at(&self, point: &[Double], measure: fn(Double) -> Double) -> Vec<Double> {
        let inputs = [&[Double::ONE], point].concat();
        let Ok(monomials) = self.monomials.evaluate(inputs, |a, b| Ok::<_, Infallible>(a.product(b)));
        let sum = |(terms, moving): &(Vec<(f64, usize)>, usize)| {
            let measured = terms.iter().map(|&(c, position)| measure(monomials[position].scaled(c)));
            let sum = measured.fold(Double::default(), |sum, term| sum.plus(&term, DOUBLE_BITS));
            sum.product(&monomials[*moving].reciprocal(DOUBLE_BITS).unwrap_or(Double::ONE))
        };
        self.equations.iter().map(sum).collect()
    }
}
