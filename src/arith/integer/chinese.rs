//! Chinese remaindering over a tree of distinct primes.
//!
//! The number is the sum of c_i M / p_i, where c_i is residue i over M / p_i modulo p_i. That sum needs no division.
//! Cost: O(M(b) log b) per number of b bits.

use malachite_base::num::arithmetic::traits::AddMulAssign;
use malachite_base::num::basic::traits::{One, Zero};
use malachite_nz::natural::Natural;

use super::rational::residue;
use crate::arith::modular::modulus::Modulus;

/// Up to so many primes are combined one by one.
const LEAF: usize = 24;

pub struct Remainders {
    tree: Node,
    /// Each prime with the inverse of M / p_i.
    inverses: Vec<(Modulus, u64)>,
}

struct Node {
    modulus: Natural,
    parts: Parts,
}

enum Parts {
    /// The modulus over each prime.
    Cofactors(Vec<Natural>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(primes: &[u64]) -> Self {
        if primes.len() <= LEAF {
            let modulus: Natural = primes.iter().copied().map(Natural::from).product();
            let cofactors = primes.iter().map(|&p| &modulus / Natural::from(p)).collect();
            return Self { modulus, parts: Parts::Cofactors(cofactors) };
        }
        let (low, high) = primes.split_at(primes.len() / 2);
        let halves = [Self::new(low), Self::new(high)];
        Self { modulus: &halves[0].modulus * &halves[1].modulus, parts: Parts::Halves(Box::new(halves)) }
    }

    /// `outside` is the product of all other primes, modulo this node's.
    fn invert_cofactors(&self, primes: &[u64], outside: &Natural, inverses: &mut Vec<(Modulus, u64)>) {
        match &self.parts {
            Parts::Cofactors(cofactors) => inverses.extend(primes.iter().zip(cofactors).map(|(&p, cofactor)| {
                let modulus = Modulus::new(p);
                (modulus, modulus.inv(residue(&modulus, &(cofactor * outside).into())))
            })),
            Parts::Halves(halves) => {
                for (k, primes) in <[_; 2]>::from(primes.split_at(primes.len() / 2)).into_iter().enumerate() {
                    let outside = outside * &halves[1 - k].modulus % &halves[k].modulus;
                    halves[k].invert_cofactors(primes, &outside, inverses);
                }
            }
        }
    }

    fn sum(&self, factors: &[u64]) -> Natural {
        match &self.parts {
            Parts::Cofactors(cofactors) => {
                let mut sum = Natural::ZERO;
                cofactors.iter().zip(factors).for_each(|(cofactor, &c)| sum.add_mul_assign(cofactor, Natural::from(c)));
                sum
            }
            Parts::Halves(halves) => {
                let ([low, high], (first, second)) = (&**halves, factors.split_at(factors.len() / 2));
                low.sum(first) * &high.modulus + high.sum(second) * &low.modulus
            }
        }
    }
}

impl Remainders {
    /// Requires at least one prime.
    pub fn new(primes: &[u64]) -> Self {
        let (tree, mut inverses) = (Node::new(primes), Vec::new());
        tree.invert_cofactors(primes, &Natural::ONE, &mut inverses);
        Self { tree, inverses }
    }

    pub fn modulus(&self) -> &Natural {
        &self.tree.modulus
    }

    /// Makes every later combination so many times larger, modulo the primes.
    pub fn scale(&mut self, factor: &Natural) {
        let factor = factor.into();
        self.inverses.iter_mut().for_each(|(modulus, c)| *c = modulus.mul(*c, residue(modulus, &factor)));
    }

    /// The number below the modulus with these residues, in the primes' order. Further residues are left out.
    pub fn combine(&self, residues: impl IntoIterator<Item = u64>) -> Natural {
        let factors: Vec<u64> =
            self.inverses.iter().zip(residues).map(|((modulus, c), r)| modulus.mul(*c, r)).collect();
        self.tree.sum(&factors) % self.modulus()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::field::Field;
    use crate::testing;

    #[test]
    fn the_combination_has_every_residue() {
        for (seed, mut random) in testing::seeds(30) {
            let primes: Vec<u64> =
                Field::random_primes(&mut random).take(1 + testing::length(&mut random, 200)).collect();
            let residues: Vec<u64> = primes.iter().map(|&p| random.below(p)).collect();
            let remainders = Remainders::new(&primes);
            let combined = remainders.combine(residues.iter().copied());
            assert!(combined < *remainders.modulus(), "seed {seed}");
            assert!(primes.iter().zip(residues).all(|(&p, r)| &combined % Natural::from(p) == r), "seed {seed}");
        }
    }
}
