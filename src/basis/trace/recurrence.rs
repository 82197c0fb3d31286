//! From the sequences Λ(u^k m) and Λ(u^k x_j m) to the points' coordinates, modulo eight primes at once.
//!
//! For a random Λ the first sequence has orthogonal polynomials P_k of every degree, with a recurrence of three terms,
//! up to its minimal polynomial μ = P_d. The numerator N of the sequence then has N P_(d-1) = h modulo μ, where h is the
//! norm of P_(d-1). So x_j = N_j / N needs no gcd. Cost: (4 + 2.5 n) d^2 products in each lane.

use super::primes::{ONE, Primes, ZERO, negated};
use crate::arith::simd::Pack;
use crate::support::context::Context;
use crate::support::error::Result;

/// Constant term first.
type Poly = Vec<Pack>;

pub struct Recurrence {
    /// μ, monic.
    pub minimal: Poly,
    /// 1 / N modulo μ.
    pub reciprocal: Poly,
}

impl Recurrence {
    /// Requires twice as many terms as μ can have roots.
    pub fn new(context: &Context, primes: &mut Primes, sequence: &[Pack]) -> Result<Self> {
        let (mut previous, mut current) = (Poly::new(), vec![ONE]);
        // For the previous polynomial: 1 / h, and its next moment over h.
        let (mut scale, mut previous_mean) = (ONE, ZERO);
        for k in 0..sequence.len() / 2 {
            context.check()?;
            let norm = primes.dot(&current, &sequence[k..]);
            if primes.vanishes(norm) {
                break;
            }
            let ratio = primes.mul(norm, scale);
            scale = primes.inverse(norm);
            let mean = primes.mul(primes.dot(&current, &sequence[k + 1..]), scale);
            let mut next = [&[ZERO], &current[..]].concat();
            primes.add_scaled(&mut next, primes.dot(&[previous_mean, negated(mean)], &[ONE; 2]), &current);
            primes.add_scaled(&mut next, negated(ratio), &previous);
            (previous, current, previous_mean) = (current, next, mean);
        }
        Ok(Self { reciprocal: primes.scaled(scale, &previous), minimal: current })
    }

    pub fn degree(&self) -> usize {
        self.minimal.len() - 1
    }

    /// The numerator over μ of a sequence that μ annihilates.
    pub fn numerator(&self, primes: &Primes, sequence: &[Pack]) -> Poly {
        (1..=self.degree()).map(|k| primes.dot(&self.minimal[k..], sequence)).collect()
    }

    pub fn derivative(&self, primes: &Primes) -> Poly {
        (1..).zip(&self.minimal[1..]).map(|(k, &c)| primes.mul(primes.pack(|modulus| modulus.reduce(k)), c)).collect()
    }

    /// f g modulo μ, for polynomials of as many coefficients as μ has roots.
    pub fn mul(&self, primes: &Primes, f: &[Pack], g: &[Pack]) -> Poly {
        let degree = self.degree();
        let mut product = vec![ZERO; 2 * degree];
        f.iter().enumerate().for_each(|(k, &c)| primes.add_scaled(&mut product[k..], c, g));
        for k in (0..degree).rev() {
            let factor = negated(product[k + degree]);
            primes.add_scaled(&mut product[k..], factor, &self.minimal[..degree]);
        }
        product.truncate(degree);
        product
    }
}
