//! Chooses the start system.

use malachite_nz::integer::Integer;

use super::cost::{self, Arithmetic};
use super::family::{Family, STARTS, Supports, Survey};
use super::recipe::Recipe;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::Start;

/// Looking for a better start is not worth it below this estimate.
const NEGLIGIBLE_SECONDS: f64 = 0.01;

/// A symbolic homotopy that is estimated to take less than this is simply run: it also tells where each path ends.
const SHORT_HOMOTOPY_SECONDS: f64 = 0.05;
/// The part of a longer one's time that a Gröbner basis is given first.
const BASIS_SHARE: f64 = 0.25;

/// What a Gröbner basis is to know and may spend.
#[derive(Clone, Debug)]
pub struct Allowance {
    pub weights: Vec<u32>,
    /// The least root bound.
    pub bound: usize,
    /// The tau that goes with it.
    pub degree: usize,
    pub seconds: f64,
    /// Further time once the basis shows curves: then no numeric search can reach the bound.
    pub seconds_for_curves: f64,
}

/// Turns a limit into `None`, and keeps the first one met.
pub fn within_limits<T>(outcome: Result<T>, refusal: &mut Option<Error>) -> Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Limit => {
            refusal.get_or_insert(error);
            Ok(None)
        }
        other => other.map(Some),
    }
}

/// The requested family, or all that are within the limits. There is at least one.
pub fn families(context: &Context, survey: &mut Survey, requested: Start) -> Result<Vec<Family>> {
    let (mut found, mut refusal) = (Vec::new(), None);
    // No bound is below the entry family's, and no graded one below the column family's.
    for start in [Start::Entry, Start::Column, Start::Weighted, Start::Dense] {
        if requested == Start::Auto || requested == start {
            let family = survey.family(context, start, Some(limits::PATHS));
            let family = family.and_then(|family| limits::PATHS.admit(family.paths as f64).map(|()| family));
            match within_limits(family, &mut refusal)? {
                Some(family) => found.push(family),
                // The problem's weights may be worse than none, and its supports have a limit of their own.
                None if start == Start::Weighted => {}
                None => break,
            }
        }
    }
    found.sort_by_key(|family| STARTS.iter().position(|&start| start == family.start));
    refusal.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// The family that is cheapest to follow symbolically, among those that fit the memory.
pub fn symbolic_recipe(
    context: &Context,
    system: &System<Integer>,
    families: &mut [Family],
    arithmetic: Arithmetic,
) -> Result<Recipe> {
    let mut priced = Vec::new();
    let mut refusal = None;
    for family in families {
        if let Some(degree) = within_limits(family.degree_in_t(context), &mut refusal)? {
            priced.push((
                if family.paths == 0 {
                    cost::Cost::default()
                } else {
                    cost::homotopy(system, family, degree, arithmetic)
                },
                family,
            ));
        }
    }
    priced.sort_by(|(a, _), (b, _)| a.seconds.total_cmp(&b.seconds));
    let mut best: Option<(f64, Recipe)> = None;
    for (cost, family) in priced {
        if best.as_ref().is_some_and(|(least, _)| *least <= cost.seconds.max(NEGLIGIBLE_SECONDS)) {
            break;
        }
        let recipe = context
            .require_memory(cost.bytes, "following the paths symbolically")
            .and_then(|()| Recipe::new(context, family.clone()));
        if let Some(recipe) = within_limits(recipe, &mut refusal)? {
            let seconds = cost.seconds + cost::start_seconds(&recipe, arithmetic);
            if best.as_ref().is_none_or(|(least, _)| seconds < *least) {
                best = Some((seconds, recipe));
            }
        }
    }
    best.map(|(_, recipe)| recipe).ok_or_else(|| refusal.expect("a family that is not taken is refused"))
}

/// `None` where the symbolic homotopy is too quick to need a shortcut. `degree` is the tightest family's tau.
pub fn allowance(
    system: &System<Integer>,
    families: &[Family],
    degree: u64,
    arithmetic: Arithmetic,
) -> Option<Allowance> {
    let bound = families.iter().map(|family| family.paths).min().filter(|&bound| bound > 0)?;
    let price = |family: &Family| {
        cost::homotopy(system, family, (degree as f64 * family.paths as f64 / bound as f64) as u64, arithmetic).seconds
    };
    let seconds = families.iter().map(price).fold(f64::INFINITY, f64::min);
    // Weights slow a basis down unless they account for the bound.
    let is_tight = |family: &&Family| family.paths as f64 <= 1.1 * bound as f64;
    let weights = families.iter().filter(is_tight).find_map(|family| match &family.supports {
        Supports::Dense(grading, _) | Supports::Weighted(grading, _) => Some(grading.weights.clone()),
        _ => None,
    });
    (seconds > SHORT_HOMOTOPY_SECONDS).then_some(Allowance {
        weights: weights.unwrap_or_else(|| vec![1; system.variables()]),
        bound: bound as usize,
        degree: degree as usize,
        seconds: BASIS_SHARE * seconds,
        seconds_for_curves: BASIS_SHARE * seconds,
    })
}

/// The family that is cheapest to follow numerically.
pub fn numeric_family<'a>(system: &System<Integer>, families: &'a [Family]) -> &'a Family {
    let priced = families.iter().map(|family| (cost::tracking(system, family).seconds, family));
    priced.min_by(|(a, _), (b, _)| a.total_cmp(b)).expect("there is a family").1
}
