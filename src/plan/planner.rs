//! Chooses the start system.

use malachite_nz::integer::Integer;

use super::cost::{self, Arithmetic};
use super::family::{Family, Supports};
use super::recipe::Recipe;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::sorting::Sorting;

/// Looking for a better start is not worth it below this estimate.
const NEGLIGIBLE_SECONDS: f64 = 0.01;

/// A family with more paths than the least is followed only in a field with so many elements for each.
const ROOMY_FIELD: u64 = 16;
/// A family accounts for a root bound if it has at most so many times the paths.
const TIGHT: f64 = 1.1;

/// A path beyond the least root bound diverges, and costs as much as so many others.
const SPARE_PATH: f64 = 4.0;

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

/// The family that is cheapest to follow symbolically, among those that fit the memory, with its seconds.
pub fn symbolic_recipe(
    context: &Context,
    system: &System<Integer>,
    families: &mut [Family],
    characteristic: u64,
) -> Result<(Recipe, f64)> {
    let arithmetic = Arithmetic::of(characteristic);
    // A field too small for one family may do for a tighter one.
    let least = families.iter().map(|family| family.paths).min();
    let fits = |paths: u64| characteristic == 0 || characteristic > ROOMY_FIELD * paths || Some(paths) == least;
    let mut priced = Vec::new();
    let mut refusal = None;
    for family in families.iter_mut().filter(|family| fits(family.paths)) {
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
    priced.order_by(|(a, _), (b, _)| a.seconds.total_cmp(&b.seconds));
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
    best.map(|(seconds, recipe)| (recipe, seconds))
        .ok_or_else(|| refusal.expect("a family that is not taken is refused"))
}

/// The weights for the order of a Gröbner basis. They slow it down unless they account for the root bound.
pub fn basis_weights(variables: usize, families: &[Family]) -> Vec<u32> {
    let bound = families.iter().map(|family| family.paths).min().unwrap_or(0);
    let is_tight = |family: &&Family| family.paths as f64 <= TIGHT * bound as f64;
    let weights = families.iter().filter(is_tight).find_map(|family| match &family.supports {
        Supports::Dense(grading, _) | Supports::Weighted(grading, _) => Some(grading.weights.clone()),
        _ => None,
    });
    weights.unwrap_or_else(|| vec![1; variables])
}

/// The family that is cheapest to follow numerically.
pub fn numeric_family<'a>(system: &System<Integer>, families: &'a [Family]) -> &'a Family {
    let least = families.iter().map(|family| family.paths).min().unwrap_or(0) as f64;
    let surcharge = |family: &Family| SPARE_PATH - (SPARE_PATH - 1.0) * least / (family.paths as f64).max(1.0);
    let priced = families.iter().map(|family| (surcharge(family) * cost::tracking(system, family).seconds, family));
    priced.min_by(|(a, _), (b, _)| a.total_cmp(b)).expect("there is a family").1
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::family::{STARTS, Survey};
    use crate::problem::Problem;
    use crate::support::options::Start;
    use crate::testing;

    /// For dense equations, where all starts have Bézout's number of paths.
    fn followed_start(variables: usize, degree: usize) -> Start {
        let names: Vec<String> = (0..variables).map(|j| format!("x{j}")).collect();
        let equations = (2..variables + 2).map(|c| format!("({} + {c})^{degree}", names.join(" + ")));
        let (context, problem) = (testing::context(), Problem::builder(&names).matrix([equations]).build().unwrap());
        let mut survey = Survey::new(&context, &problem).unwrap();
        numeric_family(&problem.system, &STARTS.map(|start| survey.family(&context, start, None).unwrap())).start
    }

    #[test]
    fn products_of_linear_forms_are_followed_only_at_low_degree() {
        assert_eq!(
            [(13, 2), (2, 40), (3, 12)].map(|(n, d)| followed_start(n, d) == Start::Dense),
            [true, false, false]
        );
    }
}
