//! A problem's isolated points over any field, from which some can be removed.
//!
//! Those to be removed are found modulo a prime, as a factor of the eliminant. Over Q that is nearly always none of
//! them or all. Otherwise the smaller part is lifted from its images, and if need be taken from the whole by an exact
//! division.
//!
//! Cost: one evaluation of the condition modulo a prime, and for a proper part twice its height in primes.

mod curves;
mod locus;

use malachite_base::num::arithmetic::traits::DivExact;
use malachite_nz::integer::Integer;

pub use self::curves::Curves;
pub use self::locus::Locus;
use super::images::from_images;
use super::{Isolated, Solver};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::solution::assembly::{self, Groups};
use crate::solution::exact::{Exact, IntegerPoly, primitive_part, trimmed};
use crate::solution::modular::{Kronecker, Points, Sets};
use crate::solution::{Report, Solution, forms, verify};
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Setback, Unlucky, redraw};
use crate::support::options::{Completeness, Form, Options};
use crate::support::random::Random;

/// How often primes are drawn for one removal.
const DRAWS: usize = 4;

pub struct Selection {
    problem: Problem,
    options: Options,
    report: Report,
    /// Until the points are needed exactly, if boxes were asked for.
    located: Option<Isolated>,
    points: Stored,
}

#[derive(Clone)]
enum Stored {
    OverQ(Groups<Exact>),
    OverPrimeField(Sets),
}

impl Selection {
    /// If only boxes are wanted, points over Q are not parametrized before some may have to go. Requires the method
    /// `Auto`.
    pub fn find(context: &Context, problem: Problem, options: &Options, wants_boxes: bool) -> Result<Self> {
        let options = Options { time_limit: options.time_limit, ..Options::new() };
        if wants_boxes && problem.characteristic() == 0 {
            let (located, points) = (Isolated::find(context, &problem, &options)?, Stored::OverPrimeField(Vec::new()));
            return Ok(Self { problem, options, report: located.report(), located: Some(located), points });
        }
        let (points, report) = Stored::find(context, &problem, &options)?;
        Ok(Self { problem, options, report, located: None, points })
    }

    /// The points that are left.
    pub fn count(&self) -> usize {
        self.report.certified as usize
    }

    /// Whether the problem has finitely many solutions.
    pub fn is_finite(&self) -> bool {
        self.report.finite == Some(true)
    }

    /// The solutions that are not isolated, if there are any. Requires that no point has been removed.
    pub fn curves(&mut self, context: &Context) -> Result<Option<Curves>> {
        if self.is_finite() {
            return Ok(None);
        }
        if self.count() > 0 {
            self.make_exact(context)?;
        }
        Ok(Some(Curves { problem: self.problem.clone(), options: self.options.clone(), isolated: self.points.clone() }))
    }

    /// Removes the points on the locus.
    pub fn remove(&mut self, context: &Context, locus: &Locus) -> Result<()> {
        if self.misses(context, locus)? {
            return Ok(());
        }
        self.remove_by(context, |field, points| locus.factor(context, field, points))
    }

    /// Removes the points that `map` takes to where some curves' own map takes a point of theirs. Only those on the
    /// locus `suspects` are tried. All maps must have finite fibers, and `map` must keep the points apart.
    pub fn remove_from_curves(
        &mut self,
        context: &Context,
        suspects: &Locus,
        map: &[Poly],
        curves: &[(&Curves, &[Poly])],
    ) -> Result<()> {
        if self.misses(context, suspects)? {
            return Ok(());
        }
        self.remove_by(context, |field, points| {
            let (mut open, mut found) = (suspects.factor(context, field, points)?, vec![1]);
            for (curves, own_map) in curves {
                if open.len() > 1 {
                    let met = curves.factor_met(context, field, own_map, (&points.restrict(field, &open), map))?;
                    (open, found) = (poly::div_rem(field, &open, &met).0, poly::mul(field, &found, &met));
                }
            }
            Ok(found)
        })
    }

    /// The parametrization, which has been substituted into the problem.
    pub fn into_solution(mut self, context: &Context, form: Form) -> Result<Solution> {
        self.make_exact(context)?;
        let Self { problem, report, points, .. } = self;
        let solution = match points {
            Stored::OverQ(groups) => assembly::over_q(context, &problem, groups, report)?,
            Stored::OverPrimeField(sets) => {
                let field = Field::new(problem.characteristic());
                let groups = Groups::in_any_form(context, &field, &sets, problem.variables().len(), None)?;
                assembly::over_prime_field(&problem, &field, &groups, report)
            }
        };
        let solution = forms::convert(context, solution, form)?;
        verify::own_result(context, &problem, &solution).map(|()| solution)
    }

    /// The points for questions about discs and signs, without their multiplicities. Requires a problem over Q.
    pub fn into_isolated(self, context: &Context) -> Result<Isolated> {
        let mut all = Exact::empty(self.problem.variables().len());
        match (self.located, self.points) {
            (Some(located), _) => return Ok(located),
            (None, Stored::OverQ(groups)) => {
                all = groups.sets.into_iter().try_fold(all, |all, (_, set)| all.union(context, set))?;
            }
            (None, Stored::OverPrimeField(_)) => {}
        }
        Ok(Isolated::of_set(context, self.problem, all))
    }

