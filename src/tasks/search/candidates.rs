//! The candidates on one face: for a sample of the set, or for the minimum.
//!
//! Take a face that meets a connected component of the set, and has as many active inequalities as can be. No other
//! inequality vanishes on that part of it, so the barrier's minimum there is a local one on the face's variety. That gives a
//! sample point.
//!
//! For the objective f, take such a face on which the infimum is approached. The minimizers of f + e · barrier are local
//! ones on the variety for small e. As e goes to zero, they converge to a minimizer of f if the face has one. If not they
//! diverge, and f tends to its infimum along them.

use std::sync::Arc;

use malachite_q::Rational;

use super::site::Site;
use super::strata::{first_center, strata};
use crate::problem::Problem;
use crate::solution::exact::IntegerPoly;
use crate::solver::Isolated;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, redraw};
use crate::support::options::Options;
use crate::support::random::Random;
use crate::tasks::geometry::chart::Chart;
use crate::tasks::geometry::set::Set;

/// How often primes and linear forms are drawn for a limit.
const DRAWS: usize = 4;

/// What a face has given, also if the work was stopped.
#[derive(Default)]
pub struct Findings {
    pub sites: Vec<Site>,
    /// Whether it has infinitely many complex points.
    pub is_infinite: bool,
    /// Whether it has infinitely many critical points, so that the sites may lack some minimizers.
    pub has_continuum: bool,
    /// Unless the objective is known to attain its infimum on it: polynomials that have that as a root if it is finite
    /// and not attained.
    pub at_infinity: Option<Vec<IntegerPoly>>,
}

pub struct Candidates<'a> {
    pub context: &'a Context,
    pub options: &'a Options,
    pub set: &'a Set,
    /// Points with a larger value are of no interest.
    pub ceiling: Option<&'a Rational>,
    /// The face's.
    pub number: usize,
    pub random: Random,
    pub found: Findings,
}

impl Candidates<'_> {
    /// Finds the barrier's local minimizers.
    pub fn sample(&mut self, chart: &Arc<Chart>) -> Attempt<()> {
        self.found.is_infinite = !self.takes_all_points(chart, Some(self.number))?;
        if self.found.is_infinite { self.sample_infinite(chart) } else { Ok(()) }
    }

    /// Finds the candidates for the objective's minimum and, unless that `is_attained`, for its infimum.
    pub fn minimize(&mut self, chart: &Arc<Chart>, is_attained: bool) -> Attempt<()> {
        if chart.has_constant_objective() {
            self.sample(chart)?;
            self.found.has_continuum = self.found.is_infinite;
            return Ok(());
        }
        self.found.is_infinite = !self.takes_all_points(chart, Some(self.number))?;
        if !self.found.is_infinite {
            return Ok(());
        }
        let mut is_finite = self.solve(chart, &chart.critical(&chart.slope())?, Some(self.number))?;
        self.found.has_continuum = !is_finite;
        if is_finite && is_attained {
            return Ok(());
        }
        let (context, mut at_infinity) = (self.context, Vec::new());
        for (k, stratum) in strata(context, self.set, chart, Chart::tilted, &mut self.random)?.into_iter().enumerate() {
            let (chart, deformation) = (&stratum.chart, &stratum.deformation);
            let critical = chart.critical(&chart.slope())?;
            if k > 0 {
                if self.takes_all_points(chart, None)? {
                    continue;
                }
                is_finite = self.solve(chart, &critical, None)?;
            }
            if !is_finite {
                let limits = redraw(DRAWS, || deformation.limits(context, &critical, &mut self.random))?;
                self.keep(chart, limits, None)?;
            }
            if !is_attained {
                let values = || deformation.values_at_infinity(context, &chart.objective, &mut self.random);
                at_infinity.push(redraw(DRAWS, values)?);
            }
        }
        self.found.at_infinity = (!is_attained).then_some(at_infinity);
        Ok(())
    }

    fn sample_infinite(&mut self, chart: &Arc<Chart>) -> Attempt<()> {
        let (barrier, kept) = (chart.barrier(&first_center(chart, &mut self.random)), self.found.sites.len());
        if self.solve(chart, &chart.critical(&barrier)?, None)? {
            return Ok(());
        }
        self.found.sites.truncate(kept);
        let context = self.context;
        for (k, stratum) in strata(context, self.set, chart, Chart::barrier, &mut self.random)?.into_iter().enumerate()
        {
            if k > 0 && self.takes_all_points(&stratum.chart, None)? {
                continue;
            }
            // Lagrange's solutions are finitely many, so they are isolated here too.
            let critical = stratum.chart.critical(&stratum.gradient)?;
            self.solve(&stratum.chart, &critical, None)?;
            if stratum.is_penalized {
                let limits = redraw(DRAWS, || stratum.deformation.limits(context, &critical, &mut self.random))?;
                self.keep(&stratum.chart, limits, None)?;
            }
        }
        Ok(())
    }

    /// Keeps the isolated points of a variety that should be finite. Returns whether it is.
    fn takes_all_points(&mut self, chart: &Chart, isolated_on: Option<usize>) -> Result<bool> {
        Ok(chart.should_be_finite() && self.solve(chart, &chart.variety()?, isolated_on)?)
    }

    /// Keeps the system's isolated points. Returns whether they are all its solutions.
    fn solve(&mut self, chart: &Chart, system: &Problem, isolated_on: Option<usize>) -> Result<bool> {
        let solutions = Isolated::find(self.context, system, self.options)?;
        let report = solutions.report();
        if report.stopped.is_some() {
            let site = Site::new(&self.context.unstoppable(), (self.set, chart), solutions, self.ceiling)?;
            self.found.sites.push(site);
        } else {
            self.keep(chart, solutions, isolated_on)?;
        }
        self.context.check().map(|()| report.finite == Some(true))
    }

    fn keep(&mut self, chart: &Chart, solutions: Isolated, isolated_on: Option<usize>) -> Result<()> {
        let mut site = Site::new(self.context, (self.set, chart), solutions, self.ceiling)?;
        site.isolated_on = isolated_on;
        self.found.sites.extend((!site.points.is_empty()).then_some(site));
        Ok(())
    }
}
