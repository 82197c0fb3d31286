//! Arithmetic on polynomials over Q. Results have their terms in increasing lexicographic order.
//!
//! Nothing here is budgeted: a caller that takes sizes from a user checks them first.
//!
//! Cost: one look-up in an ordered map for each term of a sum, and for each pair of terms of a product.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::sparse::{Exponents, Sparse, normalized};

pub type Poly = Sparse<Rational>;

/// An exact division is given up once a coefficient is so many bits longer than the dividend's longest.
const MOST_GROWTH: u64 = 64;

/// A sum that is being collected.
#[derive(Default)]
pub struct Sum(pub BTreeMap<Exponents, Rational>);

impl Sum {
    pub fn add(&mut self, (exponents, c): (Exponents, Rational)) {
        match self.0.entry(exponents) {
            Entry::Occupied(mut sum) => *sum.get_mut() += c,
            Entry::Vacant(place) => drop(place.insert(c)),
        }
    }

    /// Without the terms that have cancelled.
    pub fn finish(self) -> Poly {
        let mut sum: Poly = self.0.into_iter().collect();
        sum.terms.retain(|(_, c)| *c != 0);
        sum
    }
}

impl Poly {
    pub fn constant(variables: usize, value: impl Into<Rational>) -> Self {
        Self::sum_of([(vec![0; variables], value.into())])
    }

    pub fn variable(variables: usize, which: usize) -> Self {
        Self::sum_of([((0..variables).map(|j| u32::from(j == which)).collect(), Rational::ONE)])
    }

    /// The terms may repeat and cancel.
    pub fn sum_of(terms: impl IntoIterator<Item = (Exponents, Rational)>) -> Self {
        let mut sum = Sum::default();
        for term in terms {
            sum.add(term);
        }
        sum.finish()
    }

    /// The same polynomial, from integer coefficients.
    pub fn of_integers(f: &Sparse<Integer>) -> Self {
        f.map(|c| c.into())
    }

    /// The multiple with coprime integer coefficients whose last one is positive.
    pub fn primitive(&self) -> Self {
        Self::of_integers(&normalized(self))
    }

    /// Its value, if it is constant.
    pub fn as_constant(&self) -> Option<Rational> {
        (self.degree() == 0).then(|| self.coefficients().sum())
    }

    pub fn negated(&self) -> Self {
        self.map(|c| -c)
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::sum_of(self.terms.iter().chain(&other.terms).cloned())
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.filter_map(|c| (*factor != 0).then(|| c * factor))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::sum_of(self.terms.iter().flat_map(|term| times_term(other, term)))
    }

    pub fn partial(&self, variable: usize) -> Self {
        self.derivative(variable, |c, exponent| c * Rational::from(exponent))
    }

    pub fn value_at(&self, point: &[Rational]) -> Rational {
        let term = |(exponents, c): &(Exponents, Rational)| {
            let factors = point.iter().zip(exponents).filter(|(_, e)| **e > 0);
            factors.fold(c.clone(), |product, (x, &e)| product * x.pow(u64::from(e)))
        };
        self.terms.iter().map(term).sum()
    }

    /// The quotient, if the division is exact and leaves no more terms and hardly longer coefficients.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let (lead, scale) = divisor.terms.iter().max_by_key(|(exponents, _)| exponents)?;
        let most_bits = self.coefficients().map(SignificantBits::significant_bits).max().unwrap_or(0) + MOST_GROWTH;
        let mut rest: BTreeMap<Exponents, Rational> = self.terms.iter().cloned().collect();
        let mut quotient = Vec::new();
        while let Some((exponents, c)) = rest.last_key_value() {
            let lowered = exponents.iter().zip(lead).map(|(e, f)| e.checked_sub(*f)).collect::<Option<_>>()?;
            let term: (Exponents, Rational) = (lowered, c / scale);
            if quotient.len() == self.terms.len() || term.1.significant_bits() > most_bits {
                return None;
            }
            for (exponents, c) in times_term(divisor, &term) {
                let difference = rest.remove(&exponents).unwrap_or(Rational::ZERO) - c;
                rest.extend((difference != 0).then_some((exponents, difference)));
            }
            quotient.push(term);
        }
        Some(quotient.into_iter().rev().collect())
    }

    /// The highest power of each variable that divides it, and what is left. Requires a term.
    pub fn split_monomial(&self) -> (Exponents, Self) {
        let least = |a: Exponents, b: &Exponents| a.iter().zip(b).map(|(a, b)| *a.min(b)).collect();
        let common = self.exponents().fold(self.terms[0].0.clone(), least);
        let rest = self.renamed(|exponents| exponents.iter().zip(&common).map(|(e, f)| e - f).collect());
        (common, rest)
    }
}

/// The terms of c x^`monomial` f.
pub fn times_term<'a>(
    f: &'a Poly,
    (monomial, factor): &'a (Exponents, Rational),
) -> impl Iterator<Item = (Exponents, Rational)> + use<'a> {
    f.terms.iter().map(move |(exponents, c)| (exponents.iter().zip(monomial).map(|(a, b)| a + b).collect(), c * factor))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn products_have_the_products_of_the_values_and_divide_exactly() {
        let mut divided = 0;
        for (seed, mut random) in testing::seeds(60) {
            let mut small =
                |bound: u64| Rational::from_signeds(random.below(9) as i64 - 4, 1 + random.below(bound) as i64);
            let x = [small(5), small(5), small(5)];
            let coefficients = [0; 12].map(|_| small(3));
            let mut terms =
                coefficients.map(|c| (random.vector(3, 4).iter().map(|&e| e as u32).collect(), c)).into_iter();
            let (f, g) = (Poly::sum_of(terms.by_ref().take(7)), Poly::sum_of(terms));
            let value = |f: &Poly| f.value_at(&x);
            let product = f.times(&g);
            assert_eq!(value(&product.minus(&f)), value(&f) * value(&g) - value(&f), "seed {seed}");
            if g.degree() > 0 {
                assert_eq!(product.over(&g), Some(f), "seed {seed}");
                assert_eq!(product.plus(&Poly::constant(3, 1)).over(&g), None, "seed {seed}");
                divided += 1;
            }
        }
        assert!(divided > 50);
    }
}
