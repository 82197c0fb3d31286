//! What a plot shows.

use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::sparse::normalized_integers;
use crate::problem::statement::{Condition, Quotient, Relation};
use crate::solution::display::counted;
use crate::solution::entries::{Entry, Interval, middle};
use crate::solution::points::RealPoints;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::Options;
use crate::tasks::Document;

/// Further minors would only hide the points.
const MOST_MINORS: usize = 6;
/// The levels through the points are drawn if they are at most so many.
const MOST_LEVELS: usize = 8;
/// The digits of so many bits are in a point's tooltip.
const LABEL_BITS: u32 = 34;

pub type Point = [Rational; 2];

pub struct Mark {
    pub point: Point,
    pub label: String,
    pub is_multiple: bool,
}

pub struct Scene<'a> {
    pub names: &'a [String],
    pub equations: Vec<Poly>,
    /// Where the matrix drops rank. A problem with an objective has levels instead.
    pub minors: Vec<Poly>,
    /// Those with `!=` come last.
    pub inequalities: Vec<Condition>,
    pub objective: Option<&'a Quotient>,
    /// The objective's values that the result gives.
    pub levels: Vec<Rational>,
    pub marks: Vec<Mark>,
    /// What the result says of itself.
    pub title: Vec<String>,
    pub notes: Vec<String>,
}

fn refusal(kind: ErrorKind, cause: impl Into<String>) -> Error {
    Error::new(kind, cause).at("plot")
}

impl<'a> Scene<'a> {
    pub fn new(context: &Context, problem: &'a Problem, result: Option<&Document>) -> Result<Self> {
        let (names, statement) = (problem.variables(), problem.statement());
        if names.len() != 2 {
            return Err(refusal(ErrorKind::Shape, format!("it needs two variables, not {}", names.len())));
        }
        if problem.characteristic() != 0 {
            return Err(refusal(ErrorKind::Characteristic, "it needs a problem over Q"));
        }
        let mut scene = Self {
            names,
            equations: statement.equations,
            minors: Vec::new(),
            inequalities: statement.inequalities,
            objective: problem.objective.as_ref(),
            levels: Vec::new(),
            marks: Vec::new(),
            title: Vec::new(),
            notes: Vec::new(),
        };
        if !statement.matrix.is_empty() {
            let equations: Vec<_> = problem.system.equations.iter().cloned().map(normalized_integers).collect();
            let minors = problem.equations_and_minors(context)?.into_iter().filter(|f| !equations.contains(f));
            scene.minors = minors.map(|f| f.map(|c| c.into())).collect();
            if scene.minors.len() > MOST_MINORS {
                scene.notes.push(format!("Only {MOST_MINORS} of the {} minors are drawn.", scene.minors.len()));
                scene.minors.truncate(MOST_MINORS);
            }
        }
        let quotient = scene.objective.into_iter().flat_map(|f| [&f.numerator, &f.denominator]);
        limits::PLOT_CURVES.admit(scene.curves().count() as f64)?;
        limits::PLOT_DEGREE.admit(scene.curves().chain(quotient).map(Poly::degree).fold(0, u64::max) as f64)?;
        result.map_or(Ok(()), |result| scene.add_result(context, problem, result)).map(|()| scene)
    }

    pub fn curves(&self) -> impl Iterator<Item = &Poly> {
        self.equations.iter().chain(&self.minors).chain(self.inequalities.iter().map(|h| &h.polynomial))
    }

    pub fn level_curves(&self) -> impl Iterator<Item = Poly> {
        let curves = |f: &'a Quotient| self.levels.iter().map(|level| f.numerator.minus(&f.denominator.scaled(level)));
        self.objective.into_iter().flat_map(curves)
    }

    /// The inequalities that leave out more than a curve.
    pub fn walls(&self) -> impl Iterator<Item = &Condition> {
        self.inequalities.iter().filter(|h| h.relation != Relation::NonZero)
    }

