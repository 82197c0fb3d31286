//! Splits a polynomial into factors, where that is easy. A factor that is missed only costs time later.
//!
//! Modulo a prime, a point of the hypersurface on a random line grows into an arc of power series. The arc lies on one
//! component, so the first linear relation among the monomials on it is that component's equation. If its coefficients
//! are short fractions, an exact division confirms it.
//!
//! Cost: for M monomials of up to half the degree, O(log M) evaluations on series of M terms, and M^3.

use malachite_q::Rational;

use crate::arith::integer::rational::{reconstruct, residue_of_fraction};
use crate::arith::modular::factor::roots;
use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::square_free_factors;
use crate::arith::modular::poly;
use crate::arith::modular::span::Span;
use crate::problem::algebra::Poly;
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Exponents;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

const PRIME: u64 = (1 << 62) - 57;
const MOST_DEGREE: u64 = 32;
const MOST_TERMS: usize = 2000;
/// A factor is sought among so many monomials at most.
const MOST_MONOMIALS: usize = 200;
/// A line meets a component in a point of the field at least every other time, and always if it is a hyperplane.
const LINES: usize = 6;

type Series = Vec<u64>;

/// Distinct primitive polynomials that have the same zeros in all. Requires a polynomial that is not zero.
pub fn factors(context: &Context, f: &Poly) -> Result<Vec<Poly>> {
    let (monomial, rest) = f.split_monomial();
    let n = monomial.len();
    let mut found: Vec<Poly> = (0..n).filter(|&j| monomial[j] > 0).map(|j| Poly::variable(n, j)).collect();
    let mut pending = vec![rest];
    while let Some(g) = pending.pop() {
        let g = g.primitive();
        match split(context, &g)? {
            Some(parts) => pending.extend(parts),
            None => found.extend((g.degree() > 0).then_some(g)),
        }
    }
    found.order_by(|f, g| f.terms.cmp(&g.terms));
    found.dedup();
    Ok(found)
}

fn split(context: &Context, g: &Poly) -> Result<Option<[Poly; 2]>> {
    let degree = g.degree();
    if !(2..=MOST_DEGREE).contains(&degree) || g.terms.len() > MOST_TERMS {
        return Ok(None);
    }
    let (field, mut random, monomials) = (Field::new(PRIME), Random::new(0), small_monomials(g));
    let n = monomials[0].len();
    for _ in 0..if degree < 4 { 1 } else { LINES } {
        let base = (0..n).map(|_| random.vector(monomials.len() + degree as usize, PRIME)).collect();
        let line = Line { context, field: &field, base, direction: random.vector(n, PRIME) };
        for (multiplicity, part) in square_free_factors(&field, &line.restricted(g)?) {
            // The root is a simple one of this derivative, which vanishes on the component too.
            let regular = (1..multiplicity).fold(g.clone(), |h, _| line.derivative(&h));
            for root in roots(context, &field, &part, &mut random)? {
                let factor = line.relation(&line.arc(&regular, root)?, &monomials)?;
                if let Some(parts) = factor.and_then(|factor| Some([g.over(&factor)?, factor])) {
                    return Ok(Some(parts));
                }
            }
        }
    }
    Ok(None)
}

/// The monomials that a factor of at most half the degree can have, by increasing degree.
fn small_monomials(g: &Poly) -> Vec<Exponents> {
    let n = g.terms[0].0.len();
    let most: Vec<u32> = (0..n).map(|j| g.exponents().map(|exponents| exponents[j]).fold(0, u32::max)).collect();
    let (mut all, mut level) = (vec![vec![0; n]], vec![vec![0; n]]);
    for _ in 0..g.degree() / 2 {
        let raised = |(e, j): (&Exponents, usize)| (0..n).map(|i| e[i] + u32::from(i == j)).collect();
        let pairs = level.iter().flat_map(|e| (0..n).map(move |j| (e, j)));
        level = pairs.filter(|(e, j)| e[*j] < most[*j] && e[j + 1..].iter().all(|&k| k == 0)).map(raised).collect();
        if all.len() + level.len() > MOST_MONOMIALS {
            break;
        }
        all.extend(level.iter().cloned());
    }
    all
}

