//! Seeded inputs and naive references for the kernels' property tests.

use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::modular::series::SeriesPoly;
use crate::support::context::Context;
use crate::support::options::Options;
use crate::support::random::Random;

/// The seeds below `count`. `RANKDROP_TEST_SCALE=k` makes that k times as many.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, Random)> {
    let scale = std::env::var("RANKDROP_TEST_SCALE").ok().and_then(|text| text.parse().ok()).unwrap_or(1);
    (0..count * scale).map(|seed| (seed, Random::new(seed)))
}

pub fn context() -> Context {
    Context::new(&Options::new())
}

/// Tiny, FFT and other primes, on both sides of each size at which the kernels change.
pub fn field(random: &mut Random) -> Field {
    const PRIMES: [u64; 12] = [
        2,
        3,
        193,
        32003,
        65537,
        998_244_353,
        (1 << 31) - 1,
        (1 << 49) - 81,
        0x1_fffe_0000_0001,
        (1 << 49) + 69,
        (1 << 61) - 1,
        (1 << 63) - 25,
    ];
    PRIMES.get(random.below(16) as usize).map_or_else(|| Field::random(random), |&p| Field::new(p))
}

/// At most `most`, often tiny or next to a power of two.
pub fn length(random: &mut Random, most: usize) -> usize {
    let length = match random.below(4) {
        0 => random.below(4),
        1 => (1 << random.below(u64::from(most.ilog2()) + 1)) + random.below(3) - 1,
        _ => random.below(most as u64 + 1),
    };
    (length as usize).min(most)
}

/// Uniform, or extreme enough to reach the kernels' size bounds.
pub fn residues(random: &mut Random, p: u64, count: usize) -> Vec<u64> {
    match random.below(5) {
        0 => vec![p - 1; count],
        1 => (0..count).map(|_| [0, 0, 1, p / 2, p - 1][random.below(5) as usize]).collect(),
        _ => random.vector(count, p),
    }
}

pub fn poly(random: &mut Random, p: u64, most: usize) -> Poly {
    let count = length(random, most);
    poly::trimmed(residues(random, p, count))
}

pub fn series_poly(random: &mut Random, p: u64, length: usize, precision: usize) -> SeriesPoly {
    SeriesPoly::new(precision, residues(random, p, length * precision))
}

/// Schoolbook arithmetic on wide integers, sharing nothing with the kernels.
pub mod naive {
    use super::{Poly, SeriesPoly};

    pub fn mul(p: u64, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(p)) as u64
    }

    pub fn pow(p: u64, base: u64, exponent: u64) -> u64 {
        let half = if exponent > 1 { pow(p, mul(p, base, base), exponent / 2) } else { 1 };
        if exponent % 2 == 1 { mul(p, half, base) } else { half }
    }

    pub fn value(p: u64, f: &[u64], x: u64) -> u64 {
        f.iter().rev().fold(0, |sum, &c| (mul(p, sum, x) + c) % p)
    }

    pub fn product(p: u64, f: &[u64], g: &[u64]) -> Vec<u64> {
        let mut product = vec![0; (f.len() + g.len()).saturating_sub(1)];
        for (i, &a) in f.iter().enumerate() {
            for (j, &b) in g.iter().enumerate() {
                product[i + j] = (product[i + j] + mul(p, a, b)) % p;
            }
        }
        product
    }

    pub fn with_roots(p: u64, roots: &[u64]) -> Poly {
        roots.iter().fold(vec![1], |f, &root| product(p, &f, &[(p - root) % p, 1]))
    }

    pub fn div_rem(p: u64, f: &[u64], g: &[u64]) -> (Poly, Poly) {
        let (mut quotient, mut remainder) = (vec![0; (f.len() + 1).saturating_sub(g.len())], f.to_vec());
        let lead_inverse = pow(p, g[g.len() - 1], p - 2);
        for i in (0..quotient.len()).rev() {
            quotient[i] = mul(p, remainder[i + g.len() - 1], lead_inverse);
            for (j, &c) in g.iter().enumerate() {
                remainder[i + j] = (remainder[i + j] + (p - mul(p, quotient[i], c))) % p;
            }
        }
        (super::poly::trimmed(quotient), super::poly::trimmed(remainder))
    }

    /// Power series, or P-adic integers if digits carry.
    pub struct Expansions {
        pub p: u64,
        pub carries: bool,
        pub precision: usize,
    }

    impl Expansions {
        pub fn product(&self, f: &SeriesPoly, g: &SeriesPoly) -> SeriesPoly {
            let mut product = SeriesPoly::zero(f.length() + g.length() - 1, self.precision);
            for (i, a) in f.rows().enumerate() {
                for (j, b) in g.rows().enumerate() {
                    for (shift, &x) in a.iter().enumerate() {
                        let mut carry = 0;
                        for (digit, &y) in product.row_mut(i + j)[shift..].iter_mut().zip(b) {
                            let sum = u128::from(*digit) + u128::from(x) * u128::from(y) + carry;
                            *digit = (sum % u128::from(self.p)) as u64;
                            carry = if self.carries { sum / u128::from(self.p) } else { 0 };
                        }
                    }
                }
            }
            product
        }
    }
}
