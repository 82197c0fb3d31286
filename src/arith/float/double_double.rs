//! Real numbers as sums of two doubles, by Knuth's exact sum and Dekker's exact product.
//!
//! With u = 2^-53, the low part is at most u times the high one. A sum then errs by less than 4 u^2 times its operands'
//! sizes, and a product by less than 9 u^2 times its own. An overflow leaves a high part that is not finite.
//!
//! Cost: some twenty operations on doubles, and no allocation.

use super::magnitude::Magnitude;
use super::real::{DOUBLE_BITS, Float, Real};

/// The precision of a pair, for which `bits` is ignored. Its unit is 16 u^2.
pub const DOUBLE_DOUBLE_BITS: u64 = 104;
/// Enough for the exact sum of any two doubles.
const WHOLE_RANGE_BITS: u64 = 2200;
/// 2^27 + 1, which splits a double into halves.
const SPLITTER: f64 = 134_217_729.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct DoubleDouble {
    high: f64,
    low: f64,
}

impl DoubleDouble {
    /// Exact.
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let taken = high - a;
        Self { high, low: (a - (high - taken)) + (b - taken) }
    }

    /// Exact, but for underflow.
    #[inline]
    fn product(a: f64, b: f64) -> Self {
        let halves = |x: f64| {
            let spread = x * SPLITTER;
            let high = spread - (spread - x);
            (high, x - high)
        };
        let (high, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
        Self { high, low: a_high * b_high - high + a_high * b_low + a_low * b_high + a_low * b_low }
    }
}

impl Real for DoubleDouble {
    const UNDERFLOW: f64 = f64::MIN_POSITIVE;

    #[inline]
    fn unit(_bits: u64) -> Magnitude {
        Magnitude::power_of_two(2 - DOUBLE_DOUBLE_BITS as i64)
    }

    fn from_float(x: &Float, _bits: u64) -> Self {
        let high = f64::from_float(x, DOUBLE_BITS);
        if !high.is_finite() {
            return Self { high, low: 0.0 };
        }
        Self::sum(high, f64::from_float(&x.plus(&(-high).to_float(), 4 * DOUBLE_BITS), DOUBLE_BITS))
    }

    fn to_float(&self) -> Float {
        self.high.to_float().plus(&self.low.to_float(), WHOLE_RANGE_BITS)
    }

    #[inline]
    fn size(&self) -> Magnitude {
        // Not finite if either part is not.
        Magnitude::of(self.high + self.low)
    }

    #[inline]
    fn negated(&self) -> Self {
        Self { high: -self.high, low: -self.low }
    }

    #[inline]
    fn plus(&self, other: &Self, _bits: u64) -> Self {
        let Self { high, low } = Self::sum(self.high, other.high);
        Self::sum(high, low + (self.low + other.low))
    }

    #[inline]
    fn times(&self, other: &Self, _bits: u64) -> Self {
        let Self { high, low } = Self::product(self.high, other.high);
        Self::sum(high, low + (self.high * other.low + self.low * other.high))
    }

    fn over(&self, other: &Self, bits: u64) -> Self {
        let high = self.high / other.high;
        let rest = self.plus(&other.times(&Self { high: -high, low: 0.0 }, bits), bits);
        Self::sum(high, rest.high / other.high)
    }
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::Abs;
    use malachite_nz::integer::Integer;
    use malachite_q::Rational;

    use super::*;
    use crate::testing;

    #[test]
    fn errors_are_within_the_unit() {
        let [unit, underflow] =
            [DoubleDouble::unit(0), Magnitude::of(DoubleDouble::UNDERFLOW)].map(|x| Float::from(x).to_rational());
        for (seed, mut random) in testing::seeds(1000) {
            let spread = [2, 60, 480][seed as usize % 3];
            let [x, y] = [0; 2].map(|_| {
                let mantissa = (Integer::from(random.word() as i64) << 64u32) + Integer::from(random.word());
                Float { mantissa, exponent: random.below(2 * spread) as i64 - spread as i64 - 128 }
            });
            let y = if seed % 5 == 0 { y.shifted(-40).plus(&x.negated(), 300) } else { y };
            let [a, b] = [&x, &y].map(|x| DoubleDouble::from_float(x, 0));
            let [p, q] = [a, b].map(|x| x.to_float().to_rational());
            let is_near = |x: DoubleDouble, exact: Rational, size: Rational| {
                (x.to_float().to_rational() - exact).abs() <= size.abs() * &unit + &underflow
            };
            assert!(is_near(a, x.to_rational(), x.to_rational()), "seed {seed}");
            assert!(is_near(a.plus(&b, 0), &p + &q, (&p).abs() + (&q).abs()), "seed {seed}");
            assert!(is_near(a.times(&b, 0), &p * &q, &p * &q), "seed {seed}");
            assert!(is_near(a.over(&b, 0), &p / &q, &p / &q * Rational::from(2)), "seed {seed}");
        }
    }
}
