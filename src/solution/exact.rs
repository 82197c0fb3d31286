//! Kronecker's form over the integers, and its recovery from residues.

use malachite_base::num::arithmetic::traits::{DivAssignRem, DivExact, Gcd};
use malachite_base::num::basic::traits::Zero;
use malachite_base::polynomial::Polynomial;
use malachite_nz::integer::Integer;
use malachite_nz::integer_polynomial::IntegerPolynomial;
use malachite_nz::natural::Natural;

use super::modular::{Kronecker, Points};
use super::substitution::solves;
use crate::arith::integer::rational::{Fractions, residue};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::random::Random;
use crate::support::wire::wire;

/// So many coefficients mostly show the divisor of all.
const SAMPLED: usize = 12;

/// Constant term first, without leading zeros.
pub type IntegerPoly = Vec<Integer>;

/// x_j = numerators[j](T) / eliminant'(T) at the eliminant's roots. Its leading coefficient is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exact {
    pub eliminant: IntegerPoly,
    pub numerators: Vec<IntegerPoly>,
}

wire!(Exact { eliminant, numerators });

pub fn trimmed(mut f: IntegerPoly) -> IntegerPoly {
    f.truncate(f.iter().rposition(|c| *c != 0).map_or(0, |top| top + 1));
    f
}

pub fn reduce(field: &Field, f: &[Integer]) -> Poly {
    poly::trimmed(f.iter().par_map_if(f.len() >= 128, |c| residue(field, c)))
}

pub fn derivative(f: &[Integer]) -> IntegerPoly {
    f.iter().zip(0u64..).skip(1).map(|(c, k)| c * Integer::from(k)).collect()
}

pub fn from_residues(f: &[u64]) -> IntegerPoly {
    f.iter().copied().map(Integer::from).collect()
}

/// f and `scale`, both divided by their greatest common divisor. With a scale of zero, f's primitive part.
pub fn cancel(context: &Context, mut f: IntegerPoly, scale: &Natural) -> Result<(IntegerPoly, Natural)> {
    let mut guess = scale.clone();
    for c in f.iter().step_by(f.len() / SAMPLED + 1).chain(f.iter().rfind(|&c| *c != 0)) {
        context.check()?;
        guess = guess.gcd(c.unsigned_abs_ref());
    }
    if guess <= 1 {
        return Ok((f, scale.clone()));
    }
    let divisor = Integer::from(&guess);
    let remainders = f.iter_mut().try_par_map(|c| context.check().map(|()| c.div_assign_rem(&divisor)))?;
    let mut common = guess.clone();
    for remainder in remainders.iter().filter(|&remainder| *remainder != 0) {
        context.check()?;
        common = common.gcd(remainder.unsigned_abs_ref());
    }
    if common != guess {
        let (excess, common) = (Integer::from(guess.div_exact(&common)), Integer::from(&common));
        let restore = |(c, remainder): (&mut Integer, Integer)| *c = &*c * &excess + remainder.div_exact(&common);
        f.iter_mut().zip(remainders).try_par_map(|pair| context.check().map(|()| restore(pair)))?;
    }
    Ok((f, scale.div_exact(common)))
}

pub fn primitive_part(context: &Context, f: &[Integer]) -> Result<IntegerPoly> {
    Ok(cancel(context, f.to_vec(), &Natural::ZERO)?.0)
}

impl Exact {
    pub fn empty(variables: usize) -> Self {
        Self { eliminant: vec![1.into()], numerators: vec![Vec::new(); variables] }
    }

    pub fn count(&self) -> usize {
        self.eliminant.len() - 1
    }

    /// Where coefficient `index` of a monic Kronecker form of `count` points stands in the order of reconstruction:
    /// which polynomial (0 for the eliminant), and which power. High powers come first, being usually the shortest.
    pub fn locate(count: usize, index: usize) -> (usize, usize) {
        (index / count, count - 1 - index % count)
    }

