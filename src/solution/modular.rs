//! Finite sets of points over F_P, and the change of their linear form.
//!
//! A set is given by a square-free w, whose roots T are the values of a linear form, and either by coordinates
//! x_j = v_j(T) or in Kronecker's form x_j = V_j(T) / w'(T), where V_j / w is the sum of x_j / (Y - T) over the points.
//! That sum expands into the traces of x_j u^k, so traces give the Kronecker form for any other form u.
//!
//! Cost of a change of form: O(sqrt(n d) M(d) + n d^2) for d points, by baby steps and giant steps.

use crate::arith::modular::algebra::Algebra;
use crate::arith::modular::factor::roots;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::is_square_free;
use crate::arith::modular::pade::common_denominator;
use crate::arith::modular::poly::{self, Poly};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;
use crate::support::wire::wire;

/// Coordinates as elements of F_P[Y]/w, for w monic, square-free and not constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Points {
    pub eliminant: Poly,
    pub coordinates: Vec<Poly>,
}

/// Sets of points, each with a multiplicity, in increasing order of that.
pub type Sets = Vec<(usize, Points)>;

/// The points, counted with multiplicity.
pub fn total(sets: &Sets) -> usize {
    sets.iter().map(|(multiplicity, points)| multiplicity * points.count()).sum()
}

/// Kronecker's form. Scaling all its polynomials by one number does not change the points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kronecker {
    pub eliminant: Poly,
    pub numerators: Vec<Poly>,
}

wire!(Kronecker { eliminant, numerators });

impl Points {
    pub fn count(&self) -> usize {
        poly::degree(&self.eliminant)
    }

    /// Whether `form` takes the eliminant's roots as its values. Then the points are distinct.
    pub fn has_form(&self, field: &Field, form: &[u64]) -> bool {
        self.value(field, form) == poly::div_rem(field, &[0, 1], &self.eliminant).1
    }

    /// Whether the first `count` coordinates vanish at none of the points.
    pub fn are_units(&self, field: &Field, count: usize) -> bool {
        let algebra = Algebra::new(field, &self.eliminant);
        algebra.inverse(&self.coordinates[..count].iter().fold(vec![1], |product, x| algebra.mul(&product, x))).is_ok()
    }

    /// The points at the roots of a monic factor of the eliminant.
    pub fn restrict(&self, field: &Field, factor: &[u64]) -> Self {
        Self {
            eliminant: factor.to_vec(),
            coordinates: self.coordinates.iter().map(|x| poly::div_rem(field, x, factor).1).collect(),
        }
    }

    /// The monic Kronecker form for `form`. Its eliminant is square-free if and only if the form separates the
    /// points.
    pub fn with_form(&self, context: &Context, field: &Field, form: &[u64]) -> Result<Kronecker> {
        if self.has_form(field, form) {
            let (algebra, derivative) =
                (Algebra::new(field, &self.eliminant), poly::derivative(field, &self.eliminant));
            let numerators = self.coordinates.iter().map(|x| algebra.mul(x, &derivative)).collect();
            return Ok(Kronecker { eliminant: self.eliminant.clone(), numerators });
        }
        let traces = self.traces(context, field, &self.value(field, form), &self.coordinates, self.count())?;
        Ok(match field.prime() > self.count() as u64 {
            true => Kronecker::from_traces(field, form, &traces),
            false => Kronecker::with_eliminant(field, self.eliminant_of(context, field, form)?, &traces),
        })
    }

