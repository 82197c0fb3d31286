//! Substitutes a variable that an equation gives as a polynomial in the others.
//!
//! Cost: one composition of the whole system for each such equation that is tried.

use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;

use super::Work;
use super::scalars::Scalars;
use crate::problem::algebra::{Poly, times_term};
use crate::problem::sparse::{Sparse, total_degree};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::sorting::Sorting;

/// A power may add this many bits to a coefficient.
const MOST_ADDED_BITS: u64 = 1 << 14;
/// A coordinate may have as many terms as the whole system, or this many.
const MOST_COORDINATE_TERMS: usize = 200;

/// The product of the degrees counts as unchanged if its log2 rises by no more than this.
const ROUNDING: f64 = 1e-9;

/// In counted seconds: looking at a term, copying one, and multiplying two.
const LOOK: f64 = 5e-9;
const COPY: f64 = 5e-8;
const PRODUCT: f64 = 1e-7;

/// x_`variable` = `value`.
struct Definition {
    equation: usize,
    variable: usize,
    value: Poly,
}

/// Returns whether a variable was substituted. The first `variables` exponents are those of x.
pub fn substitute_one(context: &Context, work: &mut Work, variables: usize) -> Result<bool> {
    if work.kept.len() == 1 {
        return Ok(false);
    }
    for definition in definitions(context, work, variables)? {
        if let Some(changed) = substituted(context, work, &definition)? {
            *work = changed;
            return Ok(true);
        }
    }
    Ok(false)
}

/// The shortest first. The last variable is likely to be the result's linear form, so it stays unless it is constant.
fn definitions(context: &Context, work: &Work, variables: usize) -> Result<Vec<Definition>> {
    let mut found = Vec::new();
    for (equation, g) in work.equations.iter().enumerate() {
        for (own, c) in g.terms.iter().filter(|(exponents, _)| total_degree(exponents) == 1) {
            context.spend(LOOK * (g.terms.len() + variables) as f64)?;
            let variable = own.iter().position(|&e| e == 1).unwrap_or(0);
            let rest = || g.terms.iter().filter(|(exponents, _)| exponents != own);
            let is_constant = rest().all(|(exponents, _)| total_degree(exponents) == 0);
            if rest().all(|(exponents, _)| exponents[variable] == 0) && (variable + 1 < variables || is_constant) {
                let scale = work.scalars.negated_inverse(c);
                let value = work.scalars.sum(context, rest().map(|(exponents, d)| (exponents.clone(), d * &scale)))?;
                found.push(Definition { equation, variable, value });
            }
        }
    }
    found.order_by_key(|definition| (definition.value.terms.len(), definition.value.degree(), definition.variable));
    Ok(found)
}

/// `None` if the system would swell.
fn substituted(context: &Context, work: &Work, definition: &Definition) -> Result<Option<Work>> {
    let relations = || work.equations.iter().chain(&work.columns);
    let most_terms: usize = relations().map(|f| f.terms.len()).sum();
    let mut results = Vec::new();
    let (mut terms_left, mut growth) = (most_terms, 0.0);
    for (k, f) in relations().enumerate() {
        // A column has a multiplier in each term.
        let log_degree =
            |f: &Poly| (f.degree().saturating_sub((k >= work.equations.len()).into()).max(1) as f64).log2();
        growth -= log_degree(f);
        if k != definition.equation {
            let Some(result) = compose(context, work.scalars, f, definition, terms_left)? else { return Ok(None) };
            (terms_left, growth) = (terms_left - result.terms.len(), growth + log_degree(&result));
            results.push(result);
        }
    }
    if growth > ROUNDING {
        return Ok(None);
    }
    let coordinate = |f| compose(context, work.scalars, f, definition, most_terms.max(MOST_COORDINATE_TERMS));
    let Some(coordinates) = work.coordinates.iter().map(coordinate).collect::<Result<_>>()? else { return Ok(None) };
    let columns = results.split_off(work.equations.len() - 1);
    let kept = work.kept.iter().copied().filter(|&j| j != definition.variable).collect();
    Ok(Some(Work { scalars: work.scalars, equations: results, columns, coordinates, kept }))
}

/// f with the variable replaced, or `None` if that has more than `most_terms`, or far longer numbers.
fn compose(
    context: &Context,
    scalars: Scalars,
    f: &Poly,
    definition: &Definition,
    most_terms: usize,
) -> Result<Option<Poly>> {
    let Definition { variable, value, .. } = definition;
    if f.exponents().all(|exponents| exponents[*variable] == 0) {
        context.spend(COPY * f.terms.len() as f64)?;
        return Ok((f.terms.len() <= most_terms).then(|| f.clone()));
    }
    let mut products = Vec::new();
    for (exponents, c) in &f.terms {
        let mut rest = (exponents.clone(), c.clone());
        let exponent = std::mem::take(&mut rest.0[*variable]);
        match power(context, scalars, value, exponent, (exponents.len(), most_terms))? {
            Some(power) if power.degree() + total_degree(&rest.0) <= limits::EXPONENT.most => {
                products.extend(times_term(&power, &rest));
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(scalars.sum(context, products)?).filter(|result| result.terms.len() <= most_terms))
}

/// `None` if it is too large. Terms have `width` exponents.
fn power(
    context: &Context,
    scalars: Scalars,
    f: &Poly,
    exponent: u32,
    (width, most_terms): (usize, usize),
) -> Result<Option<Poly>> {
    // 1 and -1 have two bits, and do not grow.
    let bits = f.coefficients().map(|c| c.significant_bits() - 2).max().filter(|_| scalars.modulus.is_none());
    let times = u64::from(exponent);
    if bits.unwrap_or(0) * times.saturating_sub(1) > MOST_ADDED_BITS || f.degree() * times > limits::EXPONENT.most {
        return Ok(None);
    }
    match &f.terms[..] {
        [] if exponent > 0 => return Ok(Some(Sparse::default())),
        [(exponents, c)] => {
            let term = (exponents.iter().map(|e| e * exponent).collect(), scalars.power(c, exponent));
            return Ok(Some(Sparse { terms: vec![term] }));
        }
        _ if exponent as usize > most_terms => return Ok(None),
        _ => {}
    }
    let mut power = Sparse { terms: vec![(vec![0; width], Rational::from(1))] };
    for _ in 0..exponent {
        context.spend(PRODUCT * (power.terms.len() * f.terms.len()) as f64)?;
        power = scalars.sum(context, f.terms.iter().flat_map(|term| times_term(&power, term)))?;
        if power.terms.len() > most_terms {
            return Ok(None);
        }
    }
    Ok(Some(power))
}
