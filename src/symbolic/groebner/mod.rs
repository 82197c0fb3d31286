//! The isolated points over F_P from a Gröbner basis: a shortcut past the symbolic homotopy.
//!
//! The module M = R^p / (columns of F, g R^p) lives where F drops rank on g = 0, and its length at an isolated point
//! is that point's multiplicity. So no minor is expanded. The terms that no leading term of a basis divides, its
//! staircase, span M whether or not the basis is finished. If they are finitely many, their number is an upper bound on
//! the count, and points that are shown to reach it are all: no random choice can make that answer wrong. Beside curves
//! or surfaces, each point that is returned is proved too, but bad luck can hide one.
//!
//! The cost has no useful bound, so the work is given up once it passes an allowance.

mod basis;
mod budget;
mod elements;
mod finite;
mod leads;
mod matrix;
mod points;
mod reduce;
mod terms;

use self::basis::Basis;
pub use self::budget::given_up;
use self::budget::{Budget, COMPARISON};
use self::points::{Quotient, Sets};
use self::terms::Order;
use crate::arith::modular::field::Field;
use crate::plan::planner::Allowance;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

/// Random linear forms that are tried.
const RANDOM_FORMS: usize = 4;
/// Terms of an infinite staircase that are looked at, at most.
const MOST_TERMS: usize = 1 << 15;

/// Beside curves, the finite part may have this many dimensions for each one of the root bound.
const FINITE_PART_PER_BOUND: usize = 4;

pub enum Outcome {
    /// There are just as many points as the caller has, and nothing else.
    Known,
    Finite(Sets),
    /// A given point is missing with probability at most [`hiding_places`] / P.
    BesideCurves(Sets),
}

/// A bound on the other points with which a linear form can confuse a point, with room for the other random choices.
pub fn hiding_places(system: &System<u64>, allowance: &Allowance) -> usize {
    FINITE_PART_PER_BOUND * allowance.bound + 2 * system.rows() + 8
}

/// The caller has `known` simple points.
///
/// # Errors
/// `Limit` if the work is given up.
pub fn solve(
    context: &Context,
    field: &Field,
    system: &System<u64>,
    allowance: &Allowance,
    known: usize,
    random: &mut Random,
) -> Result<Outcome> {
    let order = Order::new(system, &allowance.weights).filter(|_| field.prime() > allowance.bound as u64);
    let order = order.ok_or_else(given_up)?;
    context.begin("counting the points exactly");
    let (mut basis, mut budget) = (Basis::new(field, &order, system)?, Budget::new(context, allowance.seconds));
    let mut has_tried_early = false;
    while basis.advance(&mut budget, random)? {
        let Some(quotient) = Quotient::finite(&basis, system, allowance.bound) else { continue };
        // A staircase that meets the root bound is likely to be the last, and the pairs that are left cost the most.
        let is_early = quotient.inner == allowance.bound && !std::mem::replace(&mut has_tried_early, true);
        if let Some(outcome) = finite_outcome(&mut budget, &quotient, known, is_early.into(), random)? {
            return Ok(outcome);
        }
    }
    if !basis.leads.is_finite() {
        return beside_curves(&mut budget, &basis, system, allowance, random).map(Outcome::BesideCurves);
    }
    let quotient = Quotient::finite(&basis, system, allowance.bound).ok_or_else(given_up)?;
    finite_outcome(&mut budget, &quotient, known, 1 + RANDOM_FORMS, random)?.ok_or_else(given_up)
}

/// What a finite staircase settles by its size, or with so many linear forms: the last variable, then random ones.
fn finite_outcome(
    budget: &mut Budget,
    quotient: &Quotient,
    known: usize,
    forms: usize,
    random: &mut Random,
) -> Result<Option<Outcome>> {
    let (n, size) = (quotient.system.variables(), quotient.inner);
    if size == 0 {
        return Ok(Some(Outcome::Finite(Vec::new())));
    }
    if size == known {
        return Ok(Some(Outcome::Known));
    }
    for draw in 0..forms {
        let last_variable = || (1..=n).map(|j| u64::from(j == n)).collect();
        let form = if draw == 0 { last_variable() } else { random.vector(n, quotient.basis.field.prime()) };
        if let Some(sets) = quotient.points(budget, &form, size, random)? {
            return Ok(Some(Outcome::Finite(sets)));
        }
    }
    Ok(None)
}

