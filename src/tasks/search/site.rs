//! The feasible ones among the real points of one solve, with discs around the objective's value and each variable.

use std::cmp::Ordering;

use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;
use malachite_q::rational::arithmetic::traits::SimplestRationalInInterval;

use crate::problem::algebra::Poly;
use crate::solution::enclosure::{Disc, Enclosure, interval, is_undecided, keep_sharper};
use crate::solution::exact::IntegerPoly;
use crate::solution::precision::FIRST_ACCURACY;
use crate::solution::values::{Evaluator, sign, working_bits};
use crate::solver::{Isolated, Values};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;
use crate::tasks::geometry::chart::Chart;
use crate::tasks::geometry::set::Set;

/// A denominator with so many bits is unlikely to fit a value's bounds by chance.
const SHORT_BITS: u64 = 30;
/// The quantity that is the objective's value. Variable j is quantity j + 1.
pub const VALUE: usize = 0;

pub struct Site {
    solutions: Isolated,
    /// As polynomials in the solutions' coordinates.
    quantities: Vec<Poly>,
    pub accuracy: i64,
    pub points: Vec<Point>,
    /// The number of a face, if the points are isolated among its critical points.
    pub isolated_on: Option<usize>,
}

wire!(Site { solutions, quantities, accuracy, points, isolated_on });

pub struct Point {
    /// Among the real solutions.
    pub position: usize,
    /// For each quantity.
    pub discs: Vec<Disc>,
    /// Exactly the inequalities that vanish.
    pub active: Vec<usize>,
}

wire!(Point { position, discs, active });

impl Site {
    /// Leaves out points whose value is seen to be above the ceiling, or above another's. Where solutions may be
    /// missing, zeros cannot be proved, and a point in doubt is left out too.
    pub fn new(
        context: &Context,
        (set, chart): (&Set, &Chart),
        solutions: Isolated,
        ceiling: Option<&Rational>,
    ) -> Result<Self> {
        let variables = (0..set.variables).map(|j| chart.pull_back(context, &Poly::variable(set.variables, j)));
        let quantities = [Ok(chart.objective.clone())].into_iter().chain(variables).collect::<Result<_>>()?;
        let mut site = Self::of_all(context, solutions, quantities)?;
        site.keep_below(ceiling);

        let (real, mut doubts) = (site.solutions.enclose(context, FIRST_ACCURACY, true)?, Vec::new());
        let mut is_in_doubt = vec![false; real.len()];
        for (k, h) in set.inequalities.iter().enumerate() {
            if site.points.is_empty() {
                break;
            }
            let is_active = chart.face.active.contains(&k);
            let polynomial = if is_active { Poly::default() } else { chart.pull_back(context, &h.polynomial)? };
            let mut signs = vec![None; real.len()];
            for (point, value) in site.points.iter().zip(site.evaluate(context, &polynomial, &real, FIRST_ACCURACY)?) {
                signs[point.position] = sign(&value);
                is_in_doubt[point.position] |= signs[point.position].is_none();
            }
            site.points.retain(|point| signs[point.position].is_none_or(|sign| h.relation.holds(sign)));
            doubts.push((polynomial, signs));
        }
        let sure = (0..site.points.len()).filter(|&k| !is_in_doubt[site.points[k].position]);
        site.keep_below(sure.map(|k| site.upper(k)).min().as_ref());

        for (k, (polynomial, mut signs)) in doubts.into_iter().enumerate() {
            if site.solutions.report().is_complete() && site.points.iter().any(|point| signs[point.position].is_none())
            {
                signs = site.solutions.signs(context, &polynomial)?.into_iter().map(Some).collect();
            }
            site.points.retain_mut(|point| {
                point.active.extend((signs[point.position] == Some(Ordering::Equal)).then_some(k));
                signs[point.position].is_some_and(|sign| set.inequalities[k].relation.holds(sign))
            });
        }
        Ok(site)
    }

    /// The real roots of a square-free polynomial, as values without a point.
    pub fn of_roots(context: &Context, polynomial: &IntegerPoly) -> Result<Self> {
        Self::of_all(context, Isolated::roots_of(context, polynomial)?, vec![Poly::variable(1, 0)])
    }

    /// A polynomial's values at some of the real solutions, without their points.
    pub fn of_values(context: &Context, solutions: Isolated, value: Poly, positions: &[usize]) -> Result<Self> {
        let mut site = Self::of_all(context, solutions, vec![value])?;
        site.points.retain(|point| positions.contains(&point.position));
        Ok(site)
    }

