//! The paths from one start system, each followed with no more precision than it needs.
//!
//! Most reach a point that doubles certify. Any other descends its last stretch, first in doubles and then on a ladder
//! of longer floats, each time from where it was last sound. Two paths that share an end are followed again more closely,
//! and if they still do, so are the polyhedral paths that gave their origins.

use std::collections::HashMap;

use super::descent::{Descent, InDoubles, Outcome, descend};
use super::foresight::{Foresight, Leg};
use super::found::Found;
use super::long_program::LongProgram;
use super::program::{Coefficient, Program};
use super::roster::Place;
use super::scaling::Scaled;
use super::start::Start;
use super::tracker::{Aims, Care, Course, Path, track};
use super::work::{self, Round};
use crate::arith::float::complex::Double;
use crate::arith::float::double_double::DOUBLE_DOUBLE_BITS;
use crate::arith::float::long::{DIGIT_BITS, MOST_DIGITS};
use crate::arith::float::real::DOUBLE_BITS;
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::Result;

/// The digits of the long floats on the rungs above doubles.
const LADDER: [usize; 9] = [7, 12, 20, 32, 52, 84, 140, 250, MOST_DIGITS / 2];
/// For a point that a descent in doubles has landed on.
const BITS_AFTER_DOUBLES: [u64; 3] = [DOUBLE_BITS, DOUBLE_DOUBLE_BITS, 128];
/// After this many landings that were not certified, a path moves up the ladder.
const MOST_FALSE_LANDINGS: usize = 2;

/// What has become of the paths.
#[derive(Clone, Copy, Debug, Default)]
pub struct Census {
    /// Those that have left the start system, and how many of them have been followed to near their ends.
    pub started: usize,
    pub followed: usize,
    /// Those of them that came straight to a certified point.
    pub straight: usize,
    /// Those that doubles could not bring to an end, and how many of them were growing beyond all bounds.
    pub lost: usize,
    pub diverged: usize,
    /// Those that went astray, so that another start system may do better.
    pub astray: usize,
}

pub struct Draw {
    start: Start,
    /// The start's kernel system, with each equation's largest coefficient of size 1.
    equations: Vec<Sparse<Double>>,
    program: Program,
    fresh: Vec<Path>,
    repeated: Vec<Path>,
    /// The paths that wait on each rung. The first is that of doubles.
    rungs: [Vec<Descent>; 1 + LADDER.len()],
    /// The program for the rung that was last worked on.
    long_program: Option<(usize, LongProgram)>,
    /// The origin of the path that came to each place, and how closely it was followed.
    arrivals: HashMap<Place, (Vec<Double>, Aims)>,
    pub census: Census,
    /// Only where workers follow the paths.
    pub foresight: Option<Foresight>,
}

