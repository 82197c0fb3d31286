//! Polynomials over Q or F_P in one type: a residue stands as the rational number in [0, P).

use malachite_base::num::arithmetic::traits::{Pow, Reciprocal};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;

use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::modulus::Modulus;
use crate::problem::algebra::Poly;
use crate::problem::sparse::{Exponents, Sparse};
use crate::support::context::Context;
use crate::support::error::Result;

#[derive(Clone, Copy, Debug)]
pub struct Scalars {
    pub modulus: Option<Modulus>,
}

impl Scalars {
    pub fn new(characteristic: u64) -> Self {
        Self { modulus: (characteristic != 0).then(|| Modulus::new(characteristic)) }
    }

    /// Requires a denominator that is not zero in the field.
    pub fn tidy(self, c: Rational) -> Rational {
        self.modulus.and_then(|modulus| residue_of_fraction(&modulus, &c)).map_or(c, Rational::from)
    }

    /// -1 / c.
    pub fn negated_inverse(self, c: &Rational) -> Rational {
        self.tidy(-c.reciprocal())
    }

    pub fn power(self, c: &Rational, exponent: u32) -> Rational {
        let modular = |modulus: Modulus| Some(modulus.pow(residue_of_fraction(&modulus, c)?, exponent.into()).into());
        self.modulus.and_then(modular).unwrap_or_else(|| c.pow(u64::from(exponent)))
    }

    /// Adds up like terms, and pays for them.
    pub fn sum(self, context: &Context, terms: impl IntoIterator<Item = (Exponents, Rational)>) -> Result<Poly> {
        let terms: Vec<_> = terms.into_iter().collect();
        let nanoseconds = |(exponents, c): &(Exponents, Rational)| {
            (300 + 2 * exponents.len() as u64 + 3 * c.significant_bits()) as f64
        };
        context.spend(1e-9 * terms.iter().map(nanoseconds).sum::<f64>())?;
        let sums = Sparse::collect_with(terms, |sum, c| *sum += c).terms.into_iter();
        Ok(sums.map(|(exponents, c)| (exponents, self.tidy(c))).filter(|(_, c)| *c != 0).collect())
    }
}
