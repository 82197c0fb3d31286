//! Non-negative numbers with a double's precision and an unlimited exponent, for error bounds.
//!
//! Operations round to nearest. A bound stays a bound once [`Magnitude::inflated`] has covered those roundings.

use std::ops::{Add, Div, Mul};

use crate::support::wire::wire;

/// The exponent counts in steps of this many bits, so that numbers of ordinary size share it.
const STEP: i64 = 256;
const UP: f64 = f64::from_bits((1023 + STEP as u64) << 52);
const DOWN: f64 = 1.0 / UP;

/// mantissa · 2^(STEP · steps), with a mantissa in [2^-STEP, 2^STEP], zero, or not finite.
#[derive(Clone, Copy, Debug, Default)]
pub struct Magnitude {
    mantissa: f64,
    steps: i64,
}

wire!(Magnitude { mantissa, steps });

impl Magnitude {
    pub const ZERO: Self = Self { mantissa: 0.0, steps: 0 };
    pub const ONE: Self = Self { mantissa: 1.0, steps: 0 };

    #[inline]
    fn normalized(mut mantissa: f64, mut steps: i64) -> Self {
        while mantissa > UP && mantissa.is_finite() {
            (mantissa, steps) = (mantissa * DOWN, steps + 1);
        }
        while mantissa < DOWN && mantissa > 0.0 {
            (mantissa, steps) = (mantissa * UP, steps - 1);
        }
        Self { mantissa, steps }
    }

    #[inline]
    pub fn of(x: f64) -> Self {
        Self::normalized(x.abs(), 0)
    }

    #[inline]
    pub fn power_of_two(exponent: i64) -> Self {
        Self { mantissa: f64::from_bits(((1023 + exponent % STEP) as u64) << 52), steps: exponent / STEP }
    }

    pub fn log2(self) -> f64 {
        self.mantissa.log2() + (STEP * self.steps) as f64
    }

    /// The mantissa, and the power of two that goes with it.
    pub fn parts(self) -> (f64, i64) {
        (self.mantissa, STEP * self.steps)
    }

    /// Enough to make up for a million roundings.
    #[inline]
    pub fn inflated(self) -> Self {
        self * (1.0 + 1e-9)
    }

    #[inline]
    pub fn hypot(self, other: Self) -> Self {
        let (a, b, steps) = self.aligned(other);
        Self::normalized((a * a + b * b).sqrt(), steps)
    }

    /// self - other, or zero if that is not positive.
    pub fn saturating_sub(self, other: Self) -> Self {
        let (a, b, steps) = self.aligned(other);
        Self::normalized(if a > b { a - b } else { 0.0 }, steps)
    }

    /// False if either is not a number.
    #[inline]
    pub fn is_below(self, other: Self) -> bool {
        let (a, b, _) = self.aligned(other);
        a < b
    }

    /// Not a number if `other` is not.
    pub fn max(self, other: Self) -> Self {
        if other.is_below(self) || self.mantissa.is_nan() { self } else { other }
    }

    pub fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// Both mantissas for one exponent. One that is negligible beside the other may underflow.
    #[inline]
    fn aligned(self, other: Self) -> (f64, f64, i64) {
        if self.steps == other.steps || other.mantissa == 0.0 {
            return (self.mantissa, other.mantissa, self.steps);
        }
        if self.mantissa == 0.0 {
            return (0.0, other.mantissa, other.steps);
        }
        let steps = self.steps.max(other.steps);
        let lowered = |x: Self| (0..(steps - x.steps).min(6)).fold(x.mantissa, |mantissa, _| mantissa * DOWN);
        (lowered(self), lowered(other), steps)
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (a, b, steps) = self.aligned(other);
        Self::normalized(a + b, steps)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::normalized(self.mantissa * other.mantissa, self.steps + other.steps)
    }
}

impl Div for Magnitude {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        Self::normalized(self.mantissa / other.mantissa, self.steps - other.steps)
    }
}

impl Mul<f64> for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::normalized(self.mantissa * factor, self.steps)
    }
}