    fn add_result(&mut self, context: &Context, problem: &Problem, result: &Document) -> Result<()> {
        let variables = match result {
            Document::Solution(own) => own.variables(),
            Document::Real(own) => own.variables(),
            Document::Complex(own) => own.variables(),
            Document::Rational(own) if own.characteristic() == 0 => own.variables(),
            Document::Optimum(own) => own.variables(),
            Document::Samples(own) => own.variables(),
            Document::RealOrbits(own) => own.complex().variables(),
            _ => return Err(refusal(ErrorKind::InvalidOption, "this kind of result has no real points to draw")),
        };
        if variables != self.names {
            let cause = format!("the result is in the variables {}, not the problem's", variables.join(", "));
            return Err(refusal(ErrorKind::WrongResult, cause));
        }
        // Every line but that on the method, and on a proof, bears on what the points are.
        let summary = result.to_string();
        let is_told = |line: &&str| !["Followed", "Found", "Proved", "It is"].iter().any(|word| line.starts_with(word));
        self.title = summary.lines().filter(is_told).map(String::from).collect();
        match result {
            Document::Solution(own) => {
                let real = own.real_points_in(context, Some(problem), &Options::new())?;
                self.notes.push(format!("Drawn: {}.", counted(real.points().len(), "real point")));
                self.add_real(&real);
            }
            Document::Real(own) => self.add_real(own),
            Document::Complex(own) => {
                for point in own.points().iter().filter(|point| point.is_real()) {
                    self.add(
                        &Vec::from_iter(point.sides().iter().map(|parts| parts[0].clone())),
                        point.multiplicity(),
                        None,
                    );
                }
            }
            Document::Rational(own) => {
                for point in own.points() {
                    let sides: Vec<_> = point.coordinates().iter().map(|x| [x.clone(), x.clone()]).collect();
                    self.add(&sides, point.multiplicity(), None);
                }
            }
            Document::Optimum(own) => {
                own.points().iter().for_each(|point| self.add(point.sides(), 1, None));
                self.levels.extend(own.enclosure().as_ref().map(short_middle));
            }
            Document::Samples(own) => own.points().iter().for_each(|point| self.add(point.sides(), 1, None)),
            Document::RealOrbits(own) => {
                for orbit in own.orbits() {
                    self.add(orbit.sides(), 1, orbit.objective());
                    if let [x, y] = orbit.sides()
                        && x != y
                    {
                        self.add(&[y.clone(), x.clone()], 1, orbit.objective());
                    }
                }
            }
            _ => {}
        }
        if self.levels.len() > MOST_LEVELS {
            self.levels.clear();
        }
        Ok(())
    }

    fn add_real(&mut self, real: &RealPoints) {
        real.points().iter().for_each(|point| self.add(point.sides(), point.multiplicity(), point.objective()));
    }

    fn add(&mut self, sides: &[Interval], multiplicity: u64, objective: Option<&Interval>) {
        let named = self.names.iter().zip(sides).map(|(name, side)| format!("{name} = {}", side.shown(LABEL_BITS)));
        let value = objective.map(|ends| format!("objective {}", ends.shown(LABEL_BITS)));
        let label = named.chain(value).chain((multiplicity > 1).then(|| format!("multiplicity {multiplicity}")));
        let (point, label) = ([0, 1].map(|j| short_middle(&sides[j])), label.collect::<Vec<_>>().join(", "));
        self.marks.push(Mark { point, label, is_multiple: multiplicity > 1 });
        // The points come by increasing objective.
        let level = objective.filter(|[low, _]| self.levels.last().is_none_or(|last| *last < low.0));
        self.levels.extend(level.map(short_middle));
    }
}

/// The simplest number between the ends, which is the number itself if that is simple.
pub fn short_middle(ends: &Interval) -> Rational {
    let width = &ends[1].0 - &ends[0].0;
    // A coarse box is marked at its middle.
    if width << 32u32 > 1 {
        middle(ends)
    } else {
        Rational::simplest_rational_in_closed_interval(&ends[0].0, &ends[1].0)
    }
}
