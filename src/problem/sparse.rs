//! Polynomials in several variables, as lists of terms.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::{DivExact, Gcd, Lcm};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use crate::support::wire::wire;

/// One exponent per variable.
pub type Exponents = Vec<u32>;

/// Terms with distinct exponents and, wherever zero can be told, non-zero coefficients.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sparse<C> {
    pub terms: Vec<(Exponents, C)>,
}

wire!(Sparse<C> { terms });

impl<C> Default for Sparse<C> {
    fn default() -> Self {
        Self { terms: Vec::new() }
    }
}

impl<C> FromIterator<(Exponents, C)> for Sparse<C> {
    fn from_iter<I: IntoIterator<Item = (Exponents, C)>>(terms: I) -> Self {
        Self { terms: terms.into_iter().collect() }
    }
}

pub fn total_degree(exponents: &[u32]) -> u64 {
    exponents.iter().copied().map(u64::from).sum()
}

pub fn weighted_degree(weights: &[u32], exponents: &[u32]) -> u64 {
    weights.iter().zip(exponents).map(|(&w, &e)| u64::from(w) * u64::from(e)).sum()
}

/// Integer coefficients, over the least positive denominator.
pub fn common_denominator(f: &Sparse<Rational>) -> (Sparse<Integer>, Integer) {
    let denominator = f.coefficients().fold(Natural::ONE, |common, c| common.lcm(c.denominator_ref()));
    let scaled = |c: &Rational| {
        Integer::from_sign_and_abs(*c >= 0, c.numerator_ref() * (&denominator).div_exact(c.denominator_ref()))
    };
    (f.map(scaled), denominator.into())
}

/// The polynomial over the greatest common divisor of its coefficients.
pub fn cancel_content(f: Sparse<Integer>) -> Sparse<Integer> {
    let content = Integer::from(f.coefficients().fold(Natural::ZERO, |common, c| common.gcd(c.unsigned_abs_ref())));
    f.terms.into_iter().map(|(exponents, c)| (exponents, c.div_exact(&content))).collect()
}

/// The multiple with coprime coefficients, whose last one is positive.
pub fn normalized_integers(f: Sparse<Integer>) -> Sparse<Integer> {
    let mut f = cancel_content(f);
    if f.terms.last().is_some_and(|(_, c)| *c < 0) {
        f.terms.iter_mut().for_each(|(_, c)| *c = -std::mem::take(c));
    }
    f
}

/// The same for a polynomial over Q.
pub fn normalized(f: &Sparse<Rational>) -> Sparse<Integer> {
    normalized_integers(common_denominator(f).0)
}

impl<C> Sparse<C> {
    /// Adds up the terms that have equal exponents.
    pub fn collect_with(terms: impl IntoIterator<Item = (Exponents, C)>, add: impl Fn(&mut C, C)) -> Self {
        let mut sums: BTreeMap<Exponents, C> = BTreeMap::new();
        for (exponents, coefficient) in terms {
            match sums.get_mut(&exponents) {
                Some(sum) => add(sum, coefficient),
                None => drop(sums.insert(exponents, coefficient)),
            }
        }
        sums.into_iter().collect()
    }

    pub fn exponents(&self) -> impl Iterator<Item = &Exponents> + Clone {
        self.terms.iter().map(|(exponents, _)| exponents)
    }

    pub fn coefficients(&self) -> impl Iterator<Item = &C> + Clone {
        self.terms.iter().map(|(_, coefficient)| coefficient)
    }

    pub fn degree(&self) -> u64 {
        self.exponents().map(|exponents| total_degree(exponents)).max().unwrap_or(0)
    }

    /// Maps the coefficients, and drops the terms that map to `None`.
    pub fn filter_map<D>(&self, mut map: impl FnMut(&C) -> Option<D>) -> Sparse<D> {
        self.terms.iter().filter_map(|(exponents, c)| Some((exponents.clone(), map(c)?))).collect()
    }

    pub fn map<D>(&self, mut map: impl FnMut(&C) -> D) -> Sparse<D> {
        self.filter_map(|c| Some(map(c)))
    }

    /// Requires a renaming that keeps the terms distinct.
    pub fn renamed(&self, renamed: impl Fn(&Exponents) -> Exponents) -> Self
    where
        C: Clone,
    {
        self.terms.iter().map(|(exponents, c)| (renamed(exponents), c.clone())).collect()
    }

    /// The same polynomial, with so many new variables before and after its own.
    pub fn widened(&self, before: usize, after: usize) -> Self
    where
        C: Clone,
    {
        self.renamed(|exponents| [&vec![0; before][..], exponents, &vec![0; after]].concat())
    }

    /// The product with form[0] x_1 + ... + form[n-1] x_n + form[n].
    pub fn times_affine(&self, form: &[C], mul: impl Fn(&C, &C) -> C, add: impl Fn(&mut C, C)) -> Self {
        let products = self.terms.iter().flat_map(|term| form.iter().enumerate().map(move |factor| (term, factor)));
        let multiply = |((exponents, c), (j, factor)): (&(Exponents, C), (usize, &C))| {
            (exponents.iter().enumerate().map(|(i, e)| e + u32::from(i == j)).collect(), mul(c, factor))
        };
        Self::collect_with(products.map(multiply), add)
    }

    /// The partial derivative, given how to multiply a coefficient by an exponent.
    pub fn derivative<D>(&self, variable: usize, times: impl Fn(&C, u32) -> D) -> Sparse<D> {
        let lower = |(exponents, c): &(Exponents, C)| {
            let mut lowered = exponents.clone();
            lowered[variable] = exponents[variable].checked_sub(1)?;
            Some((lowered, times(c, exponents[variable])))
        };
        self.terms.iter().filter_map(lower).collect()
    }
}
