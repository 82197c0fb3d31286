//! Questions about a problem's curves and larger components, modulo a prime.
//!
//! A solution is on one just if it is not among the isolated points. So each question adds equations that leave
//! finitely many solutions of interest, and looks for such strangers among them.
//!
//! Cost: one Gröbner basis for a fiber, and one for each dimension when the components are sliced.

use super::locus::{Locus, reduced};
use super::{DRAWS, Stored};
use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::gcd;
use crate::arith::modular::poly;
use crate::arith::modular::span::Span;
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::sparse::Sparse;
use crate::problem::statement::Statement;
use crate::solution::assembly::Groups;
use crate::solution::modular::Points;
use crate::solution::substitution::{common_zeros, evaluate};
use crate::solver::Solver;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Setback, Unlucky, redraw};
use crate::support::options::Options;
use crate::support::random::Random;

/// From this prime on, a random hyperplane is taken to be generic.
const GENERIC_PRIME: u64 = 1 << 30;
/// How often the components are sliced over a smaller field.
const SLICINGS: usize = 3;

pub struct Curves {
    pub(super) problem: Problem,
    pub(super) options: Options,
    pub(super) isolated: Stored,
}

impl Curves {
    /// Whether some component is not within the locus. `None` if none was seen to leave it, but the field is so small
    /// that this proves nothing.
    pub fn leave(&self, context: &Context, locus: &Locus) -> Result<Option<bool>> {
        let prime = self.problem.characteristic();
        // What a small field shows must not depend on the seed.
        let mut random = Random::keyed(if prime == 0 { context.seed() } else { 0 }, self.problem.fingerprint());
        let is_generic = prime == 0 || prime >= GENERIC_PRIME;
        for _ in 0..if is_generic { 1 } else { SLICINGS } {
            let slice = || {
                let field = if prime == 0 { Field::random(&mut random) } else { Field::new(prime) };
                self.has_slice_off(context, &field, locus, &mut random)
            };
            if redraw(DRAWS, slice).map_err(Setback::into_error)? {
                return Ok(Some(true));
            }
        }
        Ok(is_generic.then_some(false))
    }

    /// A component of dimension k has points that are isolated on k generic hyperplanes.
    fn has_slice_off(&self, context: &Context, field: &Field, locus: &Locus, random: &mut Random) -> Attempt<bool> {
        let mut statement = self.problem.statement();
        let n = statement.variables;
        for _ in 0..n {
            let monomial = |k: usize| (0..n).map(|j| u32::from(j == k)).collect();
            statement.equations.push(Poly::sum_of((0..=n).map(|k| (monomial(k), random.below(field.prime()).into()))));
            let (strangers, is_finite) = self.strangers(context, field, statement.clone())?;
            for points in strangers {
                if locus.factor(context, field, &points)?.len() < points.eliminant.len() {
                    return Ok(true);
                }
            }
            if is_finite {
                break;
            }
        }
        Ok(false)
    }

    /// The monic factor of the eliminant whose points `map` takes to where `own_map` takes a point of the components.
    pub(super) fn factor_met(
        &self,
        context: &Context,
        field: &Field,
        own_map: &[Poly],
        (points, map): (&Points, &[Poly]),
    ) -> Attempt<poly::Poly> {
        // The eliminant's root is one more variable.
        let Statement { variables: n, equations, matrix, rank, mut inequalities, .. } = self.problem.statement();
        let widened = |line: &[Poly]| line.iter().map(|f| f.widened(0, 1)).collect::<Vec<_>>();
        let in_root = |f: &[u64]| univariate(f).widened(n, 0).map(|&c| c.into());
        let (mut equations, matrix) = (widened(&equations), matrix.iter().map(|row| widened(row)).collect());
        let images = evaluate(context, field, reduced(field, map)?.iter(), points)?;
        equations.extend(widened(own_map).iter().zip(&images).map(|(own, image)| own.minus(&in_root(image))));
        equations.push(in_root(&points.eliminant));
        inequalities.iter_mut().for_each(|h| h.polynomial = h.polynomial.widened(0, 1));
        let fiber = Statement { variables: n + 1, equations, matrix, rank, objective: None, inequalities };

        let mut missed = points.eliminant.clone();
        for strangers in self.strangers(context, field, fiber)?.0 {
            let roots = minimal_polynomial(context, field, &strangers, n)?;
            missed = poly::div_rem(field, &missed, &gcd(field, &missed, &roots)).0;
        }
        Ok(poly::div_rem(field, &points.eliminant, &missed).0)
    }

