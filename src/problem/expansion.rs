//! Sums, products and powers of polynomials over Q, within one budget for a whole problem.
//!
//! Each product and power is priced before it is made, so a short text cannot take unbounded time or memory.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use malachite_base::num::arithmetic::traits::Pow;
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::conversion::traits::RoundingFrom;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_base::rounding_modes::RoundingMode;
use malachite_q::Rational;

use super::algebra::Poly;
use super::sparse::Exponents;
use crate::support::caps::require_room;
use crate::support::error::Result;
use crate::support::limits;

/// Terms with non-zero coefficients.
pub type Expanded = BTreeMap<Exponents, Rational>;

/// What a term takes besides its exponents and digits.
const TERM_BYTES: f64 = 128.0;
const TASK: &str = "expanding the polynomials";

#[derive(Debug)]
pub struct Expansion {
    variables: usize,
    steps: f64,
    bytes: f64,
}

/// The value of `f` if it is a constant.
pub fn as_constant(f: &Expanded) -> Option<Rational> {
    match f.last_key_value() {
        None => Some(Rational::ZERO),
        Some((exponents, c)) => exponents.iter().all(|&e| e == 0).then(|| c.clone()),
    }
}

fn term(exponents: Exponents, c: Rational) -> Expanded {
    // Quicker than `from`, which sorts.
    let mut f = Expanded::new();
    f.insert(exponents, c);
    f
}

fn only_term(f: &Expanded) -> Option<(&Exponents, &Rational)> {
    f.first_key_value().filter(|_| f.len() == 1)
}

/// About log2 of the numerator times the denominator.
fn size(c: &Rational) -> f64 {
    let bits = |n: &malachite_nz::natural::Natural| if *n <= 1 { 0 } else { n.significant_bits() };
    (bits(c.numerator_ref()) + bits(c.denominator_ref())) as f64
}

fn bits(f: &Expanded) -> f64 {
    f.values().map(size).fold(0.0, f64::max)
}

/// The steps that an operation on numbers of this size counts as, beyond the first. Fractions also need gcds.
fn weight(bits: f64, fractional: bool) -> f64 {
    let words = (bits / 64.0).floor();
    if fractional { 2.0 + words * (words + 2.0).log2() } else { words * (words + 2.0).log2() / 24.0 }
}

pub fn is_fractional(c: &Rational) -> bool {
    *c.denominator_ref() != 1
}

impl Expansion {
    pub fn new(variables: usize) -> Self {
        Self { variables, steps: 0.0, bytes: 0.0 }
    }

    pub fn constant(&self, value: Rational) -> Expanded {
        if value == 0 { Expanded::new() } else { term(vec![0; self.variables], value) }
    }

    pub fn variable(&self, variable: usize) -> Expanded {
        term((0..self.variables).map(|j| u32::from(j == variable)).collect(), Rational::ONE)
    }

    pub fn spend(&mut self, steps: f64) -> Result<()> {
        self.steps += steps;
        limits::EXPANSION_STEPS.admit_at_least(self.steps)
    }

    /// Spends the steps on optional work, if that leaves half of the budget.
    pub fn can_spend(&mut self, steps: usize) -> bool {
        self.steps + (steps as f64) < 0.5 * limits::EXPANSION_STEPS.most as f64 && self.spend(steps as f64).is_ok()
    }

    fn term_bytes(&self, bits: f64) -> f64 {
        TERM_BYTES + 4.0 * self.variables as f64 + bits / 8.0
    }

    /// Fails unless there is room for so many terms of this size.
    pub fn admit(&self, terms: f64, bits: f64) -> Result<()> {
        limits::COEFFICIENT_BITS.admit(bits)?;
        limits::EXPANSION_BYTES.admit(self.bytes + terms * self.term_bytes(bits))?;
        require_room(2.0 * terms * self.term_bytes(bits), TASK)
    }

