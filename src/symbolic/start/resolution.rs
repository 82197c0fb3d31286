//! Geometric resolution of the weighted start's square subsystems (Giusti, Lecerf and Salvy).
//!
//! Variables go by increasing weight and polynomials by increasing degree. After k steps, the first k polynomials are
//! solved in the first k variables, with the others fixed at random. The next variable is freed as c + t, and the
//! points are lifted to a curve. A heavier variable never leads a lighter one to infinity, so the curve is finite over
//! t, and no coordinate grows faster than t. For the next polynomial f, with ' the derivative in t along the curve,
//!
//!   trace(f' / f) = R' / R   and   trace(x_j f' / f) = V_j / R + constant,
//!
//! where R and the V_j are the Kronecker form of the intersection, with t as its linear form. So no resultant is taken.
//! Subsets that begin with the same polynomials share those steps.
//!
//! Cost of a step from d to d' points: Newton's iteration on d · d' digits.

use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::quotient::Quotient;
use crate::arith::modular::radix::{Radix, Scalar};
use crate::arith::modular::series::SeriesPoly;
use crate::plan::cost::{Arithmetic, Shape};
use crate::plan::graded::Grading;
use crate::problem::evaluation::Roles;
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Sparse;
use crate::solution::modular::{Kronecker, Points};
use crate::solution::substitution::evaluate;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Unlucky};
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;
use crate::support::sorting::Sorting;
use crate::symbolic::evaluate::{extend_monomials, map};
use crate::symbolic::newton::{Newton, Plan};

/// Keeps a product of ratios that is whole from being rounded down.
const ROUNDING: f64 = 1e-6;

/// An equation, or a column with its position.
struct Member<'a> {
    polynomial: &'a Sparse<u64>,
    degree: u64,
    column: Option<usize>,
}

struct Resolution<'a> {
    context: &'a Context,
    field: &'a Field,
    weights: &'a [u32],
    /// By increasing degree.
    members: Vec<Member<'a>>,
    /// By increasing weight.
    variables: Vec<usize>,
    /// The value of each variable until it is freed.
    values: Vec<u64>,
    form: &'a [u64],
}

/// Subsets of columns, each with the roots of the equations and those columns.
type Solved = Vec<(Vec<usize>, Points)>;

/// Solves every square subsystem that has roots. `form` is Y on each.
pub fn solve(
    context: &Context,
    field: &Field,
    grading: &Grading,
    [equations, columns]: [&[Sparse<u64>]; 2],
    form: &[u64],
    random: &mut Random,
) -> Attempt<Solved> {
    let equations = equations.iter().zip(&grading.equations).map(|(polynomial, &degree)| Member {
        polynomial,
        degree,
        column: None,
    });
    let columns = columns.iter().zip(&grading.columns).enumerate().map(|(j, (polynomial, &degree))| Member {
        polynomial,
        degree,
        column: Some(j),
    });
    let mut members: Vec<Member> = equations.chain(columns).collect();
    members.order_by_key(|member| member.degree);
    let mut variables: Vec<usize> = (0..form.len()).collect();
    variables.order_by_key(|&j| grading.weights[j]);
    let resolution = Resolution {
        context,
        field,
        weights: &grading.weights,
        members,
        variables,
        values: random.vector(form.len(), field.prime()),
        form,
    };
    resolution.extend(&[], &Points { eliminant: vec![0, 1], coordinates: Vec::new() }, 1.0, random)
}

