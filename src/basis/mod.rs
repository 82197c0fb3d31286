//! The engine that counts: the isolated points over F_P, from a Gröbner basis.
//!
//! The module M = R^p / (columns of F, g R^p) lives where F drops rank on g = 0, and its length at an isolated point
//! is that point's multiplicity. So no minor is expanded. The terms that no leading term of a basis divides, its
//! staircase, span M whether or not the basis is finished. If they are finitely many, their number is an upper bound on
//! the count, and points that are shown to reach it are all. Beside curves or surfaces, each point that is returned is
//! proved too, but bad luck can hide one.
//!
//! The cost has no useful bound, so a run goes step by step, and pays for each through its context.

mod echelon;
mod f4;
mod leads;
mod matrix;
mod price;
mod quotient;
mod reduce;
mod staircase;
mod terms;
mod trace;

use self::f4::Basis;
use self::quotient::Quotient;
pub use self::trace::{Action, Image, Script, Trace};
use crate::arith::modular::field::Field;
use crate::problem::system::System;
use crate::solution::modular::{Sets, total};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::{CONFIDENCE_BITS, Random};

/// Random linear forms that are tried before the points are split apart one by one, and the tries at that.
const RANDOM_FORMS: usize = 6;
const SPLITTINGS: usize = 3;
/// Beside curves, no random form is trusted in a smaller field.
const LEAST_FOR_FORMS: u64 = 500;
/// Beside curves, the field is too small if a draw misses some point more often than this.
const MOST_RISK: f64 = 0.9;
/// No staircase with more terms is listed: the dense algebra on it would be out of reach.
pub const MOST_TERMS: usize = 1 << 20;

/// An unfinished staircase is not compared with a root bound above this.
const MOST_EARLY_TERMS: u64 = 1 << 15;
/// Once the staircase is the last, the pairs that are left cost about this part of the steps so far.
const FINISHING: f64 = 0.25;

/// What the caller knows already.
#[derive(Clone, Copy, Debug)]
pub struct Hints {
    /// Simple points that it has certified.
    pub certified: usize,
    /// A bound on the isolated points, counted with multiplicity.
    pub bound: u64,
    /// Beside curves, a point may be missed once in 2 to this power.
    pub confidence_bits: f64,
}

impl Hints {
    pub const NONE: Self = Self { certified: 0, bound: u64::MAX, confidence_bits: CONFIDENCE_BITS };
}

#[derive(Debug)]
pub enum Outcome {
    /// There are just as many points as the caller has certified, and nothing else.
    AsCertified,
    Points(Sets),
    GaveUp(Obstacle),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// Every draw has failed.
    BadLuck,
    LargeStaircase,
}

/// The work modulo one prime.
pub struct Run {
    field: Field,
    system: System<u64>,
    basis: Basis,
    random: Random,
    /// The size of the staircase, once that is finite and not too large.
    size: Option<usize>,
    /// The counted seconds of the basis's steps.
    spent: f64,
    /// Whether the points have been looked for before the basis was finished.
    has_tried_early: bool,
    /// The linear forms that have failed on the finished basis.
    failed_forms: usize,
}

