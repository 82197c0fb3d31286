//! A number in a disc, written for a person with no digit that the disc does not support.

use std::f64::consts::LOG10_2;

use malachite_base::num::arithmetic::traits::{Abs, Pow};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::rounding_modes::RoundingMode;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::enclosure::{Disc, holding, is_zero, may_be_zero};
use crate::arith::float::ball::Ball;
use crate::arith::float::real::Real;
use crate::arith::integer::bigint::Fraction;

/// With this many bits beyond the precision, an error is at most 0.501 units of the last digit.
pub const GUARD_BITS: u32 = 10;

/// Above the error of a decimal logarithm in doubles.
const LOG_ROUNDING: f64 = 1e-3;

/// The significant digits that `bits` bits give.
pub fn count(bits: u32) -> usize {
    ((f64::from(bits) * LOG10_2) as usize).max(1)
}

/// A number between these ends, with the digits that they support, up to those of `bits` bits.
pub fn of_interval([Fraction(low), Fraction(high)]: &[Fraction; 2], bits: u32) -> String {
    let [middle, half] = [low + high, high - low].map(|twice| holding(&(twice >> 1u32), u64::from(bits) + 64));
    let disc = Ball::new(middle.center().clone(), middle.radius() + half.upper());
    match disc.lower().log2() - disc.radius().log2() - 2.0 {
        _ if *low == 0 && *high == 0 => "0".into(),
        known @ 1.0.. => decimal(&disc, count((known as u32).min(bits))),
        _ => decimal(&Ball::new(Default::default(), disc.upper()), 1),
    }
}

/// The real number in the disc to so many significant `digits`, without trailing zeros. It is `0` only if the disc is
/// that point, and a bound on the size such as `<1e-60` if the disc holds 0. Otherwise the disc must be sharp.
pub fn decimal(x: &Disc, digits: usize) -> String {
    if is_zero(x) {
        return "0".into();
    }
    if may_be_zero(x) {
        return format!("<1e{}", (x.upper().log2() * LOG10_2 + LOG_ROUNDING).ceil());
    }
    let center = x.center().re.to_rational();
    let scaled = |exponent: i64| (&center).abs() * Rational::from(10).pow(digits as i64 - 1 - exponent);
    // The exponent starts too low if anything, and rises until the digits are few enough.
    let mut exponent = (x.center().re.size().log2() * LOG10_2 - LOG_ROUNDING).floor() as i64;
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