    /// The isolated points of a narrower problem that are not isolated in this one, and whether it has no other
    /// solutions. It may have more variables, after these.
    fn strangers(&self, context: &Context, field: &Field, narrower: Statement) -> Attempt<(Vec<Points>, bool)> {
        let names = (0..narrower.variables).map(|j| format!("x{j}")).collect();
        let problem = Problem::derived_over(narrower, (names, field.prime(), None))?;
        let (_, sets, report) = Solver::new(context, &problem, &self.options)?.over_prime_field(context)?;
        let (form, isolated) = self.isolated_modulo(context, field)?;
        let mut strangers = Vec::new();
        for (_, points) in sets {
            let mut rest = points.eliminant.clone();
            for known in &isolated {
                rest = poly::div_rem(field, &rest, &factor_among(context, field, &points, (known, &form))?).0;
            }
            strangers.extend((rest.len() > 1).then(|| points.restrict(field, &rest)));
        }
        Ok((strangers, report.finite == Some(true)))
    }

    /// The isolated points, and the linear form that gives their eliminants' roots.
    fn isolated_modulo(&self, context: &Context, field: &Field) -> Attempt<(Vec<u64>, Vec<Points>)> {
        let (form, sets): (_, Option<_>) = match &self.isolated {
            Stored::OverQ(Groups { linear_form, sets }) => {
                (field.reduce_all(linear_form), sets.iter().map(|(_, set)| set.points(field)).collect())
            }
            Stored::OverPrimeField(sets) => {
                let groups = Groups::in_any_form(context, field, sets, self.problem.variables().len(), None)?;
                (field.reduce_all(&groups.linear_form), groups.sets.iter().map(|(_, set)| set.points(field)).collect())
            }
        };
        Ok((form, sets.ok_or(Unlucky::Prime)?))
    }
}

fn univariate(f: &[u64]) -> Sparse<u64> {
    f.iter().zip(0..).filter(|(c, _)| **c != 0).map(|(&c, power)| (vec![power], c)).collect()
}

/// The monic factor of the eliminant whose points begin with a known one.
fn factor_among(
    context: &Context,
    field: &Field,
    points: &Points,
    (known, form): (&Points, &[u64]),
) -> Result<poly::Poly> {
    let root = poly::combination(field, form.iter().copied().zip(&points.coordinates));
    let roots = Points { eliminant: points.eliminant.clone(), coordinates: vec![root] };
    let polynomials: Vec<_> = known.coordinates.iter().chain([&known.eliminant]).map(|f| univariate(f)).collect();
    let mut values = evaluate(context, field, polynomials.iter(), &roots)?;
    values[..form.len()].iter_mut().zip(&points.coordinates).for_each(|(own, x)| *own = poly::sub(field, own, x));
    Ok(common_zeros(field, points, values))
}

/// The polynomial whose roots are the values of one coordinate. Its powers' first dependence gives it over any field.
fn minimal_polynomial(context: &Context, field: &Field, points: &Points, coordinate: usize) -> Result<poly::Poly> {
    let (algebra, count) = (Algebra::new(field, &points.eliminant), points.count());
    let (mut span, mut power) = (Span::new(field, count), vec![1]);
    loop {
        let mut vector = power.clone();
        vector.resize(count + span.rows.len(), 0);
        vector.push(1);
        if let Some(dependence) = span.insert(context, vector)? {
            return Ok(dependence);
        }
        power = algebra.mul(&power, &points.coordinates[coordinate]);
    }
}