    /// From the coefficients in the order of [`locate`](Self::locate).
    pub fn from_fractions(count: usize, fractions: Fractions) -> Self {
        let mut coefficients = fractions.numerators;
        let mut polynomials =
            coefficients.chunks_mut(count).map(|chunk| chunk.iter_mut().rev().map(std::mem::take).collect::<Vec<_>>());
        let mut eliminant = polynomials.next().unwrap_or_default();
        eliminant.push(fractions.denominator.into());
        Self { eliminant, numerators: polynomials.map(trimmed).collect() }
    }

    /// Adds the numerator that is missing at this position, where the linear form has 1 or -1. That of the form itself is
    /// T W' - deg W · W, for the eliminant W.
    pub fn insert_implied(&mut self, position: usize, form: &[i64]) {
        self.numerators.insert(position, Vec::new());
        let coefficient = |power: usize| {
            let own = &self.eliminant[power] * -Integer::from(self.count() - power);
            let others = form.iter().zip(&self.numerators).filter(|(c, _)| **c != 0);
            let rest: Integer = others.filter_map(|(&c, f)| Some(f.get(power)? * Integer::from(c))).sum();
            if form[position] > 0 { own - rest } else { rest - own }
        };
        self.numerators[position] = trimmed((0..self.count()).par_map(coefficient));
    }

    /// The points modulo a prime, or `None` if the prime loses or merges some.
    pub fn points(&self, field: &Field) -> Option<Points> {
        let numerators = self.numerators.iter().map(|f| reduce(field, f)).collect();
        let reduced = Kronecker { eliminant: reduce(field, &self.eliminant), numerators };
        reduced.points(field).filter(|points| points.count() == self.count())
    }

    /// Whether, modulo a fresh prime, the points are distinct solutions on which `form` takes the eliminant's roots.
    pub fn solves(
        &self,
        context: &Context,
        system: &System<Integer>,
        form: &[i64],
        random: &mut Random,
    ) -> Result<bool> {
        let field = Field::random(random);
        let (system, form) = (system.reduce(&field), field.reduce_all(form));
        self.points(&field).map_or(Ok(false), |points| solves(context, &field, &system, &points, &form))
    }

    /// The union of two sets with the same linear form.
    pub fn union(self, context: &Context, other: Self) -> Result<Self> {
        if self.count() == 0 {
            return Ok(other);
        }
        let mul = |f: &IntegerPoly, g: &IntegerPoly| {
            let [f, g] = [f, g].map(|h| IntegerPolynomial::from_coefficients_asc(h.clone()));
            context.check().map(|()| f * g)
        };
        let cross = |(a, b)| Ok((mul(a, &other.eliminant)? + mul(b, &self.eliminant)?).into_coefficients_asc());
        let numerators = self.numerators.iter().zip(&other.numerators).try_par_map(cross)?;
        Ok(Self { eliminant: mul(&self.eliminant, &other.eliminant)?.into_coefficients_asc(), numerators })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn cancelling_divides_by_the_greatest_common_divisor() {
        for (seed, mut random) in testing::seeds(60) {
            let (length, common) = (testing::length(&mut random, 80), 1 + random.below(30) as i64);
            // One coefficient lacks a factor that all others have.
            let odd = random.below(length as u64 + 1) as usize;
            let mut coefficient = |k| (random.below(41) as i64 - 20) * common * if k == odd { 1 } else { 6 };
            let f = trimmed((0..length).map(|k| coefficient(k).into()).collect());
            let scale = Natural::from(if f.is_empty() { 7 } else { seed % 3 * 360 });
            let divisor = f.iter().fold(scale.clone(), |divisor, c| divisor.gcd(c.unsigned_abs_ref()));
            let expected = (f.iter().map(|c| c / Integer::from(&divisor)).collect(), &scale / divisor);
            assert_eq!(cancel(&testing::context(), f, &scale).unwrap(), expected, "seed {seed}");
        }
    }
}
