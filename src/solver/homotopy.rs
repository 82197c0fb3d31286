//! The paper's homotopy as an engine in the race: it is priced, and then run in one go.

use std::cell::Cell;

use super::census::{Census, Source, Way, shape};
use super::ledger::Followed;
use super::primes::Pool;
use crate::arith::modular::field::Field;
use crate::plan::cost::{self, Arithmetic};
use crate::plan::family::Family;
use crate::plan::planner;
use crate::plan::recipe::Recipe;
use crate::plan::root_bounds::RootBounds;
use crate::problem::presolve::Reduced;
use crate::solution::modular::total;
use crate::support::context::Context;
use crate::support::error::{Result, Setback, Unlucky};
use crate::support::options::Method;
use crate::support::random::Random;
use crate::symbolic::{self, Limits};

/// Primes that may disagree with the others.
const DISSENT: usize = 5;

pub struct Homotopy<'a> {
    reduced: &'a Reduced,
    characteristic: u64,
    /// With the counted seconds of one prime.
    recipe: Option<(Recipe, f64)>,
    /// The number of families at the last guess, and the least of their prices. The race asks before every slice.
    guessed: Cell<(usize, Option<f64>)>,
}

pub struct Finding {
    pub census: Census,
    pub followed: Followed,
    /// Whether a path ended on a curve.
    pub has_curves: bool,
}

impl<'a> Homotopy<'a> {
    pub fn new(reduced: &'a Reduced, characteristic: u64) -> Self {
        Self { reduced, characteristic, recipe: None, guessed: Cell::default() }
    }

    /// The counted seconds of its next step: a guess, until it has been planned. `None` without a family.
    pub fn price(&self, bounds: &RootBounds) -> Option<f64> {
        let (system, arithmetic) = (&self.reduced.system, Arithmetic::of(self.characteristic));
        let guess = |family: &Family| {
            cost::homotopy(system, family, cost::likely_degree(system, family.paths as f64), arithmetic).seconds
        };
        // Planning takes a mixed volume for each equation.
        let planning = (system.variables() + system.rows()) as f64 * bounds.spent;
        let guessed = || {
            if self.guessed.get().0 != bounds.families.len() {
                self.guessed.set((bounds.families.len(), bounds.families.iter().map(guess).reduce(f64::min)));
            }
            self.guessed.get().1.map(|seconds| seconds / 2.0 + planning)
        };
        self.recipe.as_ref().map(|(_, seconds)| *seconds).or_else(guessed)
    }

    /// Plans the homotopy, or else runs it. Requires a family.
    pub fn advance(
        &mut self,
        context: &Context,
        bounds: &mut RootBounds,
        random: &mut Random,
    ) -> Result<Option<Finding>> {
        let Some((recipe, seconds)) = self.recipe.take() else {
            let planned =
                planner::symbolic_recipe(context, &self.reduced.system, &mut bounds.families, self.characteristic);
            self.recipe = Some(planned?);
            return Ok(None);
        };
        let bound = bounds.tightest().map_or(0, |family| family.paths);
        let mut runs = self.agreeing_runs(context, &recipe, bound, random)?;
        let Limits { diverged, not_isolated, .. } = runs[0].1;
        let (start, paths) = (recipe.start, recipe.paths as u64);
        let residues = runs.drain(..).map(|(field, limits)| (field, limits.isolated)).collect();
        let source = Source { reduced: self.reduced.clone(), way: Way::Homotopy(Box::new(recipe)), seconds };
        Ok(Some(Finding {
            census: Census { source, residues },
            followed: Followed { start, method: Method::Symbolic, paths, is_whole: true, diverged: diverged as u64 },
            has_curves: not_isolated > 0,
        }))
    }

    /// Over Q, a count that reaches the bound needs no second prime.
    fn agreeing_runs(
        &self,
        context: &Context,
        recipe: &Recipe,
        bound: u64,
        random: &mut Random,
    ) -> Result<Vec<(Field, Limits)>> {
        let (system, pool) = (&self.reduced.system, Pool::for_series(&self.reduced.system));
        let summary = |limits: &Limits| (shape(&limits.isolated), limits.not_isolated > 0);
        let (mut runs, needed) = (Vec::<(Field, Limits)>::new(), pool.agreeing(system));
        while runs.len() < needed + DISSENT {
            let taken: Vec<u64> = runs.iter().map(|(field, _)| field.prime()).collect();
            let field = match self.characteristic {
                0 => pool.draw(self.reduced, &taken, random),
                prime => Field::new(prime),
            };
            let limits = symbolic::solve(context, &field, &system.reduce(&field), recipe, random)?;
            let (own, is_sure) =
                (summary(&limits), self.characteristic != 0 || total(&limits.isolated) as u64 == bound);
            runs.push((field, limits));
            if is_sure || runs.iter().filter(|(_, limits)| summary(limits) == own).count() == needed {
                runs.retain(|(_, limits)| summary(limits) == own);
                return Ok(runs);
            }
        }
        Err(Setback::from(Unlucky::Prime).into_error())
    }
}
