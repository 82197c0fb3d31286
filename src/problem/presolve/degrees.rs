//! Lowers the degree of a polynomial whose highest terms are a combination of those of others.
//!
//! Such a polynomial is looked for modulo a prime, so a system that has none costs no long arithmetic.

use std::collections::BTreeMap;

use super::scalars::Scalars;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::modulus::Modulus;
use crate::problem::algebra::Poly;
use crate::problem::sparse::{Exponents, total_degree};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::sorting::Sorting;

/// Any prime will do over Q: a wrong guess is seen in exact arithmetic, and only forgoes a change.
const GUESSING_PRIME: u64 = (1 << 61) - 1;

/// The counted seconds of one product of residues.
const PRODUCT: f64 = 3e-9;

/// Returns whether a polynomial was replaced.
pub fn lower_one(context: &Context, scalars: Scalars, polynomials: &mut [Poly]) -> Result<bool> {
    let mut by_degree: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    for (k, f) in polynomials.iter().enumerate().filter(|(_, f)| !f.terms.is_empty()) {
        by_degree.entry(f.degree()).or_default().push(k);
    }
    let modulus = scalars.modulus.unwrap_or(Modulus::new(GUESSING_PRIME));
    for (degree, mut members) in by_degree.into_iter().rev().filter(|(_, members)| members.len() > 1) {
        // The shortest polynomials are the pivots.
        members.order_by_key(|&k| polynomials[k].terms.len());
        let group: Vec<&Poly> = members.iter().map(|&k| &polynomials[k]).collect();
        if let Some(last) = first_dependent(context, &modulus, &group, degree)?
            && let Some(lower) = cancel_highest(context, scalars, &group[..=last], degree)?
        {
            polynomials[members[last]] = lower;
            return Ok(true);
        }
    }
    Ok(false)
}

fn highest_terms(f: &Poly, degree: u64) -> impl Iterator<Item = &(Exponents, malachite_q::Rational)> {
    f.terms.iter().filter(move |(exponents, _)| total_degree(exponents) == degree)
}

/// The first polynomial whose terms of this degree depend on the earlier ones'.
fn first_dependent(context: &Context, modulus: &Modulus, group: &[&Poly], degree: u64) -> Result<Option<usize>> {
    let (mut columns, mut pivots) = (BTreeMap::new(), Vec::<(usize, Vec<u64>)>::new());
    for (k, f) in group.iter().enumerate() {
        let mut row = vec![0; columns.len()];
        for (exponents, c) in highest_terms(f, degree) {
            let next = columns.len();
            let column = *columns.entry(exponents).or_insert(next);
            row.resize(columns.len(), 0);
            row[column] = residue_of_fraction(modulus, c).unwrap_or(0);
        }
        let mut products = 0;
        for (column, pivot) in &pivots {
            if let factor @ 1.. = modulus.neg(row[*column]) {
                row.iter_mut().zip(pivot).for_each(|(x, &y)| *x = modulus.mul_add(factor, y, *x));
                products += pivot.len();
            }
        }
        context.spend(PRODUCT * (products + row.len() + 30 * f.terms.len()) as f64)?;
        let Some(column) = row.iter().position(|&x| x != 0) else { return Ok(Some(k)) };
        let scale = modulus.inv(row[column]);
        pivots.push((column, row.iter().map(|&x| if x == 0 { 0 } else { modulus.mul(x, scale) }).collect()));
    }
    Ok(None)
}

/// The last polynomial less a combination of the others, if that has a lower degree.
fn cancel_highest(context: &Context, scalars: Scalars, group: &[&Poly], degree: u64) -> Result<Option<Poly>> {
    let mut pivots: Vec<(Exponents, Poly)> = Vec::new();
    for (k, &f) in group.iter().enumerate() {
        let mut row = f.clone();
        for (monomial, pivot) in &pivots {
            if let Some((_, factor)) = row.terms.iter().find(|(exponents, _)| exponents == monomial) {
                let multiple = pivot.map(|c| c * factor);
                row = scalars.sum(context, row.terms.into_iter().chain(multiple.terms))?;
            }
        }
        let Some((monomial, c)) = highest_terms(&row, degree).next() else {
            return Ok((k + 1 == group.len()).then_some(row));
        };
        let scale = scalars.negated_inverse(c);
        pivots.push((monomial.clone(), row.map(|c| scalars.tidy(c * &scale))));
    }
    Ok(None)
}