    /// The eliminant of [`with_form`](Self::with_form) alone, which is quicker.
    pub fn eliminant_of(&self, context: &Context, field: &Field, form: &[u64]) -> Result<Poly> {
        if self.has_form(field, form) {
            return Ok(self.eliminant.clone());
        }
        let (value, count) = (self.value(field, form), self.count());
        if field.prime() > count as u64 {
            let traces = self.traces(context, field, &value, std::slice::from_ref(&value), count)?;
            return Ok(poly::from_power_sums(field, &[&[0], &traces[0][..]].concat()));
        }
        // Newton's identities would divide by P. Distinct values show in the power sums' shortest recurrence instead.
        let shifted = [&[0], &self.traces(context, field, &value, &[vec![1]], 2 * count)?[0][..]].concat();
        let (mut reversal, degree) = common_denominator(context, field, &[shifted], 2 * count + 1)?;
        if degree != count || reversal[0] == 0 {
            reversal = vec![1];
        }
        reversal.resize(count + 1, 0);
        Ok(poly::monic(field, &poly::reversed(&reversal)))
    }

    /// Those of the points whose coordinates lie in F_P.
    pub fn rational(&self, context: &Context, field: &Field, random: &mut Random) -> Result<Vec<Vec<u64>>> {
        let at = |root: u64, x: &Poly| x.iter().rfold(0, |sum, &c| field.mul_add(sum, root, c));
        let point = |root: u64| self.coordinates.iter().map(|x| at(root, x)).collect();
        Ok(roots(context, field, &self.eliminant, random)?.into_iter().map(point).collect())
    }

    fn value(&self, field: &Field, form: &[u64]) -> Poly {
        poly::combination(field, form.iter().copied().zip(&self.coordinates))
    }

    /// For each factor, the traces of its products with so many powers of `value`.
    fn traces(
        &self,
        context: &Context,
        field: &Field,
        value: &Poly,
        factors: &[Poly],
        count: usize,
    ) -> Result<Vec<Vec<u64>>> {
        let algebra = Algebra::new(field, &self.eliminant);
        let power_sums = poly::power_sums(field, &self.eliminant, 2 * self.count() - 1);
        let stride = (count * (factors.len() + 1)).isqrt().min(count);
        let mut babies = vec![vec![1]];
        while babies.len() <= stride {
            context.check()?;
            babies.push(algebra.mul(&babies[babies.len() - 1], value));
        }
        let giant = babies.pop().unwrap_or_default();
        let traces_of = |x: &Poly| {
            let (mut traces, mut scaled) = (Vec::with_capacity(count + stride), x.clone());
            while traces.len() < count {
                context.check()?;
                let functional = algebra.trace_form(&scaled, &power_sums);
                traces.extend(babies.iter().map(|baby| field.dot(&functional, baby)));
                scaled = algebra.mul(&scaled, &giant);
            }
            traces.truncate(count);
            Ok(traces)
        };
        factors.iter().try_par_map(traces_of)
    }
}

impl Kronecker {
    pub fn empty(variables: usize) -> Self {
        Self { eliminant: vec![1], numerators: vec![Vec::new(); variables] }
    }

    pub fn count(&self) -> usize {
        poly::degree(&self.eliminant)
    }

    /// From `traces[j][k]`, the trace of x_j u^k for each k below the number of points, where u is `form` at x.
    pub fn from_traces(field: &Field, form: &[u64], traces: &[Vec<u64>]) -> Self {
        let count = traces[0].len();
        let mut power_sums = vec![0; count + 1];
        form.iter().zip(traces).for_each(|(&c, trace)| field.add_scaled(&mut power_sums[1..], c, trace));
        Self::with_eliminant(field, poly::from_power_sums(field, &power_sums), traces)
    }

    fn with_eliminant(field: &Field, eliminant: Poly, traces: &[Vec<u64>]) -> Self {
        let (reversal, count) = (poly::reversed(&eliminant), poly::degree(&eliminant));
        let numerator =
            |trace: &Vec<u64>| poly::trimmed(poly::reversed(&poly::mul_series(field, &reversal, trace, count)));
        Self { numerators: traces.iter().map(numerator).collect(), eliminant }
    }

