//! The complex exponential on packs of any precision.
//!
//! The argument is halved until a Taylor polynomial of degree 16 is enough, and that is squared as often. The polynomial
//! has integer coefficients over 16!, and is summed in four blocks (Paterson and Stockmeyer).
//!
//! Cost: eight sums of products, and a squaring for every 17 bits of precision and every bit of the argument.

use super::long::DIGIT_BITS;
use super::packed::Packed;
use crate::arith::simd::{LANES, Pack};

const BLOCK: usize = 4;
const DEGREE: usize = BLOCK * BLOCK;
/// log2 of the factorial in the first term that is left out.
const FACTORIAL_BITS: f64 = 48.0;
/// Larger arguments give nonsense, in bounded time.
const LARGEST_BITS: f64 = 30.0;
/// Halvings that one real factor can do.
const HALVINGS_AT_ONCE: i32 = 64;

pub struct Exponential<N> {
    /// 16! / k!.
    coefficients: Vec<N>,
    scale: N,
    /// The polynomial serves below 2 to the minus this.
    reach: f64,
    digits: usize,
}

impl<N: Packed> Exponential<N> {
    pub fn new(digits: usize) -> Self {
        let quotient = |k: usize| N::real(Pack([(k + 1..=DEGREE).map(|i| i as f64).product(); LANES]));
        let coefficients: Vec<N> = (0..=DEGREE).map(quotient).collect();
        let reach = (((digits * DIGIT_BITS) as f64 - FACTORIAL_BITS) / (DEGREE + 1) as f64).max(0.0);
        // Each squaring loses a bit.
        let digits = digits + reach as usize / DIGIT_BITS;
        Self { scale: coefficients[0].reciprocal(digits), coefficients, reach, digits }
    }

    pub fn of(&self, z: &N) -> N {
        let (c, digits) = (&self.coefficients, self.digits);
        let halvings: [i32; LANES] = std::array::from_fn(|lane| {
            let (value, exponent) = z.leading(lane);
            let binade = ((value.re.abs() + value.im.abs()).to_bits() >> 52) as i64 - 1022 + exponent;
            ((binade as f64).min(LARGEST_BITS) + self.reach).max(0.0) as i32
        });
        let most = halvings.into_iter().max().unwrap_or(0);
        let mut small = z.clone();
        for done in (0..most.max(1)).step_by(HALVINGS_AT_ONCE as usize) {
            let factors = halvings.map(|all| 1.0 / (1u128 << (all - done).clamp(0, HALVINGS_AT_ONCE)) as f64);
            small = small.times(&N::real(Pack(factors)), digits);
        }
        let square = small.times(&small, digits);
        let (cube, fourth) = (square.times(&small, digits), square.times(&square, digits));
        let block = |higher: N, k: usize| {
            let pairs = [
                [&c[k], &c[DEGREE]],
                [&c[k + 1], &small],
                [&c[k + 2], &square],
                [&c[k + 3], &cube],
                [&higher, &fourth],
            ];
            N::dot(&pairs, digits)
        };
        let mut value = (0..BLOCK).rev().map(|k| BLOCK * k).fold(c[DEGREE].clone(), block).times(&self.scale, digits);
        for done in 0..most {
            let mut squared = value.times(&value, digits);
            (0..LANES).filter(|&lane| halvings[lane] <= done).for_each(|lane| squared.copy_lane(&value, lane));
            value = squared;
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::float::complex::{Complex, Double};
    use crate::arith::float::long::Long;
    use crate::arith::float::magnitude::Magnitude;
    use crate::arith::float::real::{Float, Real};
    use crate::arith::float::vector::ComplexPack;
    use crate::testing;

    /// The whole series, with room for its cancellation.
    fn series(z: &Complex<Float>) -> Complex<Float> {
        let (mut sum, mut term, bits) = (Complex::one(), Complex::one(), 1200);
        for k in 1..400 {
            term =
                term.times(z, bits).times(&Complex::real(1f64.to_float().over(&f64::from(k).to_float(), bits)), bits);
            sum = sum.plus(&term, bits);
        }
        sum
    }

    fn check<N: Packed>(digits: usize, right_bits: i64) {
        for (seed, mut random) in testing::seeds(3) {
            let mut z = N::default();
            for lane in 0..LANES {
                let size = if lane == 0 { 0.0 } else { 20.0 * 0.1f64.powi(random.below(4).pow(2) as i32) };
                z.set(lane, &Double::cis(random.below(1000) as f64 / 1e3).scaled(size).to_floats(), digits);
            }
            let value = Exponential::new(digits).of(&z);
            for lane in 0..LANES {
                let expected = series(&z.get(lane));
                let error = value.get(lane).minus(&expected, 1200).size() / expected.size();
                assert!(
                    error.is_below(Magnitude::power_of_two(-right_bits)),
                    "seed {seed}, lane {lane}: {}",
                    error.log2()
                );
            }
        }
    }

    #[test]
    fn it_matches_the_series() {
        check::<ComplexPack>(3, 44);
        check::<Long>(7, 110);
        check::<Long>(32, 640);
    }
}