impl Run {
    /// The system may have any number of variables: one for each weight of the order.
    pub fn new(field: Field, system: System<u64>, weights: &[u32], random: Random) -> Result<Self> {
        let basis = Basis::new(&system, weights)?;
        Ok(Self { field, system, basis, random, size: None, spent: 0.0, has_tried_early: false, failed_forms: 0 })
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    /// Whether the solutions are finitely many, once that is known.
    pub fn is_finite(&self) -> Option<bool> {
        let is_finite = self.size.is_some() || staircase::is_finite(&self.basis.terms, &self.basis.leads);
        (is_finite || self.basis.is_finished()).then_some(is_finite)
    }

    /// Takes a step, which may be the last. One that runs out of the context's allowance can be taken again.
    ///
    /// # Errors
    /// A limit or a cancellation.
    pub fn step(&mut self, context: &Context, hints: Hints) -> Result<Option<Outcome>> {
        match self.size {
            Some(0) => return Ok(Some(Outcome::Points(Vec::new()))),
            Some(size) if size == hints.certified => return Ok(Some(Outcome::AsCertified)),
            // A staircase that meets the root bound is likely to be the last.
            Some(size) if size as u64 == hints.bound && self.should_try_early(size) => {
                let sets = self.finite_points(context, 0)?;
                self.has_tried_early = true;
                return Ok(sets.map(Outcome::Points));
            }
            _ => {}
        }
        if !self.basis.is_finished() {
            let (before, has_grown) = (context.spent(), self.basis.advance(context, &self.field, &mut self.random));
            self.spent += context.spent() - before;
            if has_grown? && staircase::is_finite(&self.basis.terms, &self.basis.leads) {
                // Until the end, only these two sizes are of any use.
                let most = if hints.bound <= MOST_EARLY_TERMS { hints.bound } else { hints.certified as u64 };
                self.size = self.measure(context, most)?;
            }
            return Ok(None);
        }
        if self.is_finite() == Some(false) {
            return self.beside_curves(context, hints.confidence_bits).map(Some);
        }
        if self.failed_forms > RANDOM_FORMS + SPLITTINGS {
            return Ok(Some(Outcome::GaveUp(Obstacle::BadLuck)));
        }
        self.size = self.measure(context, hints.bound)?;
        if self.size.is_none() {
            return Ok(Some(Outcome::GaveUp(Obstacle::LargeStaircase)));
        }
        let sets = self.finite_points(context, self.failed_forms)?;
        self.failed_forms += 1;
        Ok(sets.map(Outcome::Points))
    }

    /// Takes all the steps. `None` if they end without the points.
    pub fn points(&mut self, context: &Context, hints: Hints) -> Result<Option<Sets>> {
        loop {
            match self.step(context, hints)? {
                Some(Outcome::Points(sets)) => return Ok(Some(sets)),
                Some(_) => return Ok(None),
                None => {}
            }
        }
    }

    /// The points of an unfinished basis must be substituted, and that may cost more than finishing it.
    fn should_try_early(&self, size: usize) -> bool {
        !self.has_tried_early
            && !self.basis.is_finished()
            && price::substitution(&self.system, size) < FINISHING * self.spent
    }

    /// The size of a finite staircase, unless it is above the bound or too large.
    fn measure(&mut self, context: &Context, bound: u64) -> Result<Option<usize>> {
        let Basis { terms, leads, .. } = &mut self.basis;
        Ok(staircase::list(context, terms, leads, u64::MAX, bound.min(MOST_TERMS as u64) as usize)?
            .map(|all| all.len()))
    }

    /// The points of a finite staircase, unless this draw of a linear form fails. The first is the last variable.
    fn finite_points(&mut self, context: &Context, draw: usize) -> Result<Option<Sets>> {
        let Self { field, system, basis, random, .. } = self;
        let n = basis.terms.variables();
        let Some(staircase) = staircase::list(context, &mut basis.terms, &mut basis.leads, u64::MAX, MOST_TERMS)?
        else {
            return Ok(None);
        };
        let form =
            if draw == 0 { (1..=n).map(|j| u64::from(j == n)).collect() } else { random.vector(n, field.prime()) };
        let mut quotient = Quotient { field, basis, system, inner: staircase.len(), staircase, is_finite: true };
        if draw > RANDOM_FORMS {
            return quotient.points_by_splitting(context, random);
        }
        Ok(quotient.points(context, &form, draw < 2, random)?.map(|shown| shown.sets))
    }

    /// Requires a finished basis with an infinite staircase.
    fn beside_curves(&mut self, context: &Context, confidence_bits: f64) -> Result<Outcome> {
        let Self { field, system, basis, random, .. } = self;
        // The solutions of a homogeneous system are a cone, and all meet at the origin.
        let corner = if basis.is_homogeneous {
            None
        } else {
            staircase::corner_degree(context, &mut basis.terms, &basis.leads)?
        };
        let Some(degree) = corner else { return Ok(Outcome::Points(Vec::new())) };
        let (n, reach) = (basis.terms.variables(), basis.terms.weights().iter().copied().fold(0, u32::max));
        let listed =
            staircase::list(context, &mut basis.terms, &mut basis.leads, degree + u64::from(reach), MOST_TERMS)?;
        let Some(staircase) = listed else { return Ok(Outcome::GaveUp(Obstacle::LargeStaircase)) };
        let inner = staircase.partition_point(|&term| basis.terms.degree(term) <= degree);
        let mut quotient = Quotient { field, basis, system, staircase, inner, is_finite: false };

        // Every point that is shown is proved, so the largest set is the best.
        let (mut best, mut bits, mut successes, mut failures) = (Vec::new(), 0.0, 0, 0);
        while bits < confidence_bits {
            if field.prime() < LEAST_FOR_FORMS || failures > RANDOM_FORMS * (1 + successes) {
                return Ok(quotient
                    .points_by_splitting(context, random)?
                    .map_or(Outcome::GaveUp(Obstacle::BadLuck), Outcome::Points));
            }
            let form = random.vector(n, field.prime());
            let shown = quotient.points(context, &form, failures == 0, random)?;
            // A point hides if the functional or one of the drawn elements vanishes there.
            let hides = ((2 + system.rows()) as f64 / field.prime() as f64).min(1.0);
            let any_hides = |dimension: usize| -(dimension.max(1) as f64 * (-hides).ln_1p()).exp_m1();
            match shown.filter(|shown| any_hides(shown.dimension) <= MOST_RISK) {
                Some(shown) => {
                    (bits, successes) = (bits - any_hides(shown.dimension).log2(), successes + 1);
                    best = std::cmp::max_by_key(shown.sets, best, total);
                }
                None => failures += 1,
            }
        }
        Ok(Outcome::Points(best))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use serde_json::{Value, json};

    use super::*;
    use crate::problem::Problem;
    use crate::testing;

    fn begin(problem: &Problem, prime: u64, weights: &[u32]) -> Run {
        let field = Field::new(prime);
        let system = problem.system.reduce(&field);
        Run::new(field, system, weights, Random::new(prime)).unwrap()
    }

    fn finish(run: &mut Run, hints: Hints) -> Outcome {
        std::iter::repeat_with(|| run.step(&testing::context(), hints).unwrap()).flatten().next().unwrap()
    }

    /// The number of points of each multiplicity.
    fn counts(outcome: &Outcome) -> Option<Value> {
        let Outcome::Points(sets) = outcome else { return None };
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        sets.iter().for_each(|(m, points)| *counts.entry(m.to_string()).or_default() += points.count());
        Some(json!(counts))
    }

    #[test]
    fn every_case_has_the_points_and_the_dimension_that_singular_found() {
        let mut settled = 0;
        for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap() {
            let path = file.unwrap().path();
            let text = std::fs::read_to_string(&path).unwrap();
            let (problem, file) = (Problem::from_json(&text).unwrap(), text.parse::<Value>().unwrap());
            let (n, expected) = (problem.variables().len() as u32, &file["expected"]);
            let primes = [(1 << 31) - 19, (1 << 48) - 59, (1 << 62) - 57];
            for (k, prime) in (0..).zip(primes) {
                let prime = Some(problem.characteristic()).filter(|&own| own > 0).unwrap_or(prime);
                let mut run = begin(&problem, prime, &(0..n).map(|j| 1 + j * k % 3).collect::<Vec<_>>());
                assert_eq!(
                    counts(&finish(&mut run, Hints::NONE)).as_ref(),
                    Some(&expected["multiplicities"]),
                    "{path:?}, {prime}"
                );
                settled += 1;
                assert_eq!(run.is_finite(), Some(expected["dimension"].as_i64() < Some(1)), "{path:?}, {prime}");
            }
        }
        assert!(settled > 240, "only {settled} were settled");
    }

    #[test]
    fn certified_points_end_the_work_only_if_they_are_all() {
        let problem = Problem::builder(["x", "y"]).matrix([["x^2 (x^3 - 2)", "y^2 - x - 1"]]).build().unwrap();
        let run = |certified| finish(&mut begin(&problem, 65521, &[1, 1]), Hints { certified, ..Hints::NONE });
        assert_eq!(counts(&run(6)), Some(json!({"1": 6, "2": 2})));
        assert!(matches!(run(10), Outcome::AsCertified));
    }

    #[test]
    fn a_run_goes_on_after_each_allowance_that_runs_out() {
        let system = ["x^3 + y z - 1", "y^3 + x z - 2", "z^2 (z^2 + x y + x - 3)"];
        let problem = Problem::builder(["x", "y", "z"]).matrix([system]).build().unwrap();
        let (mut run, mut allowance, mut interruptions) = (begin(&problem, 65521, &[1; 3]), 1e-8, 0);
        let outcome = loop {
            match testing::context().within(allowance, |context| run.step(context, Hints::NONE)).unwrap().value {
                Some(Some(outcome)) => break outcome,
                Some(None) => allowance = 1e-8,
                None => (allowance, interruptions) = (1.5 * allowance, interruptions + 1),
            }
        };
        assert!(interruptions > 50);
        // Bézout's 36, of which z = 0 has 9 twice.
        assert_eq!(counts(&outcome), Some(json!({"1": 18, "2": 9})));
    }

    #[test]
    fn a_hundred_variables_and_a_high_degree_fit() {
        // x0 is 1 or a double 2, and each next variable is one more.
        let chain = (1..100).map(|i| format!("x{i} - x{} - 1", i - 1));
        let system = ["(x0 - 2)^2 (x0 - 1)".to_owned()].into_iter().chain(chain);
        let problem = Problem::builder((0..100).map(|j| format!("x{j}"))).matrix([system]).build().unwrap();
        assert_eq!(counts(&finish(&mut begin(&problem, 65521, &[1; 100]), Hints::NONE)), Some(json!({"1": 1, "2": 1})));

        let problem = Problem::builder(["x", "y"]).matrix([["x^3 - 2", "y - x^40000"]]).build().unwrap();
        assert_eq!(counts(&finish(&mut begin(&problem, 65521, &[1; 2]), Hints::NONE)), Some(json!({"1": 3})));
    }

    #[test]
    fn blocks_find_the_points_of_a_large_dense_matrix() {
        // No variable separates the 9^3 points, and in these coordinates a random form has a dense matrix.
        let system = ["(x + 2y - z)^9 + (x + 2y - z) - 1", "(3x - y + z)^9 - 2", "z^9 + (x + 2y - z)^8 - z - 5"];
        let problem = Problem::builder(["x", "y", "z"]).matrix([system]).build().unwrap();
        let mut run = begin(&problem, (1 << 31) - 19, &[1; 3]);
        assert_eq!(counts(&finish(&mut run, Hints::NONE)), Some(json!({"1": 729})));
        assert_eq!(run.failed_forms, 2, "the first random form, which goes in blocks, must do");
    }
}
