//! Chinese remaindering over a tree of distinct primes.
//!
//! Cost: O(M(b) log b) per number of b bits, after one modular inverse per node.

use malachite_base::num::arithmetic::traits::{ModInverse, ModSub};
use malachite_nz::natural::Natural;

pub struct Remainders {
    modulus: Natural,
    /// The two halves, and the inverse of the first one's modulus modulo the second's.
    halves: Option<Box<(Remainders, Remainders, Natural)>>,
}

impl Remainders {
    /// Requires at least one prime.
    pub fn new(primes: &[u64]) -> Self {
        if let &[prime] = primes {
            return Self { modulus: prime.into(), halves: None };
        }
        let (low, high) = primes.split_at(primes.len() / 2);
        let (low, high) = rayon::join(|| Self::new(low), || Self::new(high));
        let inverse = (&low.modulus % &high.modulus).mod_inverse(&high.modulus).expect("the primes are distinct");
        Self { modulus: &low.modulus * &high.modulus, halves: Some(Box::new((low, high, inverse))) }
    }

    pub fn modulus(&self) -> &Natural {
        &self.modulus
    }

    /// The number below the modulus with these residues, in the primes' order.
    pub fn combine(&self, residues: &[u64]) -> Natural {
        let Some((low, high, inverse)) = self.halves.as_deref() else { return residues[0].into() };
        let (first, second) = residues.split_at(residues.len() / 2);
        let (x, y) = (low.combine(first), high.combine(second));
        let gap = y.mod_sub(&x % &high.modulus, &high.modulus);
        x + gap * inverse % &high.modulus * &low.modulus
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
                Field::random_primes(&mut random).take(1 + testing::length(&mut random, 40)).collect();
            let residues: Vec<u64> = primes.iter().map(|&p| random.below(p)).collect();
            let remainders = Remainders::new(&primes);
            let combined = remainders.combine(&residues);
            assert!(combined < *remainders.modulus(), "seed {seed}");
            assert!(primes.iter().zip(residues).all(|(&p, r)| &combined % Natural::from(p) == r), "seed {seed}");
        }
    }
}