    /// Whether its values are those of feasible points, and not bare roots.
    pub fn has_points(&self) -> bool {
        self.quantities.len() > 1
    }

    fn of_all(context: &Context, mut solutions: Isolated, quantities: Vec<Poly>) -> Result<Self> {
        let real = solutions.enclose(context, FIRST_ACCURACY, true)?.len();
        let points = (0..real).map(|position| Point { position, discs: Vec::new(), active: Vec::new() }).collect();
        let mut site = Self { solutions, quantities, accuracy: 0, points, isolated_on: None };
        site.refine(context, FIRST_ACCURACY)?;
        Ok(site)
    }

    /// Encloses the solutions to 2^-`accuracy`, unless they are so already.
    pub fn refine(&mut self, context: &Context, accuracy: i64) -> Result<()> {
        if accuracy <= self.accuracy {
            return Ok(());
        }
        context.require_memory((self.points.len() * self.quantities.len()) as f64 * accuracy as f64, "the boxes")?;
        let real = self.solutions.enclose(context, accuracy, true)?;
        let columns =
            self.quantities.iter().map(|f| self.evaluate(context, f, &real, accuracy)).collect::<Result<Vec<_>>>()?;
        self.accuracy = accuracy;
        for (k, point) in self.points.iter_mut().enumerate() {
            let coarser = std::mem::replace(&mut point.discs, columns.iter().map(|column| column[k].clone()).collect());
            keep_sharper(&mut point.discs, coarser);
        }
        Ok(())
    }

    /// The polynomial at each point.
    fn evaluate(&self, context: &Context, f: &Poly, real: &[Enclosure], accuracy: i64) -> Result<Vec<Disc>> {
        let Some(first) = real.first() else { return Ok(Vec::new()) };
        let evaluator = Evaluator::new(first.discs.len(), f);
        let discs = self.points.iter().map(|point| &real[point.position].discs);
        discs.map(|discs| evaluator.on(context, discs, working_bits(discs, accuracy))).collect()
    }

    /// Makes the quantities that are zero at a point exactly so.
    pub fn prove_zeros(&mut self, context: &Context, point: usize) -> Result<()> {
        for (quantity, f) in self.quantities.iter().enumerate() {
            if is_undecided(&self.points[point].discs[quantity]) {
                let signs = self.solutions.signs(context, f)?;
                let zeros = self.points.iter_mut().filter(|point| signs[point.position].is_eq());
                zeros.for_each(|point| point.discs[quantity] = Disc::default());
            }
        }
        Ok(())
    }

    /// A point's value, if it is a short fraction.
    pub fn rational_value(&mut self, context: &Context, point: usize) -> Result<Option<Rational>> {
        let [low, high] = self.bounds(point, VALUE);
        let guess = Rational::simplest_rational_in_closed_interval(&low, &high);
        if low == high || guess.denominator_ref().significant_bits() > SHORT_BITS {
            return Ok((low == high).then_some(low));
        }
        let coordinates = self.quantities[VALUE].terms[0].0.len();
        let signs = self
            .solutions
            .signs(context, &self.quantities[VALUE].minus(&Poly::constant(coordinates, guess.clone())))?;
        Ok(signs[self.points[point].position].is_eq().then_some(guess))
    }

    /// Bounds on a quantity, with ends on the grid 2^-`bits` unless it is a constant.
    pub fn bounds_on_grid(&self, point: usize, quantity: usize, bits: i64) -> [Rational; 2] {
        match self.quantities[quantity].as_constant() {
            Some(value) => [value.clone(), value],
            None => interval(&self.points[point].discs[quantity], bits),
        }
    }

    pub fn bounds(&self, point: usize, quantity: usize) -> [Rational; 2] {
        self.bounds_on_grid(point, quantity, self.accuracy)
    }

    /// An upper bound on a point's value.
    pub fn upper(&self, point: usize) -> Rational {
        let [_, high] = self.bounds(point, VALUE);
        high
    }

    /// Drops the points whose value is seen to be above the ceiling.
    pub fn keep_below(&mut self, ceiling: Option<&Rational>) {
        let is_kept = |k: usize| ceiling.is_none_or(|ceiling| self.bounds(k, VALUE)[0] <= *ceiling);
        let mut kept = (0..self.points.len()).map(is_kept).collect::<Vec<_>>().into_iter();
        self.points.retain(|_| kept.next() == Some(true));
    }

    /// A quantity at all the solutions, for exact questions.
    pub fn values(&mut self, quantity: usize) -> Values<'_> {
        Values { points: &mut self.solutions, polynomial: &self.quantities[quantity] }
    }
}
