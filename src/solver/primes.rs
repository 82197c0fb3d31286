//! The primes that a count over Q rests on.
//!
//! A prime is bad if it divides one of a few integers attached to the problem. A coefficient of b bits can be made to
//! have b / log P such factors. So many primes must agree that they are all among those with a chance of 2^-32 at most.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;

use crate::arith::integer::rational::{residue, residue_of_fraction};
use crate::arith::modular::field::{Field, is_prime};
use crate::arith::modular::modulus::Modulus;
use crate::problem::presolve::Reduced;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::random::{CONFIDENCE_BITS, Random};

/// Draws after which a prime is taken even if it divides a coefficient.
const DRAWS: usize = 64;
/// Eight products of residues below twice this add up in a word.
const LEAST_NARROW: u64 = 1 << 29;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pool {
    /// All primes of 30 bits, which are the quickest for a basis.
    Narrow,
    /// Primes of 49 bits with the longest transforms, which are the quickest for series.
    Fourier,
    /// Primes of 49 bits with shorter ones.
    Wide,
}

impl Pool {
    /// The pool for the homotopy: the small one only if two of its primes are enough.
    pub fn for_series(system: &System<Integer>) -> Self {
        if Self::Fourier.agreeing(system) == 2 { Self::Fourier } else { Self::Wide }
    }

    /// How many primes must give the same count.
    pub fn agreeing(self, system: &System<Integer>) -> usize {
        // The primes in the pool, and the least bits of one.
        let (size, bits_each) = match self {
            Self::Narrow => (2.6e7, 29.0),
            Self::Fourier => (2.5e5, 48.0),
            Self::Wide => (8e6, 48.0),
        };
        let coefficients = system.polynomials().flat_map(Sparse::coefficients);
        let bad = 1.0 + coefficients.map(SignificantBits::significant_bits).max().unwrap_or(0) as f64 / bits_each;
        ((CONFIDENCE_BITS / f64::log2(size / bad).max(1.0)).ceil() as usize).max(2)
    }

    /// A prime that is not among `taken`, and divides no coefficient of the system or denominator of its coordinates.
    pub fn draw(self, reduced: &Reduced, taken: &[u64], random: &mut Random) -> Field {
        let is_fit = |&prime: &u64| {
            let modulus = Modulus::new(prime);
            let mut coordinates = reduced.coordinates.iter().flat_map(Sparse::coefficients);
            reduced.system.polynomials().flat_map(Sparse::coefficients).all(|c| residue(&modulus, c) != 0)
                && coordinates.all(|c| residue_of_fraction(&modulus, c).is_some())
        };
        let mut primes = std::iter::repeat_with(|| self.any(random)).filter(|prime| !taken.contains(prime));
        let fit = primes.by_ref().take(DRAWS).find(is_fit);
        Field::new(fit.or_else(|| primes.next()).expect("the draws never end"))
    }

    fn any(self, random: &mut Random) -> u64 {
        match self {
            Self::Narrow => std::iter::repeat_with(|| LEAST_NARROW + random.below(LEAST_NARROW)).find(|&n| is_prime(n)),
            Self::Fourier => Some(Field::random(random).prime()),
            Self::Wide => Field::random_primes(random).next(),
        }
        .expect("the draws never end")
    }
}
