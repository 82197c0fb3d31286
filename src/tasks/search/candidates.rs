//! The candidates on one face: for a sample of the set, or for the minimum.
//!
//! Take a face that meets a connected component of the set, and has as many active inequalities as can be. No other
//! inequality vanishes on that part of it, so the barrier's minimum there is a local one on the face's variety. That
//! gives a sample point.
//!
//! For the objective f, take such a face on which the infimum is approached. The minimizers of f + e · barrier are
//! local ones on the variety for small e. As e goes to zero, they converge to a minimizer of f if the face has one. If
//! not they diverge, and f tends to its infimum along them.
//!
//! Cost: one solve for the face, unless its critical points are infinitely many. Then its strata are solved too.

use std::sync::Arc;

use malachite_q::Rational;

use super::site::Site;
use super::strata::{Stratum, first_center, strata};
use crate::problem::Problem;
use crate::solution::exact::IntegerPoly;
use crate::solver::Isolated;
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, redraw};
use crate::support::options::Options;
use crate::support::random::Random;
use crate::support::wire::wire;
use crate::tasks::geometry::chart::Chart;
use crate::tasks::geometry::face::Face;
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
    /// Whether the objective may fail to attain its infimum on it.
    pub is_open: bool,
}

wire!(Findings { sites, is_infinite, has_continuum, is_open });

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

    /// Finds the candidates for the objective's minimum, which may be known to be attained.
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
        self.found.is_open = !is_attained;
        self.found.has_continuum = !self.solve(chart, &chart.critical(&chart.slope())?, Some(self.number))?;
        if !self.found.has_continuum {
            return Ok(());
        }
        for stratum in strata(self.context, self.set, chart, Chart::tilted, &mut self.random)? {
            let (part, critical) = (&stratum.chart, stratum.chart.critical(&stratum.chart.slope())?);
            if Arc::ptr_eq(part, chart) || !(self.takes_all_points(part, None)? || self.solve(part, &critical, None)?) {
                self.keep_limits(&stratum, &critical)?;
            }
        }
        Ok(())
    }

    fn sample_infinite(&mut self, chart: &Arc<Chart>) -> Attempt<()> {
        let (barrier, kept) = (chart.barrier(&first_center(chart, &mut self.random)), self.found.sites.len());
        if self.solve(chart, &chart.critical(&barrier)?, None)? {
            return Ok(());
        }
        self.found.sites.truncate(kept);
        for stratum in strata(self.context, self.set, chart, Chart::barrier, &mut self.random)? {
            let (part, critical) = (&stratum.chart, stratum.chart.critical(&stratum.gradient)?);
            if Arc::ptr_eq(part, chart) || !self.takes_all_points(part, None)? {
                // Lagrange's solutions are finitely many, so they are isolated here too.
                self.solve(part, &critical, None)?;
            }
            if stratum.is_penalized {
                self.keep_limits(&stratum, &critical)?;
            }
        }
        Ok(())
    }

    /// Keeps the limits that are critical points, but for the simple ones, which have been found.
    fn keep_limits(&mut self, stratum: &Stratum, critical: &Problem) -> Attempt<()> {
        let limits = redraw(DRAWS, || stratum.deformation.limits(self.context, critical, &mut self.random))?;
        Ok(self.keep(&stratum.chart, limits, None)?)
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

/// Polynomials that have the objective's infimum on the face as a root, if that is finite, not attained, and below that
/// of each smaller face.
pub fn values_at_infinity(context: &Context, set: &Set, face: &Face, mut random: Random) -> Attempt<Vec<IntegerPoly>> {
    let Some(chart) = Chart::new(context, set, face)? else { return Ok(Vec::new()) };
    let strata = strata(context, set, &Arc::new(chart), Chart::tilted, &mut random)?;
    let values = |Stratum { chart, deformation, .. }| {
        redraw(DRAWS, || deformation.values_at_infinity(context, &chart.objective, &mut random))
    };
    strata.into_iter().map(values).collect()
}
