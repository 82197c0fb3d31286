//! A prime field F_P, P < 2^63, with the transform tables that its products need.
//!
//! The tables live here and not in a global, so that a finished solve leaves nothing behind.

use std::ops::Deref;
use std::sync::OnceLock;

use malachite_base::num::factorization::traits::IsPrime;

use super::modulus::Modulus;
use super::ntt::NttPrime;
use super::ntt::residues::{MODULUS_BOUND, Residues, balanced};
use crate::arith::simd::{LANES, Lanes, with_lanes};
use crate::support::random::Random;

/// The largest primes k 2^32 + 1 below 2^49. Products over other primes are made over the integers, modulo these.
pub const AUXILIARY_PRIMES: [u64; 4] = [0x1_fffe_0000_0001, 0x1_fffc_0000_0001, 0x1_ffe7_0000_0001, 0x1_ffe1_0000_0001];

/// Random primes are k 2^26 + 1 between 2^48 and 2^49. There are about 250,000.
const RANDOM_PRIME_LEVELS: u32 = 26;

#[derive(Debug)]
pub struct Field {
    modulus: Modulus,
    own: Option<Box<NttPrime>>,
    auxiliary: OnceLock<AuxiliaryPrimes>,
}

#[derive(Debug)]
pub struct AuxiliaryPrimes {
    pub primes: Vec<NttPrime>,
    /// 1 / p_j modulo p_i, balanced, for j < i.
    pub inverses: Vec<Vec<f64>>,
}

pub fn is_prime(candidate: u64) -> bool {
    candidate.is_prime()
}

impl Deref for Field {
    type Target = Modulus;

    fn deref(&self) -> &Modulus {
        &self.modulus
    }
}

impl Field {
    /// Requires a prime below 2^63.
    pub fn new(prime: u64) -> Self {
        let modulus = Modulus::new(prime);
        Self { modulus, own: NttPrime::new(modulus).map(Box::new), auxiliary: OnceLock::new() }
    }

    /// A field drawn from the pool of FFT primes.
    pub fn random(random: &mut Random) -> Self {
        let least = (MODULUS_BOUND / 2) >> RANDOM_PRIME_LEVELS;
        loop {
            let candidate = ((least + random.below(least)) << RANDOM_PRIME_LEVELS) + 1;
            if is_prime(candidate) {
                return Self::new(candidate);
            }
        }
    }

    /// Distinct FFT primes, from a random one upwards: millions of them, for Chinese remaindering.
    pub fn random_primes(random: &mut Random) -> impl Iterator<Item = u64> + use<> {
        (MODULUS_BOUND / 2 + (random.below(1 << 27) << 20) + 1..)
            .step_by(1 << 20)
            .filter(|&candidate| is_prime(candidate))
    }

    /// The field's own transform, if it has one of this length.
    pub fn transform(&self, packs: usize) -> Option<&NttPrime> {
        self.own.as_deref().filter(|own| own.supports(packs))
    }

    pub fn auxiliary(&self) -> &AuxiliaryPrimes {
        self.auxiliary.get_or_init(|| {
            let moduli = AUXILIARY_PRIMES.map(Modulus::new);
            let inverses = |i: usize| {
                let modulus = moduli[i];
                AUXILIARY_PRIMES[..i]
                    .iter()
                    .map(|&p| balanced(modulus.inv(modulus.reduce(p)), modulus.prime()))
                    .collect()
            };
            AuxiliaryPrimes {
                primes: moduli.into_iter().filter_map(NttPrime::new).collect(),
                inverses: (0..moduli.len()).map(inverses).collect(),
            }
        })
    }

    /// target += factor · source, over their common length.
    pub fn add_scaled(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        let length = target.len().min(source.len());
        let p = self.prime();
        let vectorised = if p < MODULUS_BOUND { length - length % LANES } else { 0 };
        let (head, tail) = target[..length].split_at_mut(vectorised);
        if vectorised > 0 {
            with_lanes!(lanes => add_scaled_packs(lanes, p, head, balanced(factor, p), source));
        }
        for (x, &y) in tail.iter_mut().zip(&source[vectorised..]) {
            *x = self.mul_add(factor, y, *x);
        }
    }

    /// target += a · b, entry by entry, over the target's length.
    pub fn add_products(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        let p = self.prime();
        let vectorised = if p < MODULUS_BOUND { target.len() - target.len() % LANES } else { 0 };
        let (head, tail) = target.split_at_mut(vectorised);
        with_lanes!(lanes => add_product_packs(lanes, p, head, a, b));
        for ((sum, &x), &y) in tail.iter_mut().zip(&a[vectorised..]).zip(&b[vectorised..]) {
            *sum = self.mul_add(x, y, *sum);
        }
    }

    pub fn scaled(&self, factor: u64, source: &[u64]) -> Vec<u64> {
        let mut result = vec![0; source.len()];
        self.add_scaled(&mut result, factor, source);
        result
    }

    /// target += source, or target -= source, over their common length.
    pub fn add_signed(&self, target: &mut [u64], negative: bool, source: &[u64]) {
        with_lanes!(_lanes => add_signed_words(self.modulus, target, negative, source));
    }
}

#[inline(always)]
fn add_scaled_packs<L: Lanes>(lanes: L, p: u64, target: &mut [u64], factor: f64, source: &[u64]) {
    let (r, factor) = (Residues::new(lanes, p), lanes.splat(factor));
    for (x, y) in target.as_chunks_mut().0.iter_mut().zip(source.as_chunks().0) {
        let sum = lanes.add(lanes.load_words(x), r.mul(lanes.load_words(y), factor));
        *x = lanes.store_words(r.canonical(r.reduce(sum)));
    }
}

#[inline(always)]
fn add_product_packs<L: Lanes>(lanes: L, p: u64, target: &mut [u64], a: &[u64], b: &[u64]) {
    let r = Residues::new(lanes, p);
    for ((sum, x), y) in target.as_chunks_mut().0.iter_mut().zip(a.as_chunks().0).zip(b.as_chunks().0) {
        let total = lanes.add(lanes.load_words(sum), r.mul(lanes.load_words(x), lanes.load_words(y)));
        *sum = lanes.store_words(r.canonical(r.reduce(total)));
    }
}

#[inline(always)]
fn add_signed_words(modulus: Modulus, target: &mut [u64], negative: bool, source: &[u64]) {
    for (x, &y) in target.iter_mut().zip(source) {
        *x = if negative { modulus.sub(*x, y) } else { modulus.add(*x, y) };
    }
}
