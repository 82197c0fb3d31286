//! Writes symmetric polynomials in the elementary symmetric functions, with products that heed limits and cancellation.
//!
//! The result is in E_1, ..., E_n and then T. It has T only if the polynomial treats x_1 apart, which T then stands
//! for.
//!
//! A symmetric polynomial is a sum of monomial symmetric functions m_v, and is read off its terms with decreasing
//! exponents v. If v has k positive entries and u is one less in each, E_k m_u is m_v plus lexicographically smaller
//! ones.
//! Cost: that rule once for each v below the leading one. The polynomials in x are never multiplied.

use std::collections::BTreeMap;

use malachite_base::num::arithmetic::traits::BinomialCoefficient;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use crate::problem::algebra::{Poly, Sum, times_term};
use crate::problem::monomials::Monomials;
use crate::problem::sparse::Exponents;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;

/// What a term takes besides its exponents and digits.
const TERM_BYTES: f64 = 128.0;

fn add(sum: &mut Sum, terms: impl IntoIterator<Item = (Exponents, Rational)>) {
    terms.into_iter().for_each(|term| sum.add(term));
}

/// Fails unless there is room for so many terms like this one.
fn admit(context: &Context, terms: usize, (exponents, c): (&Exponents, &Rational)) -> Result<()> {
    let bytes = terms as f64 * (TERM_BYTES + 4.0 * exponents.len() as f64 + c.significant_bits() as f64 / 8.0);
    limits::EXPANSION_BYTES.admit_at_least(bytes)?;
    context.require_memory(2.0 * bytes, "rewriting the symmetric polynomials")?;
    context.check()
}

pub fn product(context: &Context, f: &Poly, g: &Poly) -> Result<Poly> {
    let (mut sum, [short, long]) = (Sum::default(), if f.terms.len() < g.terms.len() { [f, g] } else { [g, f] });
    for term in &short.terms {
        add(&mut sum, times_term(long, term));
        sum.0.last_key_value().map_or(Ok(()), |term| admit(context, sum.0.len(), term))?;
    }
    Ok(sum.finish())
}

/// The polynomials with values for their variables. `inputs` begins with 1.
pub fn composed(
    polynomials: &[Poly],
    inputs: Vec<Poly>,
    times: impl Fn(&Poly, &Poly) -> Result<Poly>,
) -> Result<Vec<Poly>> {
    let mut monomials = Monomials::new(inputs.len() - 1);
    monomials.extend(polynomials.iter().flat_map(Poly::exponents));
    let values = monomials.evaluate(inputs, times)?;
    let value = |f: &Poly| {
        Poly::sum_of(f.terms.iter().flat_map(|(exponents, c)| values[monomials.position(exponents)].scaled(c).terms))
    };
    Ok(polynomials.iter().map(value).collect())
}

/// Requires a symmetric polynomial in n variables.
pub fn invariant(context: &Context, n: usize, f: &Poly) -> Result<Poly> {
    in_elementary(context, n, f, 0)
}

/// Requires a polynomial that is symmetric in x_2, ..., x_n. Their own functions are e_k = E_k - T e_(k-1).
pub fn equivariant(context: &Context, n: usize, f: &Poly) -> Result<Poly> {
    let (own, t) = (in_elementary(context, n, f, 1)?, Poly::variable(n + 1, n));
    let mut inputs = vec![Poly::constant(n + 1, 1)];
    for k in 0..highest_function(&own) {
        inputs.push(Poly::variable(n + 1, k).minus(&t.times(&inputs[k])));
    }
    inputs.resize(n + 1, Poly::default());
    inputs.push(t);
    Ok(composed(&[own], inputs, |f, g| product(context, f, g))?.remove(0))
}

/// The largest k for which E_k occurs, or 0.
pub fn highest_function(f: &Poly) -> usize {
    let of_term = |exponents: &Exponents| exponents[..exponents.len() - 1].iter().rposition(|&e| e > 0);
    f.exponents().filter_map(of_term).max().map_or(0, |k| k + 1)
}

/// The degree in the last variable.
pub fn degree_in_last(f: &Poly) -> usize {
    f.exponents().filter_map(|exponents| exponents.last().copied()).max().unwrap_or(0) as usize
}

/// So many coefficients with respect to the last variable, from the constant one up. They do not have that variable.
pub fn coefficients_in_last(f: &Poly, count: usize) -> Vec<Poly> {
    let mut coefficients = vec![Poly::default(); count];
    for (exponents, c) in &f.terms {
        if let Some((&power, others)) = exponents.split_last().filter(|(power, _)| (**power as usize) < count) {
            coefficients[power as usize].terms.push((others.to_vec(), c.clone()));
        }
    }
    coefficients
}

/// In the elementary symmetric functions of all variables but the first `apart`, which is 0 or 1.
fn in_elementary(context: &Context, n: usize, f: &Poly, apart: usize) -> Result<Poly> {
    let mut pending: BTreeMap<Exponents, Sum> = BTreeMap::new();
    for (exponents, c) in f.terms.iter().filter(|(exponents, _)| exponents[apart..].is_sorted_by(|a, b| a >= b)) {
        let power_of_t = [vec![0; n], vec![exponents[..apart].iter().sum()]].concat();
        pending.entry(exponents[apart..].to_vec()).or_default().add((power_of_t, c.clone()));
    }
    let mut steps = 0;
    while let Some((leading, coefficient)) = pending.pop_last() {
        let (k, mut coefficient) = (leading.iter().filter(|&&e| e > 0).count(), coefficient.finish());
        let Some((exponents, c)) = coefficient.terms.first() else { continue };
        if k == 0 {
            return Ok(coefficient);
        }
        admit(context, pending.len() + coefficient.terms.len(), (exponents, c))?;
        // The last function is a monomial, so its whole power comes out at once.
        let power = if k == leading.len() { leading[k - 1] } else { 1 };
        let lowered: Exponents = leading.iter().map(|e| e.saturating_sub(power)).collect();
        for (smaller, count) in
            raised(&lowered, k).into_iter().filter(|(other, _)| k < other.len() && *other != leading)
        {
            add(pending.entry(smaller).or_default(), coefficient.scaled(&-Rational::from(count)).terms);
            steps += coefficient.terms.len();
        }
        limits::EXPANSION_STEPS.admit_at_least(steps as f64)?;
        coefficient.terms.iter_mut().for_each(|(exponents, _)| exponents[k - 1] += power);
        add(pending.entry(lowered).or_default(), coefficient.terms);
    }
    Ok(Poly::default())
}

/// E_k m_u as a sum of monomial symmetric functions. Each run of equal entries has its first few raised by one.
fn raised(u: &[u32], k: usize) -> Vec<(Exponents, Natural)> {
    let (mut partial, mut remaining) = (vec![(Vec::new(), Natural::from(1u8), k)], u.len());
    for run in u.chunk_by(u32::eq) {
        remaining -= run.len();
        let extend = |(start, count, missing): (Exponents, Natural, usize)| {
            let equal = start.iter().rev().take_while(|&&e| e == run[0] + 1).count();
            (missing.saturating_sub(remaining)..=missing.min(run.len())).map(move |taken| {
                let entries = [&start[..], &vec![run[0] + 1; taken], &run[taken..]].concat();
                let ways = Natural::binomial_coefficient(Natural::from(equal + taken), Natural::from(taken));
                (entries, &count * ways, missing - taken)
            })
        };
        partial = partial.into_iter().flat_map(extend).collect();
    }
    partial.into_iter().map(|(entries, count, _)| (entries, count)).collect()
}
