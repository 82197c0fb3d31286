//! Runs an evaluation plan in a ring of series or P-adic integers.
//!
//! Monomials are made in waves of independent products. Each factor is transformed once, and its spectrum is
//! dropped after its last use.

use std::ops::Range;

use rayon::prelude::*;

use crate::arith::modular::convolution::Spectrum;
use crate::arith::modular::quotient::Quotient;
use crate::arith::modular::radix::Scalar;
use crate::arith::modular::series::SeriesPoly;
use crate::problem::evaluation::{Combination, Expression};
use crate::problem::monomials::Monomials;
use crate::support::context::Context;
use crate::support::error::Result;

/// Maps over the items, on all threads if the ring is large, and looks for a cancellation before each.
pub fn map<I: Sync, T: Send>(
    context: &Context,
    ring: &Quotient,
    items: &[I],
    task: impl Fn(&I) -> T + Sync,
) -> Result<Vec<T>> {
    let checked = |item| context.check().map(|()| task(item));
    if ring.is_large() { items.par_iter().map(checked).collect() } else { items.iter().map(checked).collect() }
}

/// Computes the monomials at `positions`, which follow those already in `values`.
pub fn extend_monomials(
    context: &Context,
    ring: &Quotient,
    monomials: &Monomials,
    values: &mut Vec<SeriesPoly>,
    positions: Range<usize>,
) -> Result<()> {
    let factors = |position: usize| monomials.products()[position - monomials.inputs()];
    let (mut depths, mut last_use) = (vec![0; positions.end], vec![0; positions.end]);
    let mut waves: Vec<Vec<usize>> = Vec::new();
    for position in positions.clone() {
        let wave = factors(position).map(|factor| depths[factor]).into_iter().max().unwrap_or(0);
        depths[position] = wave + 1;
        factors(position).into_iter().for_each(|factor| last_use[factor] = wave.max(last_use[factor]));
        waves.resize(waves.len().max(wave + 1), Vec::new());
        waves[wave].push(position);
    }

    values.resize(positions.end, SeriesPoly::zero(0, 1));
    let mut spectra: Vec<Option<Spectrum>> = vec![None; positions.end];
    for (number, wave) in waves.iter().enumerate() {
        let mut needed: Vec<usize> = wave.iter().flat_map(|&position| factors(position)).collect();
        needed.sort_unstable();
        needed.dedup();
        let missing: Vec<usize> = needed.iter().copied().filter(|&factor| spectra[factor].is_none()).collect();
        for (&factor, spectrum) in
            missing.iter().zip(map(context, ring, &missing, |&factor| ring.spectrum(&values[factor]))?)
        {
            spectra[factor] = Some(spectrum);
        }
        let product = |&position: &usize| {
            let [a, b] = factors(position).map(|factor| spectra[factor].as_ref().expect("transformed above"));
            ring.dot(&[(a, b)])
        };
        for (&position, value) in wave.iter().zip(map(context, ring, wave, product)?) {
            values[position] = value;
        }
        needed.into_iter().filter(|&factor| last_use[factor] == number).for_each(|factor| spectra[factor] = None);
    }
    Ok(())
}

/// The values of the expressions, each passed through `finish`.
pub fn expressions<T: Send>(
    context: &Context,
    ring: &Quotient,
    expressions: &[&Expression<Scalar>],
    values: &[SeriesPoly],
    finish: impl Fn(SeriesPoly) -> T + Sync,
) -> Result<Vec<T>> {
    let mut multipliers: Vec<usize> =
        expressions.iter().flat_map(|expression| &expression.factored).map(|(position, _)| *position).collect();
    multipliers.sort_unstable();
    multipliers.dedup();
    let spectra = map(context, ring, &multipliers, |&position| ring.spectrum(&values[position]))?;
    let combine = |terms: &Combination<Scalar>| {
        ring.combine(&terms.iter().map(|(c, position)| (c, &values[*position])).collect::<Vec<_>>())
    };
    map(context, ring, expressions, |expression| {
        let mut value = combine(&expression.plain);
        if !expression.factored.is_empty() {
            let cofactors: Vec<Spectrum> =
                expression.factored.iter().map(|(_, terms)| ring.spectrum(&combine(terms))).collect();
            let factors = expression
                .factored
                .iter()
                .map(|(position, _)| &spectra[multipliers.partition_point(|other| other < position)]);
            ring.radix().add(&mut value, 0, &ring.dot(&factors.zip(&cofactors).collect::<Vec<_>>()));
        }
        finish(value)
    })
}
