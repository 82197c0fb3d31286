//! The isolated points of a problem over Q, for questions about them: discs of any size, and exact signs.
//!
//! A sign is read off a disc where that is clear of zero. If not, the points at which the polynomial vanishes are counted
//! modulo a random prime. Once only so many of all the complex points' discs hold zero, those are the zeros.
//!
//! Cost: one evaluation for each real point. A sign that is zero may need the parametrization, which is then kept.

mod carried;
mod given;
mod kernels;

use std::cmp::Ordering;
use std::sync::Arc;

pub use self::kernels::Kernels;
use super::{Located, Solver};
use crate::arith::modular::field::Field;
use crate::numeric::Found;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::sparse::normalized;
use crate::problem::statement::Quotient;
use crate::problem::system::System;
use crate::solution::Report;
use crate::solution::enclosure::{Disc, Enclosure, may_be_zero};
use crate::solution::exact::Exact;
use crate::solution::modular::Points;
use crate::solution::precision::FIRST_ACCURACY;
use crate::solution::roots::Roots;
use crate::solution::significance::{Square, settle};
use crate::solution::substitution::count_zeros;
use crate::solution::values::{Evaluator, sign, working_bits};
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::options::Options;
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::wire::wire;

/// Proving one zero by itself costs about as much as parametrizing so many points.
const POINTS_PER_PROOF: usize = 50;

pub struct Isolated {
    problem: Problem,
    options: Options,
    report: Report,
    square: Option<Square>,
    certified: Option<Found>,
    /// The other points, by multiplicity.
    lifted: Vec<Roots>,
    /// Certified points that were lifted too. They are kept for a partial result.
    spare: Option<Found>,
    exact: Option<Vec<(u64, Arc<Exact>)>>,
    feasible: Option<Vec<bool>>,
    /// The last enclosures, with their accuracy and whether they are the real ones only.
    latest: Option<(i64, bool, Vec<Enclosure>)>,
}

wire!(Isolated { problem, options, report, square, certified, lifted, spare, exact, feasible, latest });

impl Isolated {
    /// Inequalities other than `!=` are left to the caller. If the options allow a partial result, a time limit or a
    /// cancellation leaves the points that are certified by then, and the report says so.
    pub fn find(context: &Context, problem: &Problem, options: &Options) -> Result<Self> {
        // A partial result is due however early the work is stopped, and presolve is brief.
        let unstoppable = context.unstoppable();
        let solver = Solver::new(if options.partial { &unstoppable } else { context }, problem, options)?;
        let Located { certified, groups, report, spare } = solver.locate(context)?;
        let sets = groups.map_or(Vec::new(), |groups| groups.sets);
        let options = Options { linear_form: None, ..options.clone() };
        Ok(Self { options, square: solver.square(), certified, spare, ..Self::of_sets(problem.clone(), sets, report) })
    }

    pub fn report(&self) -> Report {
        self.report
    }

    /// A square system that the points solve, if one is at hand.
    pub fn square(&self) -> Option<&Square> {
        self.square.as_ref()
    }

    /// Keeps the certified points alone, as a partial result.
    pub fn stop(&mut self, error: &Error) {
        self.certified = self.certified.take().or(self.spare.take());
        self.report = self.report.stopped_by(error, self.certified.as_ref().map_or(0, Found::count));
        (self.lifted, self.exact, self.feasible, self.latest) = (Vec::new(), None, None, None);
    }

    /// The points in discs of radius at most 2^-`accuracy`. The real ones always come in the same order.
    pub fn enclose(&mut self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        if let Some((_, _, points)) =
            self.latest.as_ref().filter(|(own, only, _)| *own == accuracy && *only <= real_only)
        {
            return Ok(points.iter().filter(|point| point.is_real || !real_only).cloned().collect());
        }
        let certified = self.certified.as_ref().map(|found| found.enclose(context, accuracy, real_only));
        let mut points = certified.transpose()?.unwrap_or_default();
        for set in &mut self.lifted {
            points.extend(set.enclose(context, accuracy, real_only)?);
        }
        Ok(self.latest.insert((accuracy, real_only, points)).2.clone())
    }

    /// All the points as sets over Q, each with its multiplicity, in one linear form. Requires that none is missing.
    pub fn exact(&mut self, context: &Context) -> Result<Vec<(u64, Arc<Exact>)>> {
        let sets = match self.exact.take() {
            Some(sets) => sets,
            None if self.certified.as_ref().is_none_or(|found| found.count() == 0) => {
                self.lifted.iter().map(|set| (set.multiplicity, set.exact.clone())).collect()
            }
            None => {
                let (groups, _) = Solver::new(context, &self.problem, &self.options)?.over_q(context)?;
                groups.sets.into_iter().map(|(multiplicity, set)| (multiplicity, Arc::new(set))).collect()
            }
        };
        Ok(self.exact.insert(sets).clone())
    }

    /// The polynomial's sign at each real point. Requires that none is missing.
    pub fn signs(&mut self, context: &Context, polynomial: &Poly) -> Result<Vec<Ordering>> {
        let evident = self.evident_signs(context, polynomial)?;
        let wanted = vec![true; evident.len()];
        Ok(self.decided(context, polynomial, evident, &wanted)?.into_iter().flatten().collect())
    }