impl Resolution<'_> {
    /// The subsystems that begin with the members in `prefix`, whose roots are `points`.
    fn extend(&self, prefix: &[usize], points: &Points, share: f64, random: &mut Random) -> Attempt<Solved> {
        let (k, n) = (prefix.len(), self.variables.len());
        if k == n {
            self.context.advance(share);
            return self.finish(prefix, points);
        }
        // The next member may skip no equation, must leave room for the rest, and must hold the next variable.
        let first = prefix.last().map_or(0, |last| last + 1);
        let equations_after = |i: usize| self.members[i + 1..].iter().filter(|member| member.column.is_none()).count();
        let last = (first..self.members.len())
            .find(|&i| self.members[i].column.is_none())
            .unwrap_or(usize::MAX)
            .min(self.members.len() - (n - k));
        let weight = u64::from(self.weights[self.variables[k]]);
        let next: Vec<usize> =
            (first..=last).filter(|&i| equations_after(i) < n - k && self.members[i].degree >= weight).collect();
        let Some(&heaviest) = next.last() else { return Ok(Vec::new()) };

        let (ring, curve) = self.lift(prefix, points, self.bound(prefix, heaviest) + 2, random)?;
        let cut = |&member: &usize| self.intersect(&ring, points, &curve, member, self.bound(prefix, member));
        let intersections = next.iter().par_attempt(cut)?;
        drop((ring, curve));
        let tasks: Vec<_> = next
            .iter()
            .zip(intersections)
            .filter_map(|(&member, points)| Some((member, points?, random.fork())))
            .collect();
        let descend = |(member, points, mut random): (usize, Points, Random)| {
            self.extend(&[prefix, &[member]].concat(), &points, share / next.len() as f64, &mut random)
        };
        Ok(tasks.into_iter().par_attempt(descend)?.into_iter().flatten().collect())
    }

    /// The weighted Bézout bound for the prefix and one more member.
    fn bound(&self, prefix: &[usize], member: usize) -> usize {
        let ratios = prefix
            .iter()
            .chain([&member])
            .zip(&self.variables)
            .map(|(&i, &j)| self.members[i].degree as f64 / f64::from(self.weights[j]));
        (ratios.product::<f64>() + ROUNDING) as usize
    }

    /// A member as a polynomial in the first `k` variables, with coefficients in t.
    fn specialize(&self, member: usize, k: usize) -> Sparse<Poly> {
        let field = self.field;
        let term = |(exponents, c): &(Vec<u32>, u64)| {
            let fixed = self.variables[k + 1..]
                .iter()
                .fold(*c, |c, &j| field.mul(c, field.pow(self.values[j], exponents[j].into())));
            let (free, exponent) = ([self.values[self.variables[k]], 1], exponents[self.variables[k]]);
            let power = (0..u32::BITS - exponent.leading_zeros()).rev().fold(vec![1], |power, bit| {
                let square = poly::mul(field, &power, &power);
                if exponent >> bit & 1 == 1 { poly::mul(field, &square, &free) } else { square }
            });
            (self.variables[..k].iter().map(|&j| exponents[j]).collect(), field.scaled(fixed, &power))
        };
        Sparse::collect_with(self.members[member].polynomial.terms.iter().map(term), |sum, c| {
            *sum = poly::add(field, sum, &c)
        })
    }

    /// The curve through the points, with their modulus unchanged.
    fn lift(
        &self,
        prefix: &[usize],
        points: &Points,
        precision: usize,
        random: &mut Random,
    ) -> Attempt<(Quotient<'_>, Vec<SeriesPoly>)> {
        let (field, radix, k) = (self.field, Radix::series(self.field), prefix.len());
        if precision as u64 > field.prime() {
            return Err(Unlucky::StartSystem.into());
        }
        let equations: Vec<_> = prefix.iter().map(|&member| self.specialize(member, k)).collect();
        let roles = Roles::square(k, if points.are_units(field, k) { k } else { 0 }, k..k);
        let plan =
            Plan::new(&equations, &roles, |c, factor| Scalar::new(0, field.scaled(field.reduce(factor.into()), c)));
        let bytes =
            Shape::of(&plan).lifting_bytes(Arithmetic::of_field(field), points.count() as f64, precision as f64);
        self.context.require_memory(bytes * parallel::threads() as f64, "solving the start system")?;
        let ring = Quotient::new(radix, &SeriesPoly::from_poly(&points.eliminant, points.count() + 1), precision, 1);
        if k == 0 {
            return Ok((ring, Vec::new()));
        }
        let mut newton = Newton::new(self.context, &plan, radix, points, None, random)?;
        newton.lift(self.context, precision, 0.0)?;
        Ok((ring, newton.point().to_vec()))
    }

    /// The at most `bound` points where a member vanishes on the curve.
    fn intersect(
        &self,
        ring: &Quotient,
        points: &Points,
        curve: &[SeriesPoly],
        member: usize,
        bound: usize,
    ) -> Attempt<Option<Points>> {
        let (context, field, k) = (self.context, self.field, curve.len());
        let (ring, f) = (ring.truncated(bound + 2), self.specialize(member, k));
        let mut monomials = Monomials::new(k);
        monomials.extend(f.exponents());
        let mut values = [&[ring.one()], curve].concat();
        extend_monomials(context, &ring, &monomials, &mut values, monomials.count())?;
        let scalars: Vec<Scalar> = f.coefficients().map(|c| Scalar::new(0, c.clone())).collect();
        let value = ring.combine(
            &scalars
                .iter()
                .zip(f.exponents().map(|exponents| &values[monomials.position(exponents)]))
                .collect::<Vec<_>>(),
        );
        drop(values);

        let first =
            Algebra::new(field, &points.eliminant).inverse(&value.residue()).map_err(|_| Unlucky::StartSystem)?;
        let reciprocal = reciprocal(context, &ring, &value, &first)?;
        let mut derivative = ring.zero();
        for (row, source) in derivative.rows_mut().zip(value.rows()) {
            row.iter_mut().zip(poly::derivative(field, source)).for_each(|(digit, c)| *digit = c);
        }
        let quotient = ring.mul(&derivative, &ring.spectrum(&reciprocal));
        let power_sums = poly::power_sums(field, &points.eliminant, points.count());
        let trace = |element: &SeriesPoly| {
            let mut trace = vec![0; bound + 1];
            element.rows().zip(&power_sums).for_each(|(row, &sum)| field.add_scaled(&mut trace, sum, row));
            trace
        };

        // -R' / R lists the power sums of the reciprocal roots, from the first on.
        let sums = [&[0], &field.scaled(field.neg(1), &trace(&quotient))[..bound]].concat();
        let eliminant = poly::trimmed(poly::reversed(&poly::from_power_sums(field, &sums)));
        if eliminant.len() == 1 {
            return Ok(None);
        }
        let quotient = ring.spectrum(&quotient);
        let numerators = map(context, &ring, curve, |x| {
            poly::trimmed(poly::mul_series(field, &eliminant, &trace(&ring.mul(x, &quotient)), eliminant.len()))
        })?;
        let mut next = Kronecker { eliminant, numerators }.points(field).ok_or(Unlucky::StartSystem)?;
        next.coordinates.push(poly::div_rem(field, &[self.values[self.variables[k]], 1], &next.eliminant).1);
        Ok(Some(next))
    }

    fn finish(&self, subsystem: &[usize], points: &Points) -> Attempt<Solved> {
        let (context, field) = (self.context, self.field);
        let mut ordered = points.clone();
        self.variables.iter().zip(&points.coordinates).for_each(|(&j, x)| ordered.coordinates[j].clone_from(x));
        let points = ordered.with_form(context, field, self.form)?.points(field).ok_or(Unlucky::LinearForm)?;
        if !evaluate(context, field, subsystem.iter().map(|&i| self.members[i].polynomial), &points)?
            .iter()
            .all(Vec::is_empty)
        {
            return Err(Unlucky::StartSystem.into());
        }
        Ok(vec![(subsystem.iter().filter_map(|&i| self.members[i].column).collect(), points)])
    }
}

/// 1 / `value` by Newton's iteration, from its value `first` at t = 0.
fn reciprocal(context: &Context, ring: &Quotient, value: &SeriesPoly, first: &[u64]) -> Result<SeriesPoly> {
    let (precision, known) = (ring.precision(), ring.precision().div_ceil(2));
    if precision == 1 {
        return Ok(SeriesPoly::from_poly(first, ring.degree()));
    }
    let low = ring.truncated(known);
    let mut inverse = reciprocal(context, &low, value, first)?.digits(0..precision);
    context.check()?;
    let error = ring.mul(value, &ring.spectrum(&inverse)).digits(known..precision);
    let correction = low.mul(&error, &low.spectrum(&inverse));
    ring.radix().sub(&mut inverse, known, &correction);
    Ok(inverse)
}
