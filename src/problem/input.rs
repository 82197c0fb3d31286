//! Polynomials as a caller hands them over, before they are checked against a problem's variables.

use malachite_nz::integer::Integer;
use malachite_q::Rational;
use num_bigint::BigInt;

use super::expansion::{Expanded, Expansion};
use super::statement::Relation;
use super::text::names::{Meaning, Names};
use super::text::ratio::{Ratio, Ratios};
use crate::arith::integer::bigint::from_public;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;

/// An integer or a fraction, made with `From` or [`Coefficient::fraction`].
#[derive(Clone, Debug)]
pub struct Coefficient {
    pub(crate) numerator: Integer,
    pub(crate) denominator: Integer,
}

impl Coefficient {
    /// The fraction need not be in lowest terms. A zero denominator is reported when the problem is built.
    pub fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> Self {
        Self { numerator: from_public(&numerator.into()), denominator: from_public(&denominator.into()) }
    }
}

macro_rules! coefficient_from {
    ($($integer:ty),+) => {$(
        impl From<$integer> for Coefficient {
            fn from(value: $integer) -> Self {
                Self::fraction(value, 1)
            }
        }
    )+};
}

coefficient_from!(i32, i64, u32, u64, BigInt);

/// A polynomial or a quotient of two, as text or as terms. Strings convert with `From`. It is checked when the problem is built.
#[derive(Clone, Debug)]
pub struct Polynomial(pub(super) Source);

#[derive(Clone, Debug)]
pub(super) enum Source {
    Text(String),
    Terms(Vec<Coefficient>, Vec<u32>),
    Quotient(Box<[Polynomial; 2]>),
}

/// An inequality, or a chain such as `0 <= x < 1`. Strings convert with `From`. It is checked when the problem is built.
#[derive(Clone, Debug)]
pub struct Inequality(pub(super) Comparison);

#[derive(Clone, Debug)]
pub(super) enum Comparison {
    Text(String),
    WithZero(Polynomial, Relation),
}

impl Polynomial {
    /// `exponents` holds one exponent per variable, and then one per parameter, for each coefficient in turn. Repeated
    /// monomials add up.
    pub fn from_terms(
        coefficients: impl IntoIterator<Item: Into<Coefficient>>,
        exponents: impl Into<Vec<u32>>,
    ) -> Self {
        Self(Source::Terms(coefficients.into_iter().map(Into::into).collect(), exponents.into()))
    }

    /// The denominator's zeros are excluded from the problem, as they are by `/` in text.
    pub fn quotient(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Self {
        Self(Source::Quotient(Box::new([numerator.into(), denominator.into()])))
    }

    /// Fails for terms, whose exponents mean nothing without a list of variables.
    pub(super) fn list_texts<'a>(&'a self, texts: &mut Vec<&'a str>) -> Result<()> {
        match &self.0 {
            Source::Text(text) => texts.push(text),
            Source::Terms(..) => {
                let cause = "there must be at least one, since a polynomial is given by its terms";
                return Err(Error::new(ErrorKind::Variables, cause).at("variables"));
            }
            Source::Quotient(parts) => parts.iter().try_for_each(|part| part.list_texts(texts))?,
        }
        Ok(())
    }

    pub(super) fn expand(&self, names: &Names, ratios: &mut Ratios, is_equation: bool) -> Result<Ratio> {
        match &self.0 {
            Source::Text(text) => super::text::parse(text, names, ratios, is_equation),
            Source::Terms(coefficients, exponents) => {
                add_up(coefficients, exponents, &names.meanings, &mut ratios.expansion).map(Ratio::from)
            }
            Source::Quotient(parts) => {
                let numerator = parts[0].expand(names, ratios, false)?;
                let reciprocal = parts[1].expand(names, ratios, false).and_then(|f| ratios.reciprocal(&f, &[]));
                ratios.mul(&numerator, &reciprocal.map_err(|error| error.at("denominator"))?)
            }
        }
    }
}

impl Inequality {
    /// f >= 0.
    pub fn non_negative(f: impl Into<Polynomial>) -> Self {
        Self(Comparison::WithZero(f.into(), Relation::NonNegative))
    }

    /// f > 0.
    pub fn positive(f: impl Into<Polynomial>) -> Self {
        Self(Comparison::WithZero(f.into(), Relation::Positive))
    }

    /// f != 0.
    pub fn non_zero(f: impl Into<Polynomial>) -> Self {
        Self(Comparison::WithZero(f.into(), Relation::NonZero))
    }

    pub(super) fn list_texts<'a>(&'a self, texts: &mut Vec<&'a str>) -> Result<()> {
        match &self.0 {
            Comparison::Text(text) => texts.push(text),
            Comparison::WithZero(f, _) => f.list_texts(texts)?,
        }
        Ok(())
    }

    pub(super) fn expand(&self, names: &Names, ratios: &mut Ratios) -> Result<Vec<(Ratio, Relation)>> {
        match &self.0 {
            Comparison::Text(text) => super::text::parse_inequality(text, names, ratios),
            Comparison::WithZero(f, relation) => Ok(vec![(f.expand(names, ratios, false)?, *relation)]),
        }
    }
}

fn add_up(
    coefficients: &[Coefficient],
    exponents: &[u32],
    meanings: &[Meaning],
    expansion: &mut Expansion,
) -> Result<Expanded> {
    let (terms, given, variables) = (coefficients.len(), exponents.len(), meanings.len());
    if given != terms * variables {
        let cause =
            format!("{terms} coefficients in {variables} variables need {} exponents, not {given}", terms * variables);
        return Err(Error::new(ErrorKind::Shape, cause));
    }
    let mut sum = Expanded::new();
    for (term, (c, exponents)) in (1..).zip(coefficients.iter().zip(exponents.chunks(variables))) {
        let mut add = || {
            if c.denominator == 0 {
                return Err(Error::new(ErrorKind::Denominator, "the denominator is zero"));
            }
            exponents.iter().try_for_each(|&e| limits::EXPONENT.admit(e.into()))?;
            let limbs = c.numerator.unsigned_abs_ref().limb_count() + c.denominator.unsigned_abs_ref().limb_count();
            expansion.admit(1.0, 64.0 * limbs as f64)?;
            let (mut c, mut kept) = (Rational::from_integers_ref(&c.numerator, &c.denominator), Vec::new());
            for (meaning, &exponent) in meanings.iter().zip(exponents) {
                match meaning {
                    Meaning::Unknown(_) => kept.push(exponent),
                    Meaning::Number(_) if exponent == 0 => {}
                    Meaning::Number(value) => {
                        let power = expansion.pow(&expansion.constant(value.clone()), &exponent.into())?;
                        let product = expansion.mul(&expansion.constant(c), &power)?;
                        c = product.into_values().next().unwrap_or_default();
                    }
                }
            }
            expansion.add_term(&mut sum, kept, c)
        };
        add().map_err(|error| error.at(format_args!("term {term}")))?;
    }
    Ok(sum)
}

impl From<String> for Polynomial {
    fn from(text: String) -> Self {
        Self(Source::Text(text))
    }
}

impl From<&str> for Polynomial {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<String> for Inequality {
    fn from(text: String) -> Self {
        Self(Comparison::Text(text))
    }
}

impl From<&str> for Inequality {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}
