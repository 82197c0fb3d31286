//! Quotients of polynomials, with their denominators in factors.
//!
//! Each polynomial that a problem divides by is split as far as its text shows, and the factors are kept in one list.
//! Their zeros are excluded from the problem, even where they cancel. Common denominators then need no gcd.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::Reciprocal;
use malachite_base::num::basic::traits::One;
use malachite_q::Rational;

use crate::problem::algebra::Poly;
use crate::problem::expansion::{Expanded, Expansion, as_constant};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;

/// A polynomial times powers of the divisors.
#[derive(Clone, Debug, Default)]
pub struct Ratio {
    pub cofactor: Expanded,
    /// By the divisor's place in the list.
    powers: BTreeMap<usize, i64>,
}

/// Arithmetic on one problem's ratios.
#[derive(Debug)]
pub struct Ratios {
    pub expansion: Expansion,
    /// Distinct and not constant, with coprime integer coefficients.
    pub divisors: Vec<Poly>,
}

impl From<Expanded> for Ratio {
    fn from(cofactor: Expanded) -> Self {
        Self { cofactor, powers: BTreeMap::new() }
    }
}

impl Ratio {
    pub fn as_constant(&self) -> Option<Rational> {
        as_constant(&self.cofactor).filter(|_| self.powers.values().all(|&power| power == 0))
    }

    fn raise(&mut self, divisor: usize, by: i64) -> Result<()> {
        let power = self.powers.entry(divisor).or_default();
        *power += by;
        limits::EXPONENT.admit(power.abs() as f64)
    }
}

/// Each divisor's power in the least common denominator, as a negative number.
fn common_powers<'a>(ratios: impl IntoIterator<Item = &'a Ratio>) -> BTreeMap<usize, i64> {
    let mut common = BTreeMap::new();
    for (&divisor, &power) in ratios.into_iter().flat_map(|f| &f.powers).filter(|(_, power)| **power < 0) {
        common.entry(divisor).and_modify(|least: &mut i64| *least = power.min(*least)).or_insert(power);
    }
    common
}

impl Ratios {
    pub fn new(variables: usize) -> Self {
        Self { expansion: Expansion::new(variables), divisors: Vec::new() }
    }

    /// The cofactor that `f` has beside these powers, which are at most its own.
    fn beside(&mut self, mut f: Ratio, powers: &BTreeMap<usize, i64>) -> Result<Expanded> {
        powers.iter().try_for_each(|(&divisor, &power)| f.raise(divisor, -power))?;
        f.powers.into_iter().filter(|(_, power)| *power > 0).try_fold(f.cofactor, |product, (divisor, power)| {
            let factor = self.expansion.pow(&self.divisors[divisor].terms.iter().cloned().collect(), &power.into())?;
            self.expansion.mul(&product, &factor)
        })
    }

    pub fn add(&mut self, f: Ratio, g: Ratio) -> Result<Ratio> {
        let powers = common_powers([&f, &g]);
        let (f, g) = (self.beside(f, &powers)?, self.beside(g, &powers)?);
        Ok(Ratio { cofactor: self.expansion.add(f, g)?, powers })
    }

    pub fn negate(&mut self, f: Ratio) -> Result<Ratio> {
        Ok(Ratio { cofactor: self.expansion.negate(f.cofactor)?, ..f })
    }

    pub fn subtract(&mut self, f: Ratio, g: Ratio) -> Result<Ratio> {
        let negated = self.negate(g)?;
        self.add(f, negated)
    }

    pub fn mul(&mut self, f: &Ratio, g: &Ratio) -> Result<Ratio> {
        let mut product = Ratio { cofactor: self.expansion.mul(&f.cofactor, &g.cofactor)?, powers: f.powers.clone() };
        g.powers.iter().try_for_each(|(&divisor, &power)| product.raise(divisor, power))?;
        Ok(product)
    }

    /// Requires a whole exponent.
    pub fn pow(&mut self, f: &Ratio, exponent: &Rational) -> Result<Ratio> {
        if *exponent < 0 {
            let reciprocal = self.reciprocal(f, &[])?;
            return self.pow(&reciprocal, &-exponent);
        }
        let mut power = Ratio::from(self.expansion.pow(&f.cofactor, exponent)?);
        let times = i64::try_from(exponent).expect("the exponent is within its limit");
        f.powers.iter().try_for_each(|(&divisor, &own)| power.raise(divisor, own * times))?;
        Ok(power)
    }

    /// `hints` may be factors of `f`.
    pub fn reciprocal(&mut self, f: &Ratio, hints: &[Expanded]) -> Result<Ratio> {
        if f.cofactor.is_empty() {
            return Err(Error::new(ErrorKind::Denominator, "division by zero"));
        }
        if let Some(constant) = f.as_constant() {
            return Ok(self.expansion.constant(constant.reciprocal()).into());
        }
        let mut reciprocal = Ratio::default();
        f.powers.iter().try_for_each(|(&divisor, &power)| reciprocal.raise(divisor, -power))?;
        let as_poly = |f: &Expanded| f.clone().into_iter().collect::<Poly>();
        let (monomial, mut rest) = as_poly(&f.cofactor).split_monomial();
        for (variable, &power) in monomial.iter().enumerate().filter(|(_, power)| **power > 0) {
            reciprocal.raise(self.place(Poly::variable(monomial.len(), variable))?, -i64::from(power))?;
        }
        let known = if rest.degree() > 0 { self.divisors.clone() } else { Vec::new() };

        for factor in known.into_iter().chain(hints.iter().map(|hint| as_poly(hint).primitive())) {
            while (1..=rest.degree()).contains(&factor.degree())
                && self.expansion.can_spend(rest.terms.len() * factor.terms.len())
                && let Some(quotient) = rest.over(&factor)
            {
                reciprocal.raise(self.place(factor.clone())?, -1)?;
                rest = quotient;
            }
        }
        let last = rest.primitive();
        let content = &rest.terms[0].1 / &last.terms[0].1;
        if last.degree() > 0 {
            reciprocal.raise(self.place(last)?, -1)?;
        }
        reciprocal.cofactor = self.expansion.constant(content.reciprocal());
        Ok(reciprocal)
    }

    fn place(&mut self, divisor: Poly) -> Result<usize> {
        self.expansion.spend(self.divisors.len() as f64 / 8.0)?;
        Ok(self.divisors.iter().position(|known| *known == divisor).unwrap_or_else(|| {
            self.divisors.push(divisor);
            self.divisors.len() - 1
        }))
    }

    /// The ratios times their least common denominator.
    pub fn cleared(&mut self, ratios: Vec<Ratio>) -> Result<Vec<Poly>> {
        let powers = common_powers(&ratios);
        let clear = |f: Ratio| {
            let terms = self.beside(f, &powers)?;
            self.expansion.keep(terms.values()).map(|()| terms.into_iter().collect())
        };
        ratios.into_iter().map(clear).collect()
    }

    pub fn numerator(&mut self, f: Ratio) -> Result<Poly> {
        Ok(self.cleared(vec![f])?.remove(0))
    }

    pub fn numerator_and_denominator(&mut self, f: Ratio) -> Result<[Poly; 2]> {
        let both = self.cleared(vec![f, self.expansion.constant(Rational::ONE).into()])?;
        Ok(both.try_into().expect("there are two"))
    }

    /// A polynomial with the sign of `f` wherever no divisor is zero.
    pub fn with_sign_of(&mut self, mut f: Ratio) -> Result<Poly> {
        f.powers.values_mut().for_each(|power| *power = power.rem_euclid(2));
        self.numerator(f)
    }
}