/// The points base(t) + s · direction.
struct Line<'a> {
    context: &'a Context,
    field: &'a Field,
    base: Vec<Series>,
    direction: Vec<u64>,
}

impl Line<'_> {
    /// The polynomial in s at t = 0.
    fn restricted(&self, g: &Poly) -> Result<poly::Poly> {
        let x: Vec<Series> = self.base.iter().zip(&self.direction).map(|(base, &d)| vec![base[0], d]).collect();
        self.value(g, &x, g.degree() as usize + 1)
    }

    fn derivative(&self, g: &Poly) -> Poly {
        let along = |(j, &d): (usize, &u64)| g.partial(j).scaled(&Rational::from(d)).terms;
        Poly::sum_of(self.direction.iter().enumerate().flat_map(along))
    }

    /// The series on which g vanishes, from a simple root at t = 0, by Newton's iteration.
    fn arc(&self, g: &Poly, root: u64) -> Result<Vec<Series>> {
        let (field, slope, whole) = (self.field, self.derivative(g), self.base[0].len());
        let (mut s, mut length) = (vec![root], 1);
        loop {
            let x: Vec<Series> =
                self.base.iter().zip(&self.direction).map(|(base, &d)| poly::add_scaled(field, base, d, &s)).collect();
            if length == whole {
                return Ok(x);
            }
            length = whole.min(2 * length);
            let inverse = poly::inverse_series(field, &self.value(&slope, &x, length)?, length);
            s = poly::sub(field, &s, &poly::mul_series(field, &self.value(g, &x, length)?, &inverse, length));
        }
    }

    fn powers(&self, wanted: Vec<&Exponents>, x: &[Series], length: usize) -> Result<Vec<Series>> {
        let mut monomials = Monomials::new(x.len());
        monomials.extend(wanted.iter().copied());
        let cut = |series: &Series| series.iter().copied().chain(std::iter::repeat(0)).take(length).collect();
        let multiply =
            |a: &Series, b: &Series| self.context.check().map(|()| poly::mul_series(self.field, a, b, length));
        let values = monomials.evaluate([vec![1]].iter().chain(x).map(cut).collect(), multiply)?;
        Ok(wanted.into_iter().map(|exponents| values[monomials.position(exponents)].clone()).collect())
    }

    fn value(&self, g: &Poly, x: &[Series], length: usize) -> Result<poly::Poly> {
        let coefficients = g.coefficients().map(|c| residue_of_fraction(self.field, c).unwrap_or(0));
        Ok(poly::combination(self.field, coefficients.zip(&self.powers(g.exponents().collect(), x, length)?)))
    }

    /// The first relation among the monomials on the arc, if it looks like one over Q.
    fn relation(&self, arc: &[Series], monomials: &[Exponents]) -> Result<Option<Poly>> {
        let length = self.base[0].len();
        let mut span = Span::new(self.field, length);
        for (k, mut row) in self.powers(monomials.iter().collect(), arc, length)?.into_iter().enumerate() {
            row.resize(length + k, 0);
            row.push(1);
            if let Some(relation) = span.insert(self.context, row)? {
                let fractions = reconstruct(self.context, &PRIME.into(), k + 1, |i| relation[i].into())?;
                let terms =
                    |numerators: Vec<_>| monomials.iter().cloned().zip(numerators.into_iter().map(Rational::from));
                return Ok(fractions.map(|fractions| Poly::sum_of(terms(fractions.numerators))));
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn planted_factors_come_back_once_each() {
        for (seed, mut random) in testing::seeds(40) {
            // Each is linear in a variable of its own, and so irreducible.
            let mut planted = [0, 1, 2]
                .map(|j: usize| {
                    let mut term = || {
                        (
                            (0..3).map(|i| if i == j { 0 } else { random.below(2) as u32 }).collect(),
                            Rational::from(1 + random.below(50)),
                        )
                    };
                    Poly::sum_of([term(), term(), term()]).plus(&Poly::variable(3, j)).primitive()
                })
                .to_vec();
            let product = [0, 0, 1, 2].iter().fold(Poly::constant(3, -6), |product, &k| product.times(&planted[k]));
            planted.sort_by(|f, g| f.terms.cmp(&g.terms));
            planted.dedup();
            assert_eq!(factors(&testing::context(), &product).unwrap(), planted, "seed {seed}");
        }
    }
}
