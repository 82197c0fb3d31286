//! Real numbers at a chosen precision: doubles, and binary floats of any length.

use malachite_base::num::arithmetic::traits::PowerOf2;
use malachite_base::num::basic::traits::Zero;
use malachite_base::num::conversion::traits::IntegerMantissaAndExponent;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::magnitude::Magnitude;
use crate::support::wire::wire;

/// The precision of a double, for which `bits` is ignored.
pub const DOUBLE_BITS: u64 = 53;

/// A product's error is at most `unit(bits)` times its size, and a sum's that times the operands' sizes, plus `UNDERFLOW`.
pub trait Real: Clone + Default + Send + Sync {
    const UNDERFLOW: f64;

    fn unit(bits: u64) -> Magnitude;
    fn from_float(x: &Float, bits: u64) -> Self;
    /// Exact. Requires a finite number.
    fn to_float(&self) -> Float;
    fn size(&self) -> Magnitude;
    fn negated(&self) -> Self;
    fn plus(&self, other: &Self, bits: u64) -> Self;
    fn times(&self, other: &Self, bits: u64) -> Self;
    /// Requires a divisor that is not zero.
    fn over(&self, other: &Self, bits: u64) -> Self;
}

impl Real for f64 {
    const UNDERFLOW: f64 = f64::MIN_POSITIVE;

    #[inline]
    fn unit(_bits: u64) -> Magnitude {
        Magnitude::of(f64::EPSILON)
    }

    fn from_float(x: &Float, _bits: u64) -> Self {
        let (leading, exponent) = x.leading();
        // Two factors, since 2^exponent alone may be out of range where the result is not.
        let half = |e: i64| f64::from_bits(((e.clamp(-1000, 1000) + 1023) as u64) << 52);
        leading * half(exponent / 2) * half(exponent - exponent / 2)
    }

    fn to_float(&self) -> Float {
        if *self == 0.0 {
            return Float::default();
        }
        let (mantissa, exponent): (u64, i64) = self.abs().integer_mantissa_and_exponent();
        Float { mantissa: Integer::from_sign_and_abs(*self > 0.0, mantissa.into()), exponent }
    }

    #[inline]
    fn size(&self) -> Magnitude {
        Magnitude::of(*self)
    }

    #[inline]
    fn negated(&self) -> Self {
        -self
    }

    #[inline]
    fn plus(&self, other: &Self, _bits: u64) -> Self {
        self + other
    }

    #[inline]
    fn times(&self, other: &Self, _bits: u64) -> Self {
        self * other
    }

    #[inline]
    fn over(&self, other: &Self, _bits: u64) -> Self {
        self / other
    }
}

/// mantissa · 2^exponent.
#[derive(Clone, Debug, Default)]
pub struct Float {
    pub mantissa: Integer,
    pub exponent: i64,
}

wire!(Float { mantissa, exponent });

impl From<Integer> for Float {
    fn from(mantissa: Integer) -> Self {
        Self { mantissa, exponent: 0 }
    }
}

impl From<Magnitude> for Float {
    /// Requires a finite magnitude.
    fn from(magnitude: Magnitude) -> Self {
        let (mantissa, exponent) = magnitude.parts();
        mantissa.to_float().shifted(exponent)
    }
}

impl Float {
    /// Times 2^`exponent`.
    pub fn shifted(self, exponent: i64) -> Self {
        Self { exponent: self.exponent + exponent, ..self }
    }

    pub fn is_zero(&self) -> bool {
        self.mantissa == 0
    }

    /// The number times 2^`bits`, rounded down.
    pub fn fixed(&self, bits: i64) -> Integer {
        &self.mantissa << (self.exponent + bits)
    }

    /// Visits the digits in base 2^`bits` from place `low` up, counted from there. They have the number's sign. Requires
    /// at most 53 bits.
    pub fn for_each_digit(&self, bits: i64, low: i64, mut visit: impl FnMut(usize, f64)) {
        let (limbs, sign) =
            (self.mantissa.unsigned_abs_ref().as_limbs_asc(), if self.mantissa < 0 { -1.0 } else { 1.0 });
        let limb = |k: i64| usize::try_from(k).ok().and_then(|k| limbs.get(k)).map_or(0, |&limb| u128::from(limb));
        let end = if limbs.is_empty() { low } else { (self.top() - 1).div_euclid(bits) + 1 };
        for place in self.exponent.div_euclid(bits).max(low)..end {
            let start = place * bits - self.exponent;
            let window = (limb((start >> 6) + 1) << 64 | limb(start >> 6)) >> (start & 63);
            visit((place - low) as usize, sign * (window as u64 & ((1 << bits) - 1)) as f64);
        }
    }

    pub fn to_rational(&self) -> Rational {
        Rational::from(&self.mantissa) * Rational::power_of_2(self.exponent)
    }

    fn top(&self) -> i64 {
        self.exponent + self.mantissa.significant_bits() as i64
    }

    /// The two leading words as a double, with their exponent.
    fn leading(&self) -> (f64, i64) {
        let limbs = self.mantissa.unsigned_abs_ref().as_limbs_asc();
        let skipped = limbs.len().saturating_sub(2);
        let size = limbs[skipped..].iter().rev().fold(0, |high, &limb| high << 64 | u128::from(limb)) as f64;
        (if self.mantissa < 0 { -size } else { size }, self.exponent + 64 * skipped as i64)
    }

    fn rounded(mut self, bits: u64) -> Self {
        let excess = self.mantissa.significant_bits().saturating_sub(bits);
        self.mantissa >>= excess;
        self.shifted(excess as i64)
    }
}

impl Real for Float {
    const UNDERFLOW: f64 = 0.0;

    fn unit(bits: u64) -> Magnitude {
        Magnitude::power_of_two(2 - bits as i64)
    }

    fn from_float(x: &Float, bits: u64) -> Self {
        x.clone().rounded(bits)
    }

    fn to_float(&self) -> Float {
        self.clone()
    }

    fn size(&self) -> Magnitude {
        let (leading, exponent) = self.leading();
        Magnitude::of(leading) * Magnitude::power_of_two(exponent)
    }

    fn negated(&self) -> Self {
        Self { mantissa: -&self.mantissa, exponent: self.exponent }
    }

    fn plus(&self, other: &Self, bits: u64) -> Self {
        let (large, small) = if other.is_zero() || (!self.is_zero() && self.top() >= other.top()) {
            (self, other)
        } else {
            (other, self)
        };
        if small.is_zero() || large.top() - small.top() > bits as i64 + 1 {
            return large.clone();
        }
        let (fine, coarse) = if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        Self { mantissa: coarse.fixed(-fine.exponent) + &fine.mantissa, exponent: fine.exponent }.rounded(bits)
    }

    fn times(&self, other: &Self, bits: u64) -> Self {
        if self.is_zero() || other.is_zero() {
            return Integer::ZERO.into();
        }
        Self { mantissa: &self.mantissa * &other.mantissa, exponent: self.exponent + other.exponent }.rounded(bits)
    }

    fn over(&self, other: &Self, bits: u64) -> Self {
        let shift = (bits + 2 + other.mantissa.significant_bits()).saturating_sub(self.mantissa.significant_bits());
        Self {
            mantissa: (&self.mantissa << shift) / &other.mantissa,
            exponent: self.exponent - other.exponent - shift as i64,
        }
        .rounded(bits)
    }
}