    /// Counts a finished polynomial against the budget.
    pub fn keep<'a>(&mut self, coefficients: impl Iterator<Item = &'a Rational>) -> Result<()> {
        let earlier = self.bytes;
        self.bytes += coefficients.map(|c| self.term_bytes(size(c))).sum::<f64>();
        limits::EXPANSION_BYTES.admit(self.bytes)?;
        // At each further megabyte, there must be room for the copies that a problem is made of.
        if (self.bytes / 1e6).floor() > earlier / 1e6 { require_room(3.0 * self.bytes, TASK) } else { Ok(()) }
    }

    /// Takes back what was kept for a while.
    pub fn release<'a>(&mut self, coefficients: impl Iterator<Item = &'a Rational>) {
        self.bytes -= coefficients.map(|c| self.term_bytes(size(c))).sum::<f64>();
    }

    pub fn add_term(&mut self, sum: &mut Expanded, exponents: Exponents, c: Rational) -> Result<()> {
        match sum.entry(exponents) {
            Entry::Vacant(place) if c != 0 => drop(place.insert(c)),
            Entry::Vacant(_) => {}
            Entry::Occupied(mut place) => {
                let bits = size(place.get()) + size(&c);
                self.spend(if is_fractional(place.get()) || is_fractional(&c) {
                    weight(bits, true) / 8.0
                } else {
                    bits / 8192.0
                })?;
                *place.get_mut() += c;
                if *place.get() == 0 {
                    place.remove();
                }
            }
        }
        self.admit(sum.len() as f64, 0.0)
    }

    pub fn add(&mut self, f: Expanded, g: Expanded) -> Result<Expanded> {
        let (mut long, short) = if f.len() >= g.len() { (f, g) } else { (g, f) };
        short.into_iter().try_for_each(|(exponents, c)| self.add_term(&mut long, exponents, c))?;
        Ok(long)
    }

    pub fn negate(&mut self, mut f: Expanded) -> Result<Expanded> {
        self.spend(f.len().saturating_sub(1) as f64 / 16.0)?;
        f.values_mut().for_each(|c| *c = -std::mem::take(c));
        Ok(f)
    }

    fn degrees(&self, f: &Expanded) -> Vec<f64> {
        (0..self.variables).map(|j| f.keys().map(|exponents| exponents[j]).max().unwrap_or(0).into()).collect()
    }

    /// A bound on the terms of a polynomial with these degrees. Fails if one is past the limit.
    fn room(degrees: impl Iterator<Item = f64>) -> Result<f64> {
        degrees.into_iter().try_fold(1.0, |room, degree| limits::EXPONENT.admit(degree).map(|()| room * (degree + 1.0)))
    }

    pub fn mul(&mut self, f: &Expanded, g: &Expanded) -> Result<Expanded> {
        // One term times another is paid for by the length of its text, unless the numbers are long.
        if let (Some((a, x)), Some((b, y))) = (only_term(f), only_term(g))
            && size(x) + size(y) < 1024.0
        {
            let exponents: Exponents = a.iter().zip(b).map(|(a, b)| a + b).collect();
            limits::EXPONENT.admit(exponents.iter().copied().fold(0, u32::max).into())?;
            return Ok(term(exponents, x * y));
        }
        let (pairs, bits) = (f.len() as f64 * g.len() as f64, bits(f) + bits(g));
        let room = Self::room(self.degrees(f).into_iter().zip(self.degrees(g)).map(|(a, b)| a + b))?;
        self.admit(pairs.min(room), bits)?;
        let fractional = f.values().chain(g.values()).any(is_fractional);
        let small = 2.0 + self.variables as f64 / 8.0;
        self.spend(pairs * (small + weight(bits, fractional)))?;
        let mut product = Expanded::new();
        for (a, x) in f {
            for (b, y) in g {
                self.add_term(&mut product, a.iter().zip(b).map(|(a, b)| a + b).collect(), x * y)?;
            }
        }
        Ok(product)
    }

    /// The same for polynomials as lists.
    pub fn times(&mut self, f: &Poly, g: &Poly) -> Result<Poly> {
        let [f, g] = [f, g].map(|h| h.terms.iter().cloned().collect());
        Ok(self.mul(&f, &g)?.into_iter().collect())
    }

    /// Requires a whole exponent that is not negative.
    pub fn pow(&mut self, f: &Expanded, exponent: &Rational) -> Result<Expanded> {
        let k = f64::rounding_from(exponent, RoundingMode::Up).0;
        limits::EXPONENT.admit(k)?;
        let bits = k * (bits(f) + (f.len().max(1) as f64).log2());
        if let Some((exponents, c)) = only_term(f) {
            limits::EXPONENT.admit(k * f64::from(exponents.iter().copied().fold(0, u32::max)))?;
            self.admit(1.0, bits)?;
            self.spend(weight(bits, false))?;
            return Ok(term(exponents.iter().map(|e| e * k as u32).collect(), c.pow(k as u64)));
        }
        let room = Self::room(self.degrees(f).into_iter().map(|degree| degree * k))?;
        let choices = (1..f.len()).fold(1.0, |choices, i| choices * (k + i as f64) / i as f64);
        self.admit(choices.min(room), bits)?;
        let repeats = if f.is_empty() { k.min(1.0) } else { k };
        (0..repeats as u64).try_fold(self.constant(Rational::ONE), |power, _| self.mul(&power, f))
    }
}
