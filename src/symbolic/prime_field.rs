//! The isolated points over F_P, with unlucky draws repeated.
//!
//! Every failure of a draw is detected, with one exception: an isolated point hides if the random form gives it the
//! same value as a path that ends on a curve. That happens to a given point with probability at most chi / P. So
//! when paths share a value on a curve, runs are repeated until enough of them agree.

use super::homotopy::{Limits, follow};
use crate::arith::modular::field::{Field, is_prime};
use crate::plan::recipe::Recipe;
use crate::problem::system::System;
use crate::solution::assembly::Groups;
use crate::solution::linear_form;
use crate::solution::modular::total;
use crate::support::context::Context;
use crate::support::error::{Attempt, Error, ErrorKind, Result, Setback, Unlucky, redraw};
use crate::support::random::{CONFIDENCE_BITS, Random};

/// Draws in a field that is large for the problem, and in one that is not.
const DRAWS: [usize; 2] = [8, 60];

/// A size of field in which most draws are lucky.
fn safe_size(recipe: &Recipe, target: &System<u64>) -> u64 {
    (4 * recipe.paths.pow(2) + 64 * (recipe.paths + target.columns()) * target.variables()) as u64
}

/// Suggests a prime at which one of the draws is all but sure to be lucky. The worst case is that all d points lie in
/// the field, so that a linear form separates them with probability exp(-d^2 / 2P): one time in eight at d^2 / 4.
fn field_too_small(field: &Field, recipe: &Recipe, target: &System<u64>) -> Error {
    let (p, paths) = (field.prime(), recipe.paths as u64);
    let least = (2 * paths).max(target.columns() as u64);
    let enough = ((paths * paths / 4).max(3 * least).max(2 * p)..).find(|&n| is_prime(n)).unwrap_or(u64::MAX);
    let mut cause = format!("F_{p} is too small to follow {paths} paths safely; a prime of at least {enough} would do");
    if p <= least && enough > 8 * least {
        cause += &format!(", and one above {least} is often enough");
    }
    Error::new(ErrorKind::FieldTooSmall, cause).at("characteristic")
}

/// Whether repeated bad luck is best explained by the size of the field.
fn is_small(field: &Field, recipe: &Recipe, target: &System<u64>) -> bool {
    field.prime() < 64 * safe_size(recipe, target)
}

/// Where the paths of the recipe's homotopy end.
///
/// # Errors
/// A limit, a cancellation, or a field that is too small.
pub fn solve(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    recipe: &Recipe,
    random: &mut Random,
) -> Result<Limits> {
    agreed_limits(context, field, target, recipe, random).map_err(|setback| match setback {
        Setback::Unlucky(_) if is_small(field, recipe, target) => field_too_small(field, recipe, target),
        other => other.into_error(),
    })
}

fn agreed_limits(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    recipe: &Recipe,
    random: &mut Random,
) -> Attempt<Limits> {
    let paths = recipe.paths.max(1) as f64;
    let runs = ((CONFIDENCE_BITS + paths.log2()) / (field.prime() as f64 / paths).log2()).ceil() as usize;
    let mut best: Option<(Limits, Groups<_>, usize)> = None;
    for _ in 0..runs.saturating_add(1).saturating_mul(4) {
        let limits = by_homotopy(context, field, target, recipe, random)?;
        if !limits.may_hide_points {
            return Ok(limits);
        }
        let forms = linear_form::candidates(target.variables(), None);
        let groups = Groups::separate(context, field, &limits.isolated, &forms)?.ok_or(Unlucky::LinearForm)?;
        let (leader, groups, votes) = match best {
            Some((leader, same, votes)) if same == groups => (leader, same, votes + 1),
            Some(best) if total(&best.0.isolated) > total(&limits.isolated) => best,
            _ => (limits, groups, 1),
        };
        if votes >= runs {
            return Ok(leader);
        }
        best = Some((leader, groups, votes));
    }
    Err(Unlucky::LinearForm.into())
}

fn by_homotopy(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    recipe: &Recipe,
    random: &mut Random,
) -> Attempt<Limits> {
    if recipe.paths == 0 {
        return Ok(Limits::default());
    }
    if field.prime() <= (2 * recipe.paths).max(target.columns()) as u64 {
        return Err(field_too_small(field, recipe, target).into());
    }
    redraw(DRAWS[usize::from(is_small(field, recipe, target))], || follow(context, field, target, recipe, random))
}
