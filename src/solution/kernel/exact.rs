//! The kernel at a point with coordinates in Q or F_P.
//!
//! Cost: the entries at the point, and one exact elimination.

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::One;
use malachite_q::Rational;

use super::Kernel;
use super::elimination::{self, Numbers};
use crate::arith::integer::bigint::Fraction;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::modulus::Modulus;
use crate::problem::algebra::Poly;
use crate::problem::stated::{Conditions, Kind};
use crate::solution::enclosure::holding;
use crate::support::context::Context;
use crate::support::error::Result;

/// Q, or the residues modulo a prime.
struct Exactly(Option<Modulus>);

fn residue(modulus: &Modulus, x: &Rational) -> u64 {
    residue_of_fraction(modulus, x).expect("only units are divided by")
}

impl Exactly {
    fn reduced(&self, x: Rational) -> Rational {
        match &self.0 {
            Some(modulus) => residue(modulus, &x).into(),
            None => x,
        }
    }

    fn value(&self, f: &Poly, point: &[Rational]) -> Rational {
        let Some(modulus) = &self.0 else { return f.value_at(point) };
        let term = |(exponents, c): &(Vec<u32>, Rational)| {
            let powers = point.iter().zip(exponents).map(|(x, &e)| modulus.pow(residue(modulus, x), e.into()));
            powers.fold(residue(modulus, c), |product, power| modulus.mul(product, power))
        };
        f.terms.iter().map(term).fold(0, |sum, term| modulus.add(sum, term)).into()
    }
}

impl Numbers for Exactly {
    type Number = Rational;

    fn one(&self) -> Rational {
        Rational::ONE
    }

    fn size(&self, x: &Rational) -> Option<f64> {
        (*x != 0).then(|| if self.0.is_some() { 0.0 } else { holding(x, 64).upper().log2() })
    }

    fn reciprocal(&self, x: &Rational) -> Rational {
        self.reduced(x.reciprocal())
    }

    fn times(&self, x: &Rational, y: &Rational) -> Rational {
        self.reduced(x * y)
    }

    fn minus(&self, x: &Rational, y: &Rational) -> Rational {
        self.reduced(x - y)
    }
}

impl Kernel<Fraction> {
    /// Requires a solution of the problem.
    pub(crate) fn exact(
        context: &Context,
        conditions: &Conditions,
        characteristic: u64,
        x: &[Rational],
    ) -> Result<Self> {
        let numbers = Exactly((characteristic != 0).then(|| Modulus::new(characteristic)));
        let scales: Vec<_> = conditions.divisors.iter().map(|f| numbers.reciprocal(&numbers.value(f, x))).collect();
        let row =
            |row: &Vec<Poly>| row.iter().zip(&scales).map(|(f, c)| numbers.times(&numbers.value(f, x), c)).collect();
        let mut basis = elimination::basis(context, &numbers, conditions.rows.iter().map(row).collect(), scales.len())?;
        elimination::normalize(&numbers, &mut basis);
        let multipliers = elimination::multipliers(&numbers, &basis).filter(|_| conditions.kind == Kind::Multipliers);
        Ok(Kernel { kind: conditions.kind, basis: Some(basis), multipliers }.map(&|x| Fraction(x.clone())))
    }
}