impl Draw {
    pub fn new(start: Start, scaled: &Scaled) -> Self {
        let (mut equations, mut factors) = (start.system.homogeneous_kernel_system(), start.factors());
        for (i, f) in equations.iter_mut().enumerate() {
            let scale = 1.0 / f.coefficients().map(|c| c.re.hypot(c.im)).fold(0.0, f64::max);
            let first_factor = factors.get_mut(i).and_then(|factors| factors.first_mut());
            [f].into_iter().chain(first_factor).flat_map(|f| &mut f.terms).for_each(|(_, c)| *c = c.scaled(scale));
        }
        let join = |(start, target): (&Sparse<Double>, &Sparse<_>)| {
            let start = start.map(|&value| Coefficient { value, remainder: 0.0, group: 0 });
            start.terms.into_iter().chain(target.map(|c| Coefficient::exact(c, 1)).terms).collect()
        };
        let homotopy: Vec<_> = equations.iter().zip(&scaled.equations).map(join).collect();
        Self {
            start,
            equations,
            program: Program::with_factors(homotopy, &factors, scaled.shifts.len(), scaled.variables),
            fresh: Vec::new(),
            repeated: Vec::new(),
            rungs: Default::default(),
            long_program: None,
            arrivals: HashMap::new(),
            census: Census::default(),
            foresight: None,
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    pub fn setup_seconds(&self) -> f64 {
        self.program.setup_seconds()
    }

    /// Whether some paths are still far from their ends.
    pub fn has_paths(&self) -> bool {
        !(self.start.is_done() && self.fresh.is_empty() && self.repeated.is_empty())
    }

    /// How many paths wait for a descent in doubles.
    pub fn lingering(&self) -> usize {
        self.rungs[0].len()
    }

    /// The lowest rung above doubles where paths wait, and how many wait on all those rungs.
    pub fn lost(&self) -> Option<(usize, usize)> {
        let lowest = (1..self.rungs.len()).find(|&rung| !self.rungs[rung].is_empty())?;
        Some((lowest, self.rungs[1..].iter().map(Vec::len).sum()))
    }

    /// One round of about `seconds` on the paths that are far from their ends. Returns the counted work.
    pub fn follow(&mut self, context: &Context, found: &mut Found, seconds: f64) -> Result<f64> {
        let wanted = Round::new(seconds, Care::USUAL.step_seconds(&self.program)).paths;
        if self.fresh.len() < wanted && !self.start.is_done() {
            let (points, spent) = self.start.advance(context, self.foresight.as_mut(), seconds, wanted)?;
            self.census.started += points.len();
            self.fresh.extend(points.into_iter().map(|point| Path::new(point, Course::Line)));
            return Ok(spent);
        }
        let is_fresh = !self.fresh.is_empty();
        let (paths, care) = if is_fresh { (&mut self.fresh, Care::USUAL) } else { (&mut self.repeated, Care::GREAT) };
        let (count, turn) = Round::new(seconds, care.step_seconds(&self.program)).among(paths.len());
        let spent = match is_fresh {
            true => Leg::Line.track(context, self.foresight.as_mut(), &self.program, &mut paths[..count], turn)?,
            false => track(context, &self.program, &mut paths[..count], care, turn)?,
        };
        let ended: Vec<Path> = paths.extract_if(..count, |path| path.ending.is_some()).collect();
        let ends: Vec<_> = ended.iter().filter_map(Path::end).collect();
        let (places, certifying) = found.enrol_foreseen(context, &ends, self.foresight.as_mut())?;
        if is_fresh {
            self.census.followed += ended.len();
            self.census.straight += places.iter().flatten().count();
        }
        let mut places = places.into_iter();
        for path in ended {
            match path.end().and_then(|_| places.next().flatten()) {
                Some(place) => self.arrive(place, path.origin, care.aims)?,
                None => match Descent::new(path, care.aims) {
                    Some(descent) => self.rungs[0].push(descent),
                    None => self.census.astray += 1,
                },
            }
        }
        Ok(spent + certifying)
    }

    /// One round of about `seconds` on the paths that wait on a rung. Returns the counted work.
    pub fn descend(&mut self, context: &Context, found: &mut Found, rung: usize, seconds: f64) -> Result<f64> {
        let scaled = &found.certifier.scaled;
        let mut spent = 0.0;
        if rung > 0 && self.long_program.as_ref().is_none_or(|(compiled, _)| *compiled != rung) {
            let program = LongProgram::new(&scaled.equations, &self.equations, scaled.variables, LADDER[rung - 1]);
            spent += program.setup_seconds();
            self.long_program = Some((rung, program));
        }
        let long_program = self.long_program.as_ref().filter(|_| rung > 0).map(|(_, program)| program);
        let in_doubles = work::DESCENT * self.program.seconds(false) + 2.0 * self.program.seconds(true);
        let step_seconds = long_program.map_or(in_doubles, LongProgram::step_seconds);
        let (count, turn) = Round::new(seconds, step_seconds).among(self.rungs[rung].len());
        let paths = &mut self.rungs[rung][..count];
        let steps = match long_program {
            Some(program) => descend(context, || program, paths, turn)?,
            None => descend(context, || InDoubles::new(&self.program), paths, turn)?,
        };
        let stopped: Vec<Descent> = self.rungs[rung].extract_if(..count, |path| path.outcome.is_some()).collect();
        Ok(spent + steps as f64 * step_seconds + self.sort_out(context, found, rung, stopped)?)
    }

    /// Certifies the landings, and sends the other paths on. Returns the counted work.
    fn sort_out(&mut self, context: &Context, found: &mut Found, rung: usize, stopped: Vec<Descent>) -> Result<f64> {
        let landing =
            |path: &Descent| if let Some(Outcome::Landed(end)) = &path.outcome { Some(end.clone()) } else { None };
        let bits = |k: usize| (k * DIGIT_BITS * LADDER[rung - 1]).next_multiple_of(64) as u64;
        let precisions = if rung == 0 { BITS_AFTER_DOUBLES.to_vec() } else { vec![bits(1), bits(2)] };
        let (places, spent) =
            found.enrol_with(context, &stopped.iter().filter_map(landing).collect::<Vec<_>>(), &precisions)?;
        let mut places = places.into_iter();
        for mut path in stopped {
            match path.outcome.take() {
                Some(Outcome::Landed(_)) => match places.next().flatten() {
                    Some(place) => self.arrive(place, path.origin, path.aims)?,
                    None if path.false_landings + 1 < MOST_FALSE_LANDINGS => {
                        path.false_landings += 1;
                        self.rungs[rung].push(path);
                    }
                    None => self.promote(path, rung),
                },
                Some(Outcome::NeedsPrecision) => self.promote(path, rung),
                Some(Outcome::OffPath) => self.repeat(path.origin, path.aims),
                Some(Outcome::TooDeep) | None => {}
            }
        }
        Ok(spent)
    }

    fn promote(&mut self, path: Descent, rung: usize) {
        if rung == 0 {
            self.census.lost += 1;
            self.census.diverged += usize::from(path.is_diverging(self.program.first_multiplier));
        }
        if let Some(waiting) = self.rungs.get_mut(rung + 1) {
            waiting.push(path.resumed());
        }
    }

    /// A simple point is the end of one path only. Of two that come to it, one has jumped.
    fn arrive(&mut self, place: Place, origin: Vec<Double>, aims: Aims) -> Result<()> {
        let Some((rival, rival_aims)) = self.arrivals.remove(&place) else {
            self.arrivals.insert(place, (origin, aims));
            return Ok(());
        };
        match (aims, rival_aims) {
            (Aims::USUAL, _) => {
                self.repeat(origin, aims);
                self.repeat(rival, rival_aims);
            }
            (_, Aims::USUAL) => {
                self.arrivals.insert(place, (origin, aims));
                self.repeat(rival, rival_aims);
            }
            _ => [origin, rival].iter().try_for_each(|origin| self.retrace(origin))?,
        }
        Ok(())
    }

    /// Takes a path back to before its origin. It counts again when it sets out anew.
    fn retrace(&mut self, origin: &[Double]) -> Result<()> {
        let Census { started, followed, straight, astray, .. } = &mut self.census;
        match self.start.retrace(origin)? {
            true => [started, followed, straight].into_iter().for_each(|count| *count = count.saturating_sub(1)),
            false => *astray += 1,
        }
        Ok(())
    }

    /// Follows a path again from its origin, unless it has been followed closely already.
    fn repeat(&mut self, origin: Vec<Double>, aims: Aims) {
        match aims {
            Aims::USUAL => self.repeated.push(Path::new(origin, Course::Line)),
            _ => self.census.astray += 1,
        }
    }

    #[cfg(test)]
    pub fn fresh_paths(&mut self) -> &mut Vec<Path> {
        &mut self.fresh
    }

    /// As if the polyhedral path before one fresh path had jumped to that before another.
    #[cfg(test)]
    pub fn jump(&mut self, from: usize, to: usize) {
        let near: Vec<_> = self.fresh[to].origin.iter().map(|x| x.scaled(1.0 + 1e-12)).collect();
        self.start.misplace(&self.fresh[from].origin, &near);
        self.fresh[from] = Path::new(near, Course::Line);
    }
}
