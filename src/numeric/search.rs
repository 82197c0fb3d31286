//! The search for points, as an engine that works in slices.
//!
//! Paths that fail or share an end are followed again with more care and precision. If points are still missing, a
//! new start system is drawn, for as long as that finds new ones.

use std::collections::HashMap;

use malachite_nz::integer::Integer;
use rayon::prelude::*;

use super::found::Found;
use super::program::{Coefficient, Program};
use super::start::{self, Cells, Start};
use super::tracker::{Care, Ending, Path, track};
use super::work::Round;
use crate::arith::float::complex::Double;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::plan::cost;
use crate::plan::family::Family;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::random::Random;

const DRAWS: usize = 6;
const CARES: [Care; 3] = [Care::USUAL, Care::GREAT, Care::FAR];

/// With more points missing than these many and than this part of the goal, paths that fail at the very end are
/// taken to have no regular end, and are not followed again.
const FEW_MISSING: (usize, usize) = (8, 16);

/// Longer floats are given up for a start system once they have failed on this many more ends than they certified.
const SAMPLE: usize = 8;

/// Points are certified at least this often, in counted seconds.
const LONGEST_ROUND: f64 = 0.5;
/// The part of a slice that may be left unused.
const SLACK: f64 = 0.2;

/// How many points to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// A root bound.
    AtMost(usize),
    /// The number of simple isolated points.
    Exactly(usize),
}

impl Goal {
    fn count(self) -> usize {
        let (Self::AtMost(count) | Self::Exactly(count)) = self;
        count
    }
}

/// The numeric engine. What it has found after a sequence of calls depends on the seed alone.
pub struct Paths<'a> {
    found: Found<'a>,
    family: Family,
    random: Random,
    cells: Option<Cells>,
    draw: Option<Draw>,
    draws: usize,
    /// How many start systems in a row have brought no new point.
    fruitless: usize,
    spent: f64,
    followed: usize,
    diverged: usize,
    is_on_course: bool,
}

/// The paths from one start system.
struct Draw {
    start: Start,
    program: Program,
    /// The position in `CARES`.
    pass: usize,
    under_way: Vec<Path>,
    /// With their places in the roster.
    ended: Vec<(Path, Option<(usize, bool)>)>,
    known_before: usize,
    failures_in_floats: usize,
}

impl<'a> Paths<'a> {
    pub fn new(context: &Context, system: &'a System<Integer>, family: &Family, random: Random) -> Result<Self> {
        context.require_memory(cost::tracking(system, family).bytes, "following the paths numerically")?;
        Ok(Self {
            found: Found::none(context, system)?,
            family: family.clone(),
            random,
            cells: None,
            draw: None,
            draws: 0,
            fruitless: 0,
            spent: 0.0,
            followed: 0,
            diverged: 0,
            is_on_course: true,
        })
    }

    /// Works for about `seconds` more of counted work, or until the goal is met or nothing is left to try.
    ///
    /// # Errors
    /// A limit or a cancellation. What has been certified stays.
    pub fn advance(&mut self, context: &Context, seconds: f64, goal: Goal) -> Result<()> {
        let before = self.spent;
        context.begin("following the paths");
        context.advance(self.followed as f64 / self.family.paths.max(1) as f64);
        while !self.is_exhausted(goal) && self.spent - before <= (1.0 - SLACK) * seconds {
            context.check()?;
            let left = seconds - (self.spent - before);
            match self.draw.take() {
                Some(draw) => self.draw = self.follow(context, draw, left.min(LONGEST_ROUND), goal)?,
                None => self.draw = Some(self.new_draw(context)?),
            }
        }
        Ok(())
    }

    /// The counted work so far, in seconds on one thread.
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// Whether the goal is met, or nothing is worth trying for it. An exact goal is worth more than a bound.
    pub fn is_exhausted(&self, goal: Goal) -> bool {
        let patience = if matches!(goal, Goal::Exactly(_)) { 2 } else { 1 };
        self.found.count() >= goal.count() || self.draw.is_none() && (self.draws >= DRAWS || self.fruitless >= patience)
    }

