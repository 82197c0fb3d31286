//! A number in a disc, written for a person with no digit that the disc does not support.

use std::f64::consts::LOG10_2;

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::enclosure::{Disc, is_zero, may_be_zero};
use crate::arith::float::real::Real;

/// With this many bits beyond the precision, an error is at most 0.501 units of the last digit.
pub const GUARD_BITS: u32 = 10;

/// The significant digits that `bits` bits give.
pub fn count(bits: u32) -> usize {
    ((f64::from(bits) * LOG10_2) as usize).max(1)
}

/// The real number in the disc to so many significant `digits`, without trailing zeros. It is `0` only if the disc is
/// that point, and a bound on the size such as `<1e-60` if the disc holds 0. Otherwise the disc must be sharp.
pub fn decimal(x: &Disc, digits: usize) -> String {
    if is_zero(x) {
        return "0".into();
    }
    if may_be_zero(x) {
        return format!("<1e{}", (x.upper().log2() * LOG10_2 + 1e-3).ceil());
    }
    let center = x.center().re.to_rational();
    let scaled = |exponent: i64| (&center).abs() * Rational::from(10).pow(digits as i64 - 1 - exponent);
    // The exponent starts too low if anything, and rises until the digits are few enough.
    let mut exponent = (x.center().re.size().log2() * LOG10_2 - 1e-3).floor() as i64;
    let text = loop {
        match Natural::rounding_from(scaled(exponent), RoundingMode::Nearest).0.to_string() {
            text if text.len() <= digits => break text,
            _ => exponent += 1,
        }
    };
    let with_point = |(whole, fraction): (&str, &str)| match fraction.trim_end_matches('0') {
        "" => whole.to_owned(),
        fraction => format!("{whole}.{fraction}"),
    };
    let size = match exponent {
        -4..0 => with_point(("0", &("0".repeat((-exponent - 1) as usize) + &text))),
        0..21 if (exponent as usize) < digits => with_point(text.split_at(exponent as usize + 1)),
        _ => format!("{}e{exponent}", with_point(text.split_at(1))),
    };
    if center < 0 { format!("-{size}") } else { size }
}
