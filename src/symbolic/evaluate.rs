//! Runs an evaluation plan in a ring of series or P-adic integers.
//!
//! Cost: one product in the ring for each monomial, and one for each multiplier that is factored out of an expression.

use crate::arith::modular::convolution::Spectrum;
use crate::arith::modular::quotient::Quotient;
use crate::arith::modular::radix::Scalar;
use crate::arith::modular::series::SeriesPoly;
use crate::problem::evaluation::{Combination, Expression, factored_out};
use crate::problem::monomials::Monomials;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;

/// Maps over the items, on all threads if the ring is large, and looks for a cancellation before each.
pub fn map<I: Sync, T: Send>(
    context: &Context,
    ring: &Quotient,
    items: &[I],
    task: impl Fn(&I) -> T + Sync,
) -> Result<Vec<T>> {
    let checked = |item| context.check().map(|()| task(item));
    items.iter().try_par_map_if(ring.is_large(), checked)
}

/// Computes the monomials that follow those in `values`, up to position `end`.
pub fn extend_monomials(
    context: &Context,
    ring: &Quotient,
    monomials: &Monomials,
    values: &mut Vec<SeriesPoly>,
    end: usize,
) -> Result<()> {
    let transform =
        |factors: &[usize], values: &[SeriesPoly]| map(context, ring, factors, |&k| ring.spectrum(&values[k]));
    let multiply = |pairs: &[[&Spectrum; 2]]| map(context, ring, pairs, |&[a, b]| ring.dot(&[(a, b)]));
    monomials.extend_by_transforms(values, end, true, transform, multiply)
}

/// The values of the expressions, each passed through `finish`.
pub fn expressions<T: Send>(
    context: &Context,
    ring: &Quotient,
    expressions: &[&Expression<Scalar>],
    values: &[SeriesPoly],
    finish: impl Fn(SeriesPoly) -> T + Sync,
) -> Result<Vec<T>> {
    let multipliers = factored_out(expressions);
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
