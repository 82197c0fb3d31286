//! The isolated points over F_P, with unlucky draws repeated.
//!
//! Every failure of a draw is detected, with one exception: an isolated point hides if the random form gives it the
//! same value as a path that ends on a curve. That happens to a given point with probability at most chi / P. So
//! when paths share a value on a curve, runs are repeated until enough of them agree. The same is done where a Gröbner
//! basis shows curves.

use super::groebner::{self, Outcome};
use super::homotopy::{CONFIDENCE_BITS, Limits, follow};
use crate::arith::modular::field::{Field, is_prime};
use crate::plan::planner::Allowance;
use crate::plan::recipe::Recipe;
use crate::problem::system::System;
use crate::solution::assembly::Groups;
use crate::solution::linear_form;
use crate::solution::modular::{Kronecker, Points, first_separating};
use crate::support::context::Context;
use crate::support::error::{Attempt, Error, ErrorKind, Unlucky, redraw};
use crate::support::random::Random;

/// Draws in a field that is large for the problem, and in one that is not.
const DRAWS: [usize; 2] = [8, 60];

/// How the points are found modulo a prime.
#[derive(Clone, Copy)]
pub enum Way<'a> {
    Homotopy(&'a Recipe),
    /// It may give up, with a `Limit` error.
    Basis(&'a Allowance),
}

/// The isolated points, counted with multiplicity, and the paths that end on curves or larger components.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    pub isolated: u64,
    /// `None` if there are such components, and no path was followed exactly.
    pub not_isolated: Option<u64>,
}

pub struct Modular {
    pub groups: Groups<Kronecker>,
    not_isolated: Option<u64>,
}

impl Modular {
    pub fn simple(&self) -> Option<&Kronecker> {
        self.groups.sets.first().filter(|(multiplicity, _)| *multiplicity == 1).map(|(_, set)| set)
    }

    pub fn tally(&self) -> Tally {
        let isolated = self.groups.sets.iter().map(|(multiplicity, set)| multiplicity * set.count() as u64).sum();
        Tally { isolated, not_isolated: self.not_isolated }
    }
}

/// A size of field in which most draws are lucky.
fn safe_size(recipe: &Recipe, target: &System<u64>) -> u64 {
    (4 * recipe.paths.pow(2) + 64 * (recipe.paths + target.columns()) * target.variables()) as u64
}

/// Suggests a prime at which one of the draws is all but sure to be lucky. The worst case is that all d points lie in
/// the field, so that a linear form separates them with probability exp(-d^2 / 2P): one time in eight at d^2 / 4.
pub fn field_too_small(field: &Field, recipe: &Recipe, target: &System<u64>) -> Error {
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
pub fn is_small(field: &Field, recipe: &Recipe, target: &System<u64>) -> bool {
    field.prime() < 64 * safe_size(recipe, target)
}

/// `requested` is the result's linear form, if the caller has one. Where the caller has some `known` simple points and
/// there are no others, the answer may be `None`.
pub fn solve(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    way: Way,
    requested: Option<&[i64]>,
    known: usize,
    random: &mut Random,
) -> Attempt<Option<Modular>> {
    let places = match way {
        Way::Homotopy(recipe) => recipe.paths,
        Way::Basis(allowance) => groebner::hiding_places(target, allowance),
    } as f64;
    let runs = ((CONFIDENCE_BITS + places.log2()) / (field.prime() as f64 / places).log2()).ceil() as usize;
    let mut best: Option<(Modular, usize)> = None;
    for _ in 0..runs.saturating_add(1).saturating_mul(4) {
        let (sets, not_isolated, may_hide_points) = match way {
            Way::Homotopy(recipe) => {
                let limits = by_homotopy(context, field, target, recipe, random)?;
                (limits.isolated, Some(limits.not_isolated as u64), limits.may_hide_points)
            }
            Way::Basis(allowance) => match groebner::solve(context, field, target, allowance, known, random)? {
                Outcome::Known => return Ok(None),
                Outcome::Finite(sets) => (sets, Some(0), false),
                Outcome::BesideCurves(sets) => (sets, None, true),
            },
        };
        let found = Modular { groups: separate(context, field, target, &sets, requested)?, not_isolated };
        if !may_hide_points {
            return Ok(Some(found));
        }
        let (leader, votes) = match best {
            Some((leader, votes)) if leader.groups == found.groups => (leader, votes + 1),
            Some((leader, votes)) if leader.tally().isolated > found.tally().isolated => (leader, votes),
            _ => (found, 1),
        };
        if votes >= runs {
            return Ok(Some(leader));
        }
        best = Some((leader, votes));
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

/// The sets with the first linear form that separates their points, joined by multiplicity. Requires them in its order.
fn separate(
    context: &Context,
    field: &Field,
    target: &System<u64>,
    sets: &[(usize, Points)],
    requested: Option<&[i64]>,
) -> Attempt<Groups<Kronecker>> {
    let forms = linear_form::candidates(target.variables(), requested);
    let Some(form) = first_separating(context, field, &sets.iter().map(|(_, set)| set).collect::<Vec<_>>(), &forms)?
    else {
        return Err(requested.map_or(Unlucky::LinearForm.into(), |form| linear_form::not_separating(form).into()));
    };
    let mut joined: Vec<(u64, Kronecker)> = Vec::new();
    for (multiplicity, points) in sets {
        let set = points.with_form(context, field, &field.reduce_all(form))?;
        match joined.last_mut().filter(|(last, _)| *last == *multiplicity as u64) {
            Some((_, earlier)) => *earlier = earlier.union(field, &set),
            None => joined.push((*multiplicity as u64, set)),
        }
    }
    Ok(Groups { linear_form: form.clone(), sets: joined })
}
