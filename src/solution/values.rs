//! A polynomial's values on discs, and the signs that they show.
//!
//! Cost: one product of discs for each monomial of the schedule, and one for each term.

use std::cmp::Ordering;

use super::enclosure::{Disc, holding, is_zero, may_be_zero};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::problem::algebra::Poly;
use crate::problem::monomials::Monomials;
use crate::support::context::Context;
use crate::support::error::Result;

pub struct Evaluator<'a> {
    polynomial: &'a Poly,
    monomials: Monomials,
}

impl<'a> Evaluator<'a> {
    pub fn new(variables: usize, polynomial: &'a Poly) -> Self {
        let mut monomials = Monomials::new(variables);
        monomials.extend(polynomial.exponents());
        Self { polynomial, monomials }
    }

    /// A disc that holds all values on the discs. Products have `bits` bits.
    pub fn on(&self, context: &Context, discs: &[Disc], bits: u64) -> Result<Disc> {
        let inputs = [&[Ball::exact(Complex::one())], discs].concat();
        let powers = self.monomials.evaluate(inputs, |a, b| context.check().map(|()| a.times(b, bits)))?;
        let coefficients: Vec<Disc> = self.polynomial.coefficients().map(|c| holding(c, bits)).collect();
        let powers = self.polynomial.exponents().map(|exponents| &powers[self.monomials.position(exponents)]);
        Ok(Ball::dot(coefficients.iter().zip(powers), bits))
    }
}

/// Enough bits to lose nothing of discs with this accuracy.
pub fn working_bits(discs: &[Disc], accuracy: i64) -> u64 {
    accuracy as u64 + discs.iter().map(|disc| disc.upper().log2()).fold(0.0, f64::max) as u64 + 64
}

/// The sign of a real number in the disc, if the disc shows it.
pub fn sign(x: &Disc) -> Option<Ordering> {
    match may_be_zero(x) {
        true => is_zero(x).then_some(Ordering::Equal),
        false => x.center().re.mantissa.partial_cmp(&0),
    }
}
