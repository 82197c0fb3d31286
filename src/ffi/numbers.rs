//! Numbers as they cross the ABI: exponent arrays, and lists of big numbers as text.
//!
//! Cost: malachite converts base 16 in linear time, and base 10 by divide and conquer in O(M(n) log n).

use malachite_base::num::conversion::traits::{FromStringBase, ToStringBase};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use super::failure::Failure;
use crate::support::caps::require_room;
use crate::support::limits;
use crate::{Coefficient, Error, ErrorKind, Result};

/// 10 or 16.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Base(u8);

impl Base {
    pub fn new(base: i64) -> Result<Self, Failure> {
        match base {
            10 | 16 => Ok(Self(base as u8)),
            _ => Err(Failure::misuse(format!("`base` is {base}, and must be 10 or 16"))),
        }
    }

    pub fn write(self, number: &Integer) -> String {
        number.to_string_base(self.0)
    }

    pub fn write_fraction(self, number: &Rational) -> String {
        let (sign, numerator) = (if *number < 0 { "-" } else { "" }, number.numerator_ref().to_string_base(self.0));
        match number.denominator_ref() {
            one if *one == 1 => format!("{sign}{numerator}"),
            denominator => format!("{sign}{numerator}/{}", denominator.to_string_base(self.0)),
        }
    }

    fn read(self, text: &str) -> Result<Integer> {
        let text = text.trim();
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        limits::COEFFICIENT_BITS.admit((digits.len() as f64 * f64::from(self.0).log2()).floor())?;
        let is_valid = !digits.is_empty() && digits.chars().all(|c| c.is_digit(self.0.into()));
        match is_valid.then(|| Natural::from_string_base(self.0, digits)).flatten() {
            Some(magnitude) => Ok(Integer::from_sign_and_abs(!text.starts_with('-'), magnitude)),
            None => Err(Error::new(ErrorKind::Syntax, format!("`{text:.80}` is not an integer in base {}", self.0))),
        }
    }
}

/// Reads integers and fractions between commas. Maple breaks long lines with a backslash.
pub fn coefficients(text: &str, base: Base) -> Result<Vec<Coefficient>> {
    let bytes = (text.len() / 2 + size_of::<Coefficient>() * text.matches(',').count()) as f64;
    limits::EXPANSION_BYTES.admit(bytes)?;
    require_room(2.0 * (bytes + text.len() as f64), "copying the input")?;
    let text = text.replace("\\\r\n", "").replace("\\\n", "");
    if text.trim().is_empty() {
        return Ok(Vec::new());
    }
    let read = |item: &str| -> Result<Coefficient> {
        let (numerator, denominator) = item.split_once('/').unwrap_or((item, "1"));
        Ok(Coefficient { numerator: base.read(numerator)?, denominator: base.read(denominator)? })
    };
    (1..).zip(text.split(',')).map(|(i, item)| read(item).map_err(|error| error.at(format_args!("term {i}")))).collect()
}

pub fn exponents(given: &[i64]) -> Result<Vec<u32>> {
    let check = |exponent: i64| match exponent {
        ..0 => Err(Error::new(ErrorKind::Syntax, format!("the exponent {exponent} is negative"))),
        _ => limits::EXPONENT.admit(exponent as f64).map(|()| exponent as u32),
    };
    given.iter().enumerate().map(|(i, &e)| check(e).map_err(|error| error.at(format_args!("exponents[{i}]")))).collect()
}
