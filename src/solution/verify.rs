//! Checks a result against a problem by substitution: exactly over F_P, and modulo a fresh random prime over Q.
//!
//! Cost: one hash and one reduction of the result, and one substitution modulo the prime.

use std::slice;

use super::exact::reduce;
use super::substitution::{count_zeros, violation};
use super::{Solution, forms};
use crate::arith::integer::bigint::words;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::problem::Problem;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Form;
use crate::support::parallel::Parallel;
use crate::support::random::digest;

/// A right result has a bad reduction at so many random primes in a row with no practical probability.
const PRIMES: usize = 4;

fn wrong(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::WrongResult, cause)
}

/// For a result of the solver, which is at fault if this fails.
pub fn own_result(context: &Context, problem: &Problem, solution: &Solution) -> Result<()> {
    context.begin("checking the result");
    verify(context, problem, solution).map_err(|error| match error.kind() {
        ErrorKind::WrongResult => Error::new(ErrorKind::Internal, format!("internal error, please report it: {error}")),
        _ => error,
    })
}

pub fn verify(context: &Context, problem: &Problem, solution: &Solution) -> Result<()> {
    if solution.variables != problem.variables() {
        return Err(wrong(format!(
            "the result is in the variables {}, not the problem's",
            solution.variables.join(", ")
        )));
    }
    let characteristic = problem.characteristic();
    if solution.characteristic != characteristic {
        return Err(wrong(format!(
            "the result has characteristic {}, and the problem {characteristic}",
            solution.characteristic
        )));
    }
    // The prime depends on the result too, so that no result can be made to fit it.
    let mut random = context.random(problem.fingerprint().into_iter().chain(fingerprint(solution)));
    let mut doubt = "";
    for _ in 0..PRIMES {
        let field = if characteristic == 0 { Field::random(&mut random) } else { Field::new(characteristic) };
        match verify_modulo(context, &field, problem, solution)? {
            Some(cause) => doubt = cause,
            None => return Ok(()),
        }
    }
    Err(wrong(doubt))
}

/// Words that tell all that is checked of this result from any other in as many variables.
fn fingerprint(solution: &Solution) -> impl Iterator<Item = u64> {
    let coordinates = solution.coordinates.iter().flat_map(|x| [&x.numerator[..], slice::from_ref(&x.scale)]);
    let factors = solution.multiplicities.iter().map(|part| &part.factor[..]);
    let lists: Vec<_> = [&solution.eliminant[..]].into_iter().chain(coordinates).chain(factors).collect();
    let digests: Vec<_> = lists.iter().par_map(|list| digest(list.iter().flat_map(words)));
    let form = solution.linear_form.iter().map(|c| c.cast_unsigned());
    form.chain([u64::from(solution.form == Form::Rational)]).chain(digests.into_iter().flatten())
}

/// What fails modulo this prime, but may be the prime's fault.
fn verify_modulo(
    context: &Context,
    field: &Field,
    problem: &Problem,
    solution: &Solution,
) -> Result<Option<&'static str>> {
    let product = solution
        .multiplicities
        .iter()
        .fold(vec![1], |product, part| poly::mul(field, &product, &reduce(field, &part.factor)));
    if poly::monic(field, &product) != poly::monic(field, &reduce(field, &solution.eliminant)) {
        return Err(wrong("the multiplicities' factors do not multiply to the eliminant"));
    }
    if solution.is_empty() {
        return Ok(None);
    }
    let Some(points) = forms::points(field, solution) else { return Ok(Some("the eliminant is not square-free")) };
    let (system, form) = (problem.system.reduce(field), field.reduce_all(&solution.linear_form));
    if let Some(cause) = violation(context, field, (&system, problem.rank), &points, &form)? {
        return Err(wrong(cause));
    }
    for h in &problem.nonzero {
        if count_zeros(context, field, h, &points)? > 0 {
            return Ok(Some("a denominator or a `!=` is zero at some point"));
        }
    }
    Ok(None)
}
