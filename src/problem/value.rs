//! The value of a parameter, as a caller hands it over.

use malachite_base::num::arithmetic::traits::Pow;
use malachite_nz::natural::Natural;
use malachite_q::Rational;
use num_bigint::BigInt;

use super::input::Coefficient;
use super::text::characters::normalize;
use super::text::names::shortened;
use crate::arith::integer::bigint::Fraction;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::{floating_point, limits};

/// The value of a parameter, made with `From`: an integer, a fraction, a double, or text such as `-3`, `1/2` or `2.5e-3`.
/// It is checked when it is used.
///
/// All are exact. So the text `0.1` is one tenth, and the double `0.1` is 3602879701896397 / 2^55.
#[derive(Clone, Debug)]
pub struct Value(Source);

#[derive(Clone, Debug)]
enum Source {
    Double(f64),
    Coefficient(Coefficient),
    Fraction(Fraction),
    Text(String),
}

impl Value {
    /// The number that it stands for.
    ///
    /// # Errors
    /// Text that is not a number, a double that is not finite, or a zero denominator.
    pub fn to_fraction(&self) -> Result<Fraction> {
        floating_point::in_default(|| self.number().map(Fraction))
    }

    /// Errors name the `parameter`.
    pub(crate) fn exact(&self, parameter: &str) -> Result<Rational> {
        self.number().map_err(|error| error.at(format_args!("the value of `{}`", shortened(parameter))))
    }

    fn number(&self) -> Result<Rational> {
        match &self.0 {
            Source::Double(x) => Rational::try_from(*x).map_err(|_| not_a_number(&x.to_string())),
            Source::Coefficient(c) => quotient((&c.numerator).into(), (&c.denominator).into()),
            Source::Fraction(x) => Ok(x.0.clone()),
            Source::Text(text) => read(text),
        }
    }
}

fn not_a_number(text: &str) -> Error {
    let cause = match text.trim() {
        "" => "it is empty".into(),
        text => format!("`{}` is not a number such as -3, 1/2 or 2.5e-3", shortened(text)),
    };
    Error::new(ErrorKind::Syntax, cause)
}

fn quotient(numerator: Rational, denominator: Rational) -> Result<Rational> {
    if denominator == 0 {
        return Err(Error::new(ErrorKind::Denominator, "the denominator is zero"));
    }
    Ok(numerator / denominator)
}

/// No other expression is taken, so that a date or a range is never read as a number.
fn read(text: &str) -> Result<Rational> {
    let plain: String = normalize(text).iter().map(|c| c.value).collect();
    let part = |part: &str| decimal(part.trim())?.ok_or_else(|| not_a_number(text));
    match plain.split_once('/') {
        Some((numerator, denominator)) => quotient(part(numerator)?, part(denominator)?),
        None => part(&plain),
    }
}

fn decimal(text: &str) -> Result<Option<Rational>> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let Some(exponent) = exponent.parse::<i64>().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
    else {
        return Ok(None);
    };
    limits::COEFFICIENT_BITS.admit((digits.len() as f64 + (exponent as f64).abs()) * 10f64.log2())?;
    let Ok(digits) = digits.parse::<Natural>() else { return Ok(None) };
    let size = Rational::from(digits) * Rational::from(10).pow(exponent - fraction.len() as i64);
    Ok(Some(if text.starts_with('-') { -size } else { size }))
}

macro_rules! value_from {
    ($variant:ident: $($given:ty),+) => {$(
        impl From<$given> for Value {
            fn from(value: $given) -> Self {
                Self(Source::$variant(value.into()))
            }
        }
    )+};
}

value_from!(Double: f64);
value_from!(Fraction: Fraction);
value_from!(Coefficient: i32, i64, u32, u64, BigInt, Coefficient);
value_from!(Text: String, &str);

impl<T: Clone + Into<Value>> From<&T> for Value {
    fn from(value: &T) -> Self {
        value.clone().into()
    }
}
