//! Looks for as many certified points as the root bound allows.
//!
//! Paths that fail or share an end are followed again with more care and precision. If points are still missing, a
//! new start system is drawn, for as long as that finds new ones.

use std::collections::HashMap;

use rayon::prelude::*;

use super::certify::{Certified, Certifier};
use super::program::{Coefficient, Program};
use super::roster::Roster;
use super::start::{self, Drawn};
use super::tracker::{Care, Departure, End, Ending, track};
use crate::arith::float::complex::Double;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::plan::family::Family;
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

const DRAWS: usize = 6;
const CARES: [Care; 3] = [Care::USUAL, Care::GREAT, Care::FAR];

/// With more points missing than these many and than this part of the goal, paths that fail at the very end are
/// taken to have no regular end, and are not followed again.
const FEW_MISSING: (usize, usize) = (8, 16);

/// In the first draw, longer floats are given up if they certify none of this many ends.
const SAMPLE: usize = 8;

pub struct Search {
    pub certifier: Certifier,
    family: Family,
    pub roster: Roster,
    /// The paths of the last start system that grew beyond all bounds.
    pub diverged: usize,
    draws_left: usize,
}

/// Sees each batch of ends before it is certified, which lets tests damage it.
type Inspect<'a> = &'a mut dyn FnMut(&mut Vec<End>);

impl Search {
    pub fn new(certifier: Certifier, family: Family) -> Self {
        Self { roster: Roster::new(certifier.scaled.variables), certifier, family, diverged: 0, draws_left: DRAWS }
    }

    pub fn persist(&mut self, context: &Context, goal: usize, random: &mut Random, inspect: Inspect) -> Result<()> {
        while self.draws_left > 0 && self.roster.count() < goal {
            let known = self.roster.count();
            self.draw(context, goal, random, inspect)?;
            if self.roster.count() == known {
                self.draws_left = 0;
            }
        }
        Ok(())
    }

    /// Follows the paths from one start system. `goal` may be below their number.
    pub fn draw(&mut self, context: &Context, goal: usize, random: &mut Random, inspect: Inspect) -> Result<()> {
        if goal == 0 {
            return Ok(());
        }
        context.begin("solving the start system");
        let Drawn { system, points } = start::draw(context, &self.family, random)?;
        let program = self.homotopy(&system.homogeneous_kernel_system());
        let mut departures: Vec<Departure> = points.into_iter().map(|point| Departure { point, rates: &[] }).collect();
        self.diverged = 0;
        for (round, care) in CARES.into_iter().enumerate() {
            context.begin("following the paths");
            let mut ends = track(context, &program, &departures, care, 1.0)?;
            inspect(&mut ends);
            let mut doubtful = self.enrol(context, &ends, goal)?.into_iter();
            // A path that is followed again is counted then.
            self.diverged += ends
                .iter()
                .zip(doubtful.clone())
                .filter(|(end, again)| end.ending == Ending::Diverged && (!again || round + 1 == CARES.len()))
                .count();
            departures.retain(|_| doubtful.next() == Some(true));
        }
        self.draws_left -= 1;
        Ok(())
    }

    /// time · start + (1 - time) · target, with each equation's largest coefficient near 1.
    fn homotopy(&self, start: &[Sparse<Double>]) -> Program {
        let scaled = &self.certifier.scaled;
        let exact = |c: &Float| {
            let value = f64::from_float(c, DOUBLE_BITS);
            let remainder = f64::from_float(&c.plus(&(-value).to_float(), 4 * DOUBLE_BITS), DOUBLE_BITS);
            Coefficient { value: Double::real(value), remainder, group: 1 }
        };
        let join = |(f, target): (&Sparse<Double>, &Sparse<Float>)| {
            let largest = f.coefficients().map(|c| c.re.hypot(c.im)).fold(0.0, f64::max);
            let start = f.map(|c| Coefficient { value: c.scaled(1.0 / largest), remainder: 0.0, group: 0 });
            start.terms.into_iter().chain(target.map(exact).terms).collect()
        };
        Program::new(
            &start.iter().zip(&scaled.equations).map(join).collect::<Vec<_>>(),
            scaled.shifts.len(),
            scaled.variables,
        )
    }

    /// Certifies the ends in doubles, and those that fail in longer floats. At a singular point that is slow and in vain.
    fn certify(&self, context: &Context, ends: &[End]) -> Result<Vec<Option<Certified>>> {
        context.begin("certifying the points");
        let is_usable = |end: &End| end.ending == Ending::Reached && end.point.iter().all(|x| x.size().is_finite());
        let point = |end: &End| end.point.iter().map(Double::to_floats).collect::<Vec<_>>();
        let in_doubles = |end: &End| {
            context.advance(1.0 / ends.len() as f64);
            if is_usable(end) { self.certifier.in_doubles(context, &point(end)) } else { Ok(None) }
        };
        let mut roots = ends.par_iter().map(in_doubles).collect::<Result<Vec<_>>>()?;
        let mut failed: Vec<_> =
            roots.iter_mut().zip(ends).filter(|(root, end)| root.is_none() && is_usable(end)).collect();
        let sampled = failed.len().min(SAMPLE);
        let (sample, others) = failed.split_at_mut(sampled);
        let in_floats = |(root, end): &mut (&mut Option<Certified>, &End)| {
            self.certifier.in_floats(context, &point(end)).map(|found| **root = found)
        };
        sample.par_iter_mut().try_for_each(in_floats)?;
        if self.draws_left < DRAWS || sample.iter().any(|(root, _)| root.is_some()) {
            others.par_iter_mut().try_for_each(in_floats)?;
        }
        Ok(roots)
    }

    /// Adds the ends to the roster. Returns for each path whether it is worth following again.
    fn enrol(&mut self, context: &Context, ends: &[End], goal: usize) -> Result<Vec<bool>> {
        let mut places = Vec::with_capacity(ends.len());
        let mut arrivals: HashMap<(usize, bool), usize> = HashMap::new();
        for root in self.certify(context, ends)? {
            context.check()?;
            let place = root.map(|root| self.roster.insert(root));
            place.into_iter().for_each(|place| *arrivals.entry(place).or_default() += 1);
            places.push(place);
        }
        let missing = goal.saturating_sub(self.roster.count());
        let is_doubtful = |(end, place): (&End, Option<(usize, bool)>)| match (place, end.ending) {
            _ if missing == 0 => false,
            (Some(place), _) => arrivals[&place] > 1,
            (None, Ending::Reached | Ending::SingularEnd | Ending::Diverged) => {
                missing <= FEW_MISSING.0.max(goal / FEW_MISSING.1)
            }
            (None, Ending::Stalled | Ending::TooManySteps) => true,
        };
        Ok(ends.iter().zip(places).map(is_doubtful).collect())
    }
}
