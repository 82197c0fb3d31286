//! The points over F_P from a Gröbner basis: a shortcut where the solutions are finite in number.
//!
//! The module M = R^p / (columns of F, g R^p) lives where F drops rank on g = 0, and its length at an isolated point
//! is that point's multiplicity. So no minor is expanded. The terms that no leading term of a basis divides, its
//! staircase, span M whether or not the basis is finished. Their number is an upper bound on the count, and points
//! that are shown to reach it are all. No random choice can make the answer wrong.
//!
//! The cost has no useful bound, so the work is given up once it passes an allowance, or if M is infinite.

mod basis;
mod budget;
mod leads;
mod matrix;
mod points;
mod reduce;
mod terms;

use self::basis::Basis;
use self::budget::Budget;
pub use self::budget::given_up;
use self::points::Quotient;
use self::terms::Order;
use crate::arith::field::Field;
use crate::context::Context;
use crate::error::Result;
use crate::plan::planner::Allowance;
use crate::problem::system::System;
use crate::random::Random;
use crate::solution::modular::Points;

/// Random linear forms that are tried after the last variable.
const RANDOM_FORMS: usize = 3;

/// The points by increasing multiplicity. `None` if, counted with it, they are just the `known` ones and not none.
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
) -> Result<Option<Vec<(usize, Points)>>> {
    if field.prime() <= allowance.bound as u64 {
        return Err(given_up());
    }
    context.begin("counting the points exactly");
    let (n, order) = (system.variables(), Order::new(system, &allowance.weights));
    let (mut basis, mut budget) = (Basis::new(field, &order, system)?, Budget::new(context, allowance.seconds));
    let last_variable: Vec<u64> = (1..=n).map(|j| u64::from(j == n)).collect();
    let mut has_tried_early = false;
    loop {
        let step = basis.advance(&mut budget, random)?;
        let Some(staircase) = basis.leads.staircase(allowance.bound) else {
            if step.is_none() {
                return Err(given_up());
            }
            continue;
        };
        if staircase.is_empty() {
            return Ok(Some(Vec::new()));
        }
        if staircase.len() == known {
            return Ok(None);
        }
        // A staircase that meets the root bound is likely to be the last, and the pairs that are left cost the most.
        let forms = match step {
            None => 1 + RANDOM_FORMS,
            Some(_) if staircase.len() == allowance.bound && !std::mem::replace(&mut has_tried_early, true) => 1,
            Some(_) => 0,
        };
        for draw in 0..forms {
            let form = if draw == 0 { last_variable.clone() } else { random.vector(n, field.prime()) };
            let quotient = Quotient { basis: &basis, staircase: &staircase, system };
            if let Some(sets) = quotient.points(&mut budget, &form, random)? {
                return Ok(Some(sets));
            }
        }
        if step.is_none() {
            return Err(given_up());
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde_json::{Value, json};

    use super::*;
    use crate::error::ErrorKind;
    use crate::problem::Problem;
    use crate::testing;

    /// The number of points of each multiplicity.
    fn counts(problem: &Problem, prime: u64, allowance: &Allowance, known: usize) -> Result<Option<Value>> {
        let field = Field::new(prime);
        let system = problem.system.reduce(&field);
        let sets = solve(&testing::context(), &field, &system, allowance, known, &mut Random::new(prime))?;
        Ok(sets.map(|sets| {
            let mut counts: BTreeMap<String, usize> = BTreeMap::new();
            sets.iter().for_each(|(m, points)| *counts.entry(m.to_string()).or_default() += points.count());
            json!(counts)
        }))
    }

    fn allowance(weights: Vec<u32>, seconds: f64) -> Allowance {
        Allowance { weights, bound: 2000, degree: 0, seconds }
    }

    #[test]
    fn every_finite_case_has_the_points_that_singular_found_and_no_other_is_settled() {
        let (mut settled, mut refused) = (0, 0);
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
                        assert!(expected["dimension"].as_i64() < Some(1), "{path:?}");
                        assert_eq!(found.as_ref(), Some(&expected["multiplicities"]), "{path:?}, {prime}");
                        settled += 1;
                    }
                    Err(error) => {
                        assert_eq!(error.kind(), ErrorKind::Limit, "{path:?}");
                        assert!(expected["dimension"].as_i64() > Some(0) || prime < 2000, "{path:?}, {prime}");
                        refused += 1;
                    }
                }
            }
        }
        assert!(settled > 150 && refused > 20, "{settled} settled, {refused} refused");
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
