//! Conversions between the public API's integers (`num-bigint`) and the fast ones used inside (`malachite`).

use std::fmt;

use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use num_bigint::{BigInt, Sign};

use crate::support::floating_point;
use crate::support::wire::wire;

pub fn from_public(value: &BigInt) -> Integer {
    Integer::from_sign_and_abs(
        value.sign() != Sign::Minus,
        Natural::from_owned_limbs_asc(value.iter_u64_digits().collect()),
    )
}

pub fn to_public(value: &Integer) -> BigInt {
    let halves = value.unsigned_abs_ref().limbs().flat_map(|limb| [limb as u32, (limb >> 32) as u32]);
    BigInt::new(if *value < 0 { Sign::Minus } else { Sign::Plus }, halves.collect())
}

/// Reads an optional minus sign and decimal digits.
pub fn from_decimal(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

/// An exact fraction in lowest terms. `Display` writes `-3/2`, or `7` for an integer.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction(pub(crate) Rational);

wire!(Fraction { 0 });

impl Fraction {
    /// With the fraction's sign.
    pub fn numerator(&self) -> BigInt {
        to_public(&Integer::from_sign_and_abs_ref(self.0 >= 0, self.0.numerator_ref()))
    }

    /// Positive.
    pub fn denominator(&self) -> BigInt {
        to_public(&self.0.denominator_ref().into())
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        floating_point::in_default(|| f64::rounding_from(&self.0, RoundingMode::Nearest).0)
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        floating_point::in_default(|| self.0.fmt(f))
    }
}

/// The length and sign, and then the limbs. No integer's words begin with another's, so they can be joined and hashed.
pub fn words(c: &Integer) -> impl Iterator<Item = u64> {
    let size = c.unsigned_abs_ref();
    [size.limb_count() << 1 | u64::from(*c < 0)].into_iter().chain(size.limbs())
}