    /// The signs by the count of zeros.
    fn counted_signs(&mut self, context: &Context, polynomial: &Poly) -> Result<Vec<Option<Ordering>>> {
        let (mut accuracy, mut attempt) = (FIRST_ACCURACY, 0);
        let mut zeros = self.count_zeros(context, polynomial, attempt)?;
        loop {
            let values = self.values(context, polynomial, accuracy, zeros == 0)?;
            match values.iter().filter(|(value, _)| may_be_zero(value)).count().cmp(&zeros) {
                Ordering::Greater => accuracy *= 2,
                // The prime was bad.
                Ordering::Less => (zeros, attempt) = (self.count_zeros(context, polynomial, attempt + 1)?, attempt + 1),
                Ordering::Equal => {
                    let real = values.iter().filter(|(_, is_real)| *is_real);
                    return Ok(real.map(|(value, _)| sign(value).or(Some(Ordering::Equal))).collect());
                }
            }
        }
    }

    /// For each real point, whether it satisfies the problem's inequalities. Where points may be missing, zeros cannot be
    /// counted, and a point that is in doubt does not.
    pub fn feasible(&mut self, context: &Context) -> Result<Vec<bool>> {
        if let Some(known) = &self.feasible {
            return Ok(known.clone());
        }
        let mut feasible = vec![true; self.enclose(context, FIRST_ACCURACY, true)?.len()];
        let mut open = Vec::new();
        for h in self.problem.signs.clone() {
            let signs = self.evident_signs(context, &h.polynomial)?;
            feasible
                .iter_mut()
                .zip(&signs)
                .for_each(|(is, sign)| *is &= sign.is_none_or(|sign| h.relation.holds(sign)));
            open.push((h, signs));
        }
        for (h, evident) in open {
            let signs = self.decided(context, &h.polynomial, evident, &feasible)?;
            feasible
                .iter_mut()
                .zip(signs)
                .for_each(|(is, sign)| *is &= sign.is_some_and(|sign| h.relation.holds(sign)));
        }
        Ok(self.feasible.insert(feasible).clone())
    }

    /// The signs that the first discs show.
    fn evident_signs(&mut self, context: &Context, polynomial: &Poly) -> Result<Vec<Option<Ordering>>> {
        Ok(self.values(context, polynomial, FIRST_ACCURACY, true)?.iter().map(|(value, _)| sign(value)).collect())
    }

    /// Adds the signs that are wanted. All of those are found, unless points may be missing.
    fn decided(
        &mut self,
        context: &Context,
        polynomial: &Poly,
        mut signs: Vec<Option<Ordering>>,
        wanted: &[bool],
    ) -> Result<Vec<Option<Ordering>>> {
        let open: Vec<usize> = (0..signs.len()).filter(|&k| wanted[k] && signs[k].is_none()).collect();
        let unparametrized = self.certified.as_ref().filter(|_| self.exact.is_none()).map_or(0, Found::count);
        if !open.is_empty() && (!self.report.is_complete() || POINTS_PER_PROOF * open.len() < unparametrized) {
            let (n, points) = (self.problem.variables().len(), self.enclose(context, FIRST_ACCURACY, true)?);
            let points: Vec<_> = open.iter().map(|&k| points[k].clone()).collect();
            let values = settle(
                context,
                self.square(),
                Some(&Quotient::polynomial(n, polynomial.clone())),
                &points,
                1,
                FIRST_ACCURACY,
            )?;
            open.iter().zip(values.unwrap_or_default()).for_each(|(&k, values)| signs[k] = sign(&values[n]));
        }
        let is_done = !self.report.is_complete() || open.iter().all(|&k| signs[k].is_some());
        if is_done { Ok(signs) } else { self.counted_signs(context, polynomial) }
    }

    /// The polynomial at each point, and whether the point is real.
    pub fn values(
        &mut self,
        context: &Context,
        polynomial: &Poly,
        accuracy: i64,
        real_only: bool,
    ) -> Result<Vec<(Disc, bool)>> {
        let evaluator = Evaluator::new(self.problem.variables().len(), polynomial);
        let value = |Enclosure { discs, is_real, .. }| {
            Ok((evaluator.on(context, &discs, working_bits(&discs, accuracy))?, is_real))
        };
        self.enclose(context, accuracy, real_only)?.into_iter().try_par_map(value)
    }

    /// At least the number of points where the polynomial is zero, and that number unless the prime is bad.
    fn count_zeros(&mut self, context: &Context, polynomial: &Poly, attempt: u64) -> Result<usize> {
        let integral = System::ordinary(self.problem.variables().len(), vec![normalized(polynomial)]);
        let mut random =
            context.random(self.problem.fingerprint().into_iter().chain(integral.fingerprint())).stream(attempt);
        let mut zeros = 0;
        for (_, set) in self.exact(context)? {
            let (points, field) = modulo_a_prime(&set, &mut random);
            zeros += count_zeros(context, &field, &integral.matrix[0][0], &points)?;
        }
        Ok(zeros)
    }
}

/// The points modulo a random prime that neither loses nor merges any.
fn modulo_a_prime(set: &Exact, random: &mut Random) -> (Points, Field) {
    loop {
        let field = Field::random(random);
        if let Some(points) = set.points(&field) {
            return (points, field);
        }
    }
}
