//! A polynomial with integer coefficients on discs, eight at a time.
//!
//! Let |f| have the sizes of f's coefficients. Horner's rule with relative errors e errs at z by at most
//! ((1 + e)^(2d + 2) - 1) |f|(|z|), and within r of z, f changes by at most r |f|'(|z| + r).
//!
//! Cost: d long products for eight discs. Past the length that lanes can hold, each disc has its own ball arithmetic.

use malachite_nz::integer::Integer;

use super::ball::Ball;
use super::complex::Complex;
use super::long::{DIGIT_BITS, Long, MOST_DIGITS};
use super::magnitude::Magnitude;
use super::packed::Packed;
use super::real::{Float, Real};
use crate::arith::simd::LANES;

/// A leading digit may hold a single bit, and the bounds take up to two more digits.
const GUARD_DIGITS: usize = 3;

pub struct Polynomial {
    coefficients: Coefficients,
    sizes: Vec<Magnitude>,
    bits: u64,
}

enum Coefficients {
    InLanes(Vec<Long>, usize),
    Balls(Vec<Ball<Float>>),
}

impl Polynomial {
    /// For evaluation with at least `bits` bits. The constant term comes first.
    pub fn new(coefficients: &[Integer], bits: u64) -> Self {
        let floats = coefficients.iter().map(|c| Float::from(c.clone()));
        let sizes = floats.clone().map(|c| c.size()).collect();
        let coefficients = match bits as usize / DIGIT_BITS + GUARD_DIGITS {
            digits @ ..=MOST_DIGITS => {
                Coefficients::InLanes(floats.map(|c| Long::constant(&Complex::real(c), digits)).collect(), digits)
            }
            _ => Coefficients::Balls(floats.map(|c| Ball::around(&c, bits)).collect()),
        };
        Self { coefficients, sizes, bits }
    }

    /// Discs that hold the values on up to eight discs.
    pub fn on(&self, discs: &[Ball<Float>]) -> Vec<Ball<Float>> {
        debug_assert!(discs.len() <= LANES);
        match &self.coefficients {
            Coefficients::InLanes(coefficients, digits) => {
                let (mut z, one) = (Long::default(), Long::one());
                discs.iter().enumerate().for_each(|(lane, disc)| z.set(lane, disc.center(), *digits));
                let step = |sum: Long, c| Long::dot(&[[&sum, &z], [c, &one]], *digits);
                let values = coefficients.iter().rev().fold(Long::default(), step);
                let value = |(lane, disc)| Ball::new(values.get(lane), self.error(disc, Long::unit(*digits)));
                discs.iter().enumerate().map(value).collect()
            }
            Coefficients::Balls(coefficients) => {
                let value = |z: &Ball<Float>| {
                    coefficients.iter().rev().fold(Ball::default(), |sum, c| sum.times(z, self.bits).plus(c, self.bits))
                };
                discs.iter().map(value).collect()
            }
        }
    }

    /// Each step rounds once and takes a center that was cut, and each coefficient was cut too.
    fn error(&self, disc: &Ball<Float>, unit: Magnitude) -> Magnitude {
        let (reach, terms) = (disc.upper(), self.sizes.len() as f64);
        let step = |(value, slope): (Magnitude, Magnitude), &c| {
            ((value * reach + c).inflated(), (slope * reach + value).inflated())
        };
        let (value, slope) = self.sizes.iter().rev().fold((Magnitude::ZERO, Magnitude::ZERO), step);
        (value * unit * (2.0 * terms + 1.0) + slope * disc.radius()).inflated()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn discs_hold_the_exact_values_and_little_more() {
        const EXACT: u64 = 1 << 20;
        for (seed, mut random) in testing::seeds(40) {
            let bits = [64, 150, 700, 30_000][seed as usize % 4];
            let mut number = |words: u64| {
                (0..=random.below(words))
                    .fold(Integer::from(0), |high, _| (high << 64u32) + Integer::from(random.word() as i64))
            };
            let f: Vec<Integer> = (0..seed % 23).map(|_| number(12)).collect();
            let disc = |k: i64| {
                let [re, im] = [0; 2].map(|_| Float::from(number(4)).shifted(-20 * k - 64));
                let radius = if k % 2 == 0 { Magnitude::ZERO } else { re.size() * Magnitude::power_of_two(-10 * k) };
                Ball::new(Complex { re, im }, radius)
            };
            let discs: Vec<_> = (0..=seed as i64 % 8).map(disc).collect();
            for (k, (disc, value)) in discs.iter().zip(Polynomial::new(&f, bits).on(&discs)).enumerate() {
                let z = disc.center().plus(&Complex::real(disc.radius().into()), EXACT);
                let step = |(sum, size): (Complex<Float>, Magnitude), c: &Integer| {
                    let c = Complex::real(Float::from(c.clone()));
                    (sum.times(&z, EXACT).plus(&c, EXACT), size * z.size() + c.size())
                };
                let (exact, size) = f.iter().rev().fold(Default::default(), step);
                assert!(!value.radius().is_below(exact.minus(value.center(), EXACT).size()), "seed {seed}");
                let allowed = size * Magnitude::power_of_two(12 - bits as i64);
                assert!(k % 2 == 1 || !allowed.is_below(value.radius()), "seed {seed}");
            }
        }
    }
}