/// Requires a finished basis with an infinite staircase.
fn beside_curves(
    budget: &mut Budget,
    basis: &Basis,
    system: &System<u64>,
    allowance: &Allowance,
    random: &mut Random,
) -> Result<Sets> {
    let (leads, order, prime) = (&basis.leads, basis.order, basis.field.prime());
    if prime <= 2 * hiding_places(system, allowance) as u64 {
        return Err(given_up());
    }
    budget.grant(allowance.seconds_for_curves);
    let corners = leads.corners(MOST_TERMS).ok_or_else(given_up)?;
    let Some(degree) = corners.iter().map(|&corner| order.degree(corner)).max() else { return Ok(Vec::new()) };
    let reach = degree + u64::from(allowance.weights.iter().copied().fold(0, u32::max));
    let staircase = leads.staircase(MOST_TERMS, |term| order.degree(term) <= reach).ok_or_else(given_up)?;
    budget.spend(staircase.len() * system.variables() * leads.comparisons()[0], COMPARISON)?;
    let inner = staircase.partition_point(|&term| order.degree(term) <= degree);
    let quotient = Quotient { basis, system, staircase, inner, is_finite: false };
    for _ in 0..RANDOM_FORMS {
        let form = random.vector(system.variables(), prime);
        if let Some(sets) = quotient.points(budget, &form, FINITE_PART_PER_BOUND * allowance.bound, random)? {
            return Ok(sets);
        }
    }
    Err(given_up())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde_json::{Value, json};

    use super::*;
    use crate::problem::Problem;
    use crate::support::error::ErrorKind;
    use crate::testing;

    /// The number of points of each multiplicity.
    fn counts(problem: &Problem, prime: u64, allowance: &Allowance, known: usize) -> Result<Option<Value>> {
        let field = Field::new(prime);
        let system = problem.system.reduce(&field);
        let sets = match solve(&testing::context(), &field, &system, allowance, known, &mut Random::new(prime))? {
            Outcome::Known => None,
            Outcome::Finite(sets) | Outcome::BesideCurves(sets) => Some(sets),
        };
        Ok(sets.map(|sets| {
            let mut counts: BTreeMap<String, usize> = BTreeMap::new();
            sets.iter().for_each(|(m, points)| *counts.entry(m.to_string()).or_default() += points.count());
            json!(counts)
        }))
    }

    fn allowance(weights: Vec<u32>, seconds: f64) -> Allowance {
        Allowance { weights, bound: 2000, degree: 0, seconds, seconds_for_curves: seconds }
    }

    #[test]
    fn every_case_has_the_points_that_singular_found() {
        let mut settled = 0;
        for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap() {
            let path = file.unwrap().path();
            let text = std::fs::read_to_string(&path).unwrap();
            let (problem, file) = (Problem::from_json(&text).unwrap(), text.parse::<Value>().unwrap());
            let (n, expected) = (problem.variables().len() as u32, &file["expected"]);
            let primes = [(1 << 31) - 19, (1 << 48) - 59, (1 << 62) - 57];
            for (k, prime) in (0..).zip(primes) {
                let prime = Some(problem.characteristic()).filter(|&own| own > 0).unwrap_or(prime);
                let weights = (0..n).map(|j| 1 + j * k % 3).collect();
                match counts(&problem, prime, &allowance(weights, 5.0), 0) {
                    Ok(found) => {
                        assert_eq!(found.as_ref(), Some(&expected["multiplicities"]), "{path:?}, {prime}");
                        settled += 1;
                    }
                    Err(error) => {
                        assert_eq!(error.kind(), ErrorKind::Limit, "{path:?}");
                        assert!(prime < 20_000, "{path:?}, {prime}");
                    }
                }
            }
        }
        assert!(settled > 240, "only {settled} were settled");
    }

    #[test]
    fn known_points_end_the_work_only_if_they_are_all_and_the_allowance_ends_it_anyway() {
        let problem = Problem::builder(["x", "y"]).matrix([["x^2 (x^3 - 2)", "y^2 - x - 1"]]).build().unwrap();
        let run = |seconds, known| counts(&problem, 65521, &allowance(vec![1, 1], seconds), known);
        assert_eq!(run(1.0, 6), Ok(Some(json!({"1": 6, "2": 2}))));
        assert_eq!(run(1.0, 10), Ok(None));
        assert_eq!(run(1e-9, 0).unwrap_err().kind(), ErrorKind::Limit);
    }
}