    /// Whether no path has yet shown, by a diverging or singular end, that the root bound will be missed.
    pub fn is_on_course(&self) -> bool {
        self.is_on_course
    }

    /// The paths of the first start system that have been followed.
    pub fn followed(&self) -> usize {
        self.followed
    }

    /// Those of them that grew beyond all bounds.
    pub fn diverged(&self) -> usize {
        self.diverged.min((self.family.paths as usize).saturating_sub(self.found.count()))
    }

    pub fn found(&self) -> &Found<'a> {
        &self.found
    }

    pub fn into_found(self) -> Found<'a> {
        self.found
    }

    fn new_draw(&mut self, context: &Context) -> Result<Draw> {
        let cells = match &self.cells {
            Some(cells) => cells,
            None => {
                let (cells, spent) = start::cells(context, &self.family, &mut self.random)?;
                self.spent += spent;
                self.cells.insert(cells)
            }
        };
        let start = Start::draw(context, &self.family, cells, &mut self.random)?;
        let program = self.homotopy(&start.system.homogeneous_kernel_system());
        self.spent += program.setup_seconds();
        self.draws += 1;
        let (under_way, ended, known_before) = (Vec::new(), Vec::new(), self.found.count());
        Ok(Draw { start, program, pass: 0, under_way, ended, known_before, failures_in_floats: 0 })
    }

    /// One round of work on the draw. `None` once it is over.
    fn follow(&mut self, context: &Context, mut draw: Draw, seconds: f64, goal: Goal) -> Result<Option<Draw>> {
        let care = CARES[draw.pass];
        let round = Round::new(seconds, care.step_seconds(&draw.program));
        if draw.under_way.len() < round.paths && !draw.start.is_done() {
            let (points, spent) = draw.start.advance(context, seconds, round.paths)?;
            draw.under_way.extend(points.into_iter().map(|point| Path::new(point, None)));
            self.spent += spent;
        } else if !draw.under_way.is_empty() {
            let (count, turn) = round.among(draw.under_way.len());
            self.spent += track(context, &draw.program, &mut draw.under_way[..count], care, turn)?;
            let ended = draw.under_way.extract_if(..count, |path| path.ending.is_some()).collect();
            self.enrol(context, &mut draw, ended)?;
        } else if draw.pass + 1 < CARES.len() {
            draw.pass += 1;
            draw.under_way = self.doubtful(std::mem::take(&mut draw.ended), goal);
        } else {
            self.is_on_course = false;
            self.fruitless = if self.found.count() == draw.known_before { self.fruitless + 1 } else { 0 };
            return Ok(None);
        }
        Ok(Some(draw))
    }

    /// time · start + (1 - time) · target, with each equation's largest coefficient near 1.
    fn homotopy(&self, start: &[Sparse<Double>]) -> Program {
        let scaled = &self.found.certifier.scaled;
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
    fn enrol(&mut self, context: &Context, draw: &mut Draw, paths: Vec<Path>) -> Result<()> {
        let Found { certifier, roster, .. } = &mut self.found;
        let is_usable =
            |path: &Path| path.ending == Some(Ending::Reached) && path.point.iter().all(|x| x.size().is_finite());
        let point = |path: &Path| path.point.iter().map(Double::to_floats).collect::<Vec<_>>();
        let in_doubles =
            |path: &Path| if is_usable(path) { certifier.in_doubles(context, &point(path)) } else { Ok(None) };
        let mut roots = paths.par_iter().map(in_doubles).collect::<Result<Vec<_>>>()?;
        self.spent += paths.iter().filter(|path| is_usable(path)).count() as f64 * certifier.seconds(DOUBLE_BITS);
        let mut failed: Vec<_> =
            roots.iter_mut().zip(&paths).filter(|(root, path)| root.is_none() && is_usable(path)).collect();
        for sample in failed.chunks_mut(SAMPLE) {
            if draw.failures_in_floats >= SAMPLE && self.draws == 1 {
                break;
            }
            sample
                .par_iter_mut()
                .try_for_each(|(root, path)| certifier.in_floats(context, &point(path)).map(|found| **root = found))?;
            self.spent += 2.0 * sample.len() as f64 * certifier.seconds(4 * DOUBLE_BITS);
            let is_useful = sample.iter().any(|(root, _)| root.is_some());
            draw.failures_in_floats = if is_useful { 0 } else { draw.failures_in_floats + sample.len() };
        }
        if self.draws == 1 && draw.pass == 0 {
            self.followed += paths.len();
            self.diverged += paths.iter().filter(|path| path.ending == Some(Ending::Diverged)).count();
            context.advance(paths.len() as f64 / self.family.paths as f64);
        }
        for (path, root) in paths.into_iter().zip(roots) {
            context.check()?;
            self.is_on_course &= root.is_some() || matches!(path.ending, Some(Ending::Stalled | Ending::TooManySteps));
            draw.ended.push((path, root.map(|root| roster.insert(root))));
        }
        Ok(())
    }

    /// The paths that are worth following again.
    fn doubtful(&self, ended: Vec<(Path, Option<(usize, bool)>)>, goal: Goal) -> Vec<Path> {
        let mut arrivals: HashMap<(usize, bool), usize> = HashMap::new();
        ended.iter().filter_map(|(_, place)| *place).for_each(|place| *arrivals.entry(place).or_default() += 1);
        let missing = goal.count().saturating_sub(self.found.count());
        let is_doubtful = |(path, place): &(Path, Option<(usize, bool)>)| match (place, path.ending) {
            (Some(place), _) => arrivals[place] > 1,
            (None, Some(Ending::Stalled | Ending::TooManySteps)) => true,
            (None, _) => missing <= FEW_MISSING.0.max(goal.count() / FEW_MISSING.1),
        };
        ended.into_iter().filter(is_doubtful).map(|(path, _)| path.restarted()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::family::Survey;
    use crate::problem::Problem;
    use crate::solution::exact::primitive_part;
    use crate::support::options;
    use crate::testing;

    /// The roots are (±1, 2), (±1, 3) and (±1, -5): all real, so no conjugate makes up for a lost one.
    fn recovers_from(damage: impl Fn(&mut Vec<Path>)) {
        let problem = Problem::builder(["x", "y"]).matrix([["x^2 - 1", "(y - 2) (y - 3) (y + 5)"]]).build().unwrap();
        let (context, goal) = (testing::context(), Goal::AtMost(6));
        let family = Survey::new(&context, &problem).unwrap().family(&context, options::Start::Column, None).unwrap();
        let mut paths = Paths::new(&context, &problem.system, &family, Random::new(0)).unwrap();
        while paths.draw.as_ref().is_none_or(|draw| draw.under_way.len() < 6) {
            paths.advance(&context, 0.0, goal).unwrap();
        }
        damage(&mut paths.draw.as_mut().unwrap().under_way);
        paths.advance(&context, f64::INFINITY, goal).unwrap();
        let found = paths.into_found();
        let (_, exact) = found.exact(&context, &[vec![10, 1]], None, 1e3, &mut Random::new(1)).unwrap().unwrap();
        let product = [12, 13, 5, -8, -7, -15].iter().fold(vec![1i64], |f, root| {
            (0..=f.len()).map(|k| f.get(k.wrapping_sub(1)).unwrap_or(&0) - root * f.get(k).unwrap_or(&0)).collect()
        });
        assert_eq!(primitive_part(&context, &exact.eliminant).unwrap(), product);
    }

    #[test]
    fn a_dropped_path_is_recovered() {
        recovers_from(|paths| drop(paths.pop()));
    }

    #[test]
    fn a_duplicated_path_is_recovered() {
        recovers_from(|paths| paths[1] = paths[4].clone());
    }

    #[test]
    fn a_spoilt_path_is_recovered() {
        recovers_from(|paths| paths[0].point[0] = Double::default());
        recovers_from(|paths| paths[3].point[1].re = f64::NAN);
    }
}
