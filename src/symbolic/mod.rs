//! The symbolic way: exact work modulo a prime. Paths are followed as power series, which is right on every input,
//! or a Gröbner basis is computed, which is far quicker on many.

mod curve;
mod evaluate;
mod groebner;
mod homotopy;
mod limit;
mod newton;
mod over_q;
mod p_adic;
mod paths;
mod prime_field;
mod start;
#[cfg(test)]
mod unlucky;

use malachite_nz::integer::Integer;

use self::over_q::Lifter;
pub use self::prime_field::{Tally, Way};
use crate::arith::modular::field::Field;
use crate::problem::system::System;
use crate::solution::assembly::Groups;
use crate::solution::exact::Exact;
use crate::solution::modular::Kronecker;
use crate::support::context::Context;
use crate::support::error::{Attempt, Error, ErrorKind, Result, Setback, Unlucky, redraw};
use crate::support::random::Random;

/// First primes tried over Q.
const PRIMES: usize = 5;

/// The isolated points over F_P. `form` is the result's linear form, if the caller has one.
pub fn over_prime_field(
    context: &Context,
    system: &System<Integer>,
    field: &Field,
    way: Way,
    form: Option<&[i64]>,
    random: &mut Random,
) -> Result<(Groups<Kronecker>, Tally)> {
    let target = system.reduce(field);
    match (prime_field::solve(context, field, &target, way, form, 0, random), way) {
        (Ok(modular), _) => {
            let modular = modular.expect("no points were known");
            let tally = modular.tally();
            Ok((modular.groups, tally))
        }
        (Err(Setback::Unlucky(_)), Way::Basis(_)) => Err(groebner::given_up()),
        (Err(Setback::Unlucky(_)), Way::Homotopy(recipe)) if prime_field::is_small(field, recipe, &target) => {
            Err(prime_field::field_too_small(field, recipe, &target))
        }
        (Err(setback), _) => Err(give_up(setback)),
    }
}

/// Given a goal, tries to certify that many simple points in another way, and returns how many it has.
pub type Certify<'a> = &'a mut dyn FnMut(usize) -> Result<usize>;

/// The isolated points over Q. The simple ones are left out if they can all be certified, and if that leaves nothing,
/// there may be no groups.
pub fn over_q(
    context: &Context,
    system: &System<Integer>,
    way: Way,
    form: Option<&[i64]>,
    certify: Certify,
    random: &mut Random,
) -> Result<(Option<Groups<Exact>>, Tally)> {
    redraw(PRIMES, || from_prime(context, system, way, &Field::random(random), form, certify, random)).map_err(give_up)
}

fn from_prime(
    context: &Context,
    system: &System<Integer>,
    way: Way,
    field: &Field,
    form: Option<&[i64]>,
    certify: Certify,
    random: &mut Random,
) -> Attempt<(Option<Groups<Exact>>, Tally)> {
    let known = certify(0)?;
    let Some(modular) = prime_field::solve(context, field, &system.reduce(field), way, form, known, random)? else {
        return Ok((None, Tally { isolated: known as u64, not_isolated: Some(0) }));
    };
    let certified = certify(modular.simple().map_or(0, Kronecker::count))?;
    let groups = Lifter { context, system, way, field, modular: &modular }.lift(certified, random)?;
    Ok((Some(groups), modular.tally()))
}

fn give_up(setback: Setback) -> Error {
    let cause = match setback {
        Setback::Fatal(error) => return error,
        Setback::Unlucky(Unlucky::StartSystem) => "a start system with too few roots",
        Setback::Unlucky(Unlucky::SingularPoint) => "a singular starting point",
        Setback::Unlucky(Unlucky::LinearForm) => "a linear form that does not separate the paths",
        Setback::Unlucky(Unlucky::Reconstruction) => "series that are not rational",
        Setback::Unlucky(Unlucky::Prime) => "a prime from which the result does not lift",
    };
    Error::new(
        ErrorKind::Internal,
        format!("internal error, please report it: every draw failed, the last with {cause}"),
    )
}