    /// Whether it shows without a parametrization that no point is on the locus.
    fn misses(&mut self, context: &Context, locus: &Locus) -> Result<bool> {
        match (self.count(), &mut self.located) {
            (0, _) => Ok(true),
            (_, Some(located)) => locus.is_evidently_missed(context, located),
            (_, None) => Ok(false),
        }
    }

    fn make_exact(&mut self, context: &Context) -> Result<()> {
        if self.located.take().is_some() {
            (self.points, self.report) = Stored::find(context, &self.problem, &self.options)?;
        }
        Ok(())
    }

    /// `unwanted` gives the monic factor of an eliminant whose points must go.
    fn remove_by(
        &mut self,
        context: &Context,
        unwanted: impl Fn(&Field, &Points) -> Attempt<poly::Poly>,
    ) -> Result<()> {
        self.make_exact(context)?;
        let mut left = 0;
        match &mut self.points {
            Stored::OverQ(Groups { linear_form, sets }) => {
                let mut random = context.random(self.problem.fingerprint());
                for (_, set) in sets.iter_mut() {
                    let removal = redraw(DRAWS, || remove_over_q(context, (set, linear_form), &unwanted, &mut random));
                    removal.map_err(Setback::into_error)?;
                    left += set.count();
                }
                sets.retain(|(_, set)| set.count() > 0);
            }
            Stored::OverPrimeField(sets) => {
                let field = Field::new(self.problem.characteristic());
                for (_, set) in sets.iter_mut() {
                    let factor = unwanted(&field, set).map_err(Setback::into_error)?;
                    *set = set.restrict(&field, &poly::div_rem(&field, &set.eliminant, &factor).0);
                    left += set.count();
                }
                sets.retain(|(_, set)| set.count() > 0);
            }
        }
        if left < self.count() {
            (self.report.certified, self.report.completeness) = (left as u64, Completeness::Symbolic);
        }
        Ok(())
    }
}

impl Stored {
    fn find(context: &Context, problem: &Problem, options: &Options) -> Result<(Self, Report)> {
        let solver = Solver::new(context, problem, options)?;
        match problem.characteristic() {
            0 => solver.over_q(context).map(|(groups, report)| (Self::OverQ(groups), report)),
            _ => solver.over_prime_field(context).map(|(_, sets, report)| (Self::OverPrimeField(sets), report)),
        }
    }
}

fn remove_over_q(
    context: &Context,
    (set, form): (&mut Exact, &[i64]),
    unwanted: impl Fn(&Field, &Points) -> Attempt<poly::Poly>,
    random: &mut Random,
) -> Attempt<()> {
    let split = |field: &Field| {
        let points = set.points(field).ok_or(Unlucky::Prime)?;
        unwanted(field, &points).map(|factor| (points, factor))
    };
    let removed = poly::degree(&split(&Field::random(random))?.1);
    if removed == 0 {
        return Ok(());
    }
    let lifts_the_rest = 2 * removed >= set.count();
    let part = from_images(context, random, |field, _| {
        let (points, factor) = split(field)?;
        if poly::degree(&factor) != removed {
            return Err(Unlucky::Prime.into());
        }
        if removed == set.count() {
            return Ok(Kronecker::empty(form.len()));
        }
        let factor = if lifts_the_rest { poly::div_rem(field, &points.eliminant, &factor).0 } else { factor };
        Ok(points.restrict(field, &factor).with_form(context, field, &field.reduce_all(form))?)
    })?;
    *set = if lifts_the_rest { part } else { difference(context, set, &part)? };
    Ok(())
}

/// The set without a part of it. With w = a b, the sums V / w and B / (c b) over their points differ by
/// (c V - B a) / (c a b), and the primitive b divides that numerator.
fn difference(context: &Context, set: &Exact, part: &Exact) -> Result<Exact> {
    let b = primitive_part(context, &part.eliminant)?;
    let c = (&part.eliminant[part.count()]).div_exact(&b[part.count()]);
    let a = exact_quotient(context, set.eliminant.clone(), &b)?;
    let numerator = |(whole, own): (&IntegerPoly, &IntegerPoly)| {
        let mut sum: IntegerPoly = whole.iter().map(|x| x * &c).collect();
        sum.resize(set.count(), Integer::from(0));
        for (shift, factor) in own.iter().enumerate() {
            context.check()?;
            sum[shift..].iter_mut().zip(&a).for_each(|(sum, x)| *sum -= factor * x);
        }
        exact_quotient(context, sum, &b)
    };
    let numerators = set.numerators.iter().zip(&part.numerators).map(numerator).collect::<Result<_>>()?;
    Ok(Exact { eliminant: a.iter().map(|x| x * &c).collect(), numerators })
}

/// Requires that g divides f.
fn exact_quotient(context: &Context, mut f: IntegerPoly, g: &[Integer]) -> Result<IntegerPoly> {
    let degree = g.len() - 1;
    for top in (degree..f.len()).rev() {
        context.check()?;
        let factor = (&f[top]).div_exact(&g[degree]);
        f[top - degree..top].iter_mut().zip(g).for_each(|(rest, x)| *rest -= &factor * x);
        f[top] = factor;
    }
    Ok(trimmed(f.split_off(degree)))
}