    /// The union of two sets with the same linear form.
    pub fn union(&self, field: &Field, other: &Self) -> Self {
        let cross = |(a, b): (&Poly, &Poly)| {
            poly::add(field, &poly::mul(field, a, &other.eliminant), &poly::mul(field, b, &self.eliminant))
        };
        let numerators = self.numerators.iter().zip(&other.numerators).map(cross).collect();
        Self { eliminant: poly::mul(field, &self.eliminant, &other.eliminant), numerators }
    }

    /// `None` if the eliminant is constant or not square-free.
    pub fn points(&self, field: &Field) -> Option<Points> {
        let denominator = poly::derivative(field, &self.eliminant);
        (self.count() > 0).then(|| divide(field, poly::monic(field, &self.eliminant), &self.numerators, denominator))?
    }
}

/// From so many points on, a product takes longer than waking a thread.
pub const MANY_POINTS: usize = 100;

/// The points with coordinates numerator / denominator, or `None` if the denominator vanishes at one.
pub fn divide(field: &Field, eliminant: Poly, numerators: &[Poly], denominator: Poly) -> Option<Points> {
    let algebra = Algebra::new(field, &eliminant);
    let inverse = algebra.inverse(&algebra.reduce(denominator)).ok()?;
    let coordinates = numerators.iter().par_map_if(eliminant.len() > MANY_POINTS, |numerator| {
        algebra.mul(&algebra.reduce(numerator.clone()), &inverse)
    });
    Some(Points { eliminant, coordinates })
}

/// Whether the form has distinct values at all points of the sets. Small sets should come first.
fn separates(context: &Context, field: &Field, sets: &[&Points], form: &[u64]) -> Result<bool> {
    let mut product = vec![1];
    for set in sets {
        if set.count() > product.len() && !is_square_free(field, &product) {
            return Ok(false);
        }
        product = poly::mul(field, &product, &set.eliminant_of(context, field, form)?);
    }
    Ok(is_square_free(field, &product))
}

/// The first of the forms that has distinct values at all points of the sets.
pub fn first_separating<'f>(
    context: &Context,
    field: &Field,
    sets: &[&Points],
    forms: &'f [Vec<i64>],
) -> Result<Option<&'f Vec<i64>>> {
    let separates = |form: &Vec<i64>| separates(context, field, sets, &field.reduce_all(form));
    // The first form nearly always does.
    let (first, others) = forms.split_at(forms.len().min(1));
    for group in [first].into_iter().chain(others.chunks(parallel::threads())) {
        if let Some(k) = group.iter().try_par_map(separates)?.into_iter().position(|does| does) {
            return Ok(Some(&group[k]));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{self, naive};

    #[test]
    fn a_change_of_form_keeps_explicit_points() {
        for (seed, mut random) in testing::seeds(40) {
            let field = Field::random(&mut random);
            let (p, count) = (field.prime(), 1 + testing::length(&mut random, 70));
            let roots = random.vector(count, p);
            let coordinates: Vec<Poly> =
                (0..3).map(|_| testing::poly(&mut random, p, count)).chain([vec![0, 1]]).collect();
            let points = Points { eliminant: vec![], coordinates }.restrict(&field, &naive::with_roots(p, &roots));
            let form = random.vector(4, p);
            let changed = points.with_form(&testing::context(), &field, &form).unwrap().points(&field).unwrap();
            assert_eq!(changed.count(), count, "seed {seed}");
            assert_eq!(
                points.eliminant_of(&testing::context(), &field, &form).unwrap(),
                changed.eliminant,
                "seed {seed}"
            );
            for root in roots {
                let at = |set: &Points, y: u64| -> Vec<u64> {
                    set.coordinates.iter().map(|x| naive::value(p, x, y)).collect()
                };
                let value = field.dot(&form, &at(&points, root));
                assert_eq!(naive::value(p, &changed.eliminant, value), 0, "seed {seed}");
                assert_eq!(at(&changed, value), at(&points, root), "seed {seed}");
            }
        }
    }
}
