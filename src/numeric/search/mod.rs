//! The search for points, as an engine that works in slices.
//!
//! It has four means: a start system's paths, their descents in doubles, their descents in long floats, and loops. Each
//! round goes to the one whose points have lately been cheapest. Where none finds any, that shares the work evenly, so
//! the total is within a small factor of what the best would have needed. A stacked system has no start, and only loops.

use malachite_nz::integer::Integer;

use super::ahead;
use super::draw::{Census, Draw};
use super::found::Found;
use super::loops::Loops;
use super::start::{self, Cells, Start};
use crate::plan::cost;
use crate::plan::family::Family;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::random::Random;

const MOST_DRAWS: usize = 6;
/// Points are certified at least this often, in counted seconds.
const LONGEST_ROUND: f64 = 0.5;
/// Where there is a choice of means, a round is this part of the work so far, or the shortest one.
const CONTESTED_ROUND: f64 = 1.0 / 8.0;
const SHORTEST_ROUND: f64 = 2e-3;
/// The part of a slice that may be left unused.
const SLACK: f64 = 0.2;
/// Descents wait until they fill the lanes twice, while other paths are under way.
const FEW_PATHS: usize = 16;
/// Loops may begin before a start system's paths have ended, if less than this part of those lead to points.
const LOW_YIELD: f64 = 0.6;
/// They then get no more work than the paths have had, but for this part of the paths' estimate.
const HEAD_START: f64 = 0.3;
/// Under a bound, loops end after this many fruitless paths for each point.
const FRUITLESS_LOOPS: usize = 2;
/// The same where there are no other means.
const FRUITLESS_LOOPS_ALONE: usize = 24;
/// The fruitless work after which a means is given up: so many times that of the first start system, and seconds more.
const PATIENCE_UNDER_A_BOUND: [f64; 2] = [0.5, 0.02];
const PATIENCE_FOR_A_COUNT: [f64; 2] = [50.0, 20.0];
/// While at most this part of the points are missing, long floats go on for this part of the rival engine's work.
const NEARLY_ALL: f64 = 0.02;
const RIVAL_SHARE: f64 = 0.25;
/// The least and the most that long floats are favoured by, as few or all of the lost paths must lead to points.
const FAVOUR: [f64; 2] = [0.5, 8.0];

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Means {
    Paths,
    Descents,
    Loops,
    LongFloats,
}

/// What a means has cost and found lately.
#[derive(Clone, Copy, Debug, Default)]
struct Account {
    seconds: f64,
    points: f64,
    /// The work since it last found a point, and in all.
    fruitless: f64,
    total: f64,
}

impl Account {
    fn price(self) -> f64 {
        self.seconds / (self.points + 1.0)
    }

    /// Points count half as much after each round, and work after each that finds some.
    fn record(&mut self, seconds: f64, points: usize) {
        let (kept, fruitless) = if points == 0 { (1.0, self.fruitless + seconds) } else { (0.5, 0.0) };
        let points = 0.5 * self.points + points as f64;
        *self = Self { seconds: kept * self.seconds + seconds, points, fruitless, total: self.total + seconds };
    }
}

/// The numeric engine. What it has found after a sequence of calls depends on the seed alone.
pub struct Paths {
    found: Found,
    family: Option<Family>,
    /// The family's, or else the root bound.
    paths: u64,
    /// Of following the family's paths once.
    estimate: f64,
    random: Random,
    cells: Option<Cells>,
    draws: Vec<Draw>,
    /// The number of points when the last start system was drawn.
    known_at_draw: usize,
    /// The work on the first start system in doubles.
    first_pass: f64,
    /// How many more paths there are than the last root bound.
    spare_paths: usize,
    loops: Option<Loops>,
    accounts: [Account; 4],
    /// The counted seconds of the engine that would have to count the points otherwise.
    pub rival: f64,
}

impl Paths {
    pub fn new(context: &Context, system: &System<Integer>, family: &Family, random: Random) -> Result<Self> {
        let cost = cost::tracking(system, family);
        context.require_memory(cost.bytes, "following the paths numerically")?;
        Ok(Self {
            family: Some(family.clone()),
            estimate: cost.seconds,
            ..Self::begin(context, system, family.paths, random)?
        })
    }

    /// For a system whose last row has constants that can be moved without passing the root bound.
    pub fn by_loops(context: &Context, system: &System<Integer>, bound: u64, mut random: Random) -> Result<Self> {
        limits::PATHS.admit(bound as f64)?;
        context.require_memory(cost::loops(system, bound as f64).bytes, "following the paths numerically")?;
        let paths = Self::begin(context, system, bound, random.fork())?;
        Ok(Self { loops: Some(Loops::new(&paths.found.certifier.scaled, true, random)), ..paths })
    }

    fn begin(context: &Context, system: &System<Integer>, paths: u64, random: Random) -> Result<Self> {
        Ok(Self {
            found: Found::none(context, system)?,
            family: None,
            paths,
            estimate: 0.0,
            random,
            cells: None,
            draws: Vec::new(),
            known_at_draw: 0,
            first_pass: 0.0,
            spare_paths: 0,
            loops: None,
            accounts: Default::default(),
            rival: 0.0,
        })
    }

    /// Works for about `seconds` more of counted work, or until the goal is met or nothing is left to try.
    ///
    /// # Errors
    /// A limit or a cancellation. What has been certified stays.
    pub fn advance(&mut self, context: &Context, seconds: f64, goal: Goal) -> Result<()> {
        let (before, mut shown) = (self.spent(), 0.0);
        context.begin("following the paths");
        if let Goal::AtMost(bound) = goal {
            self.spare_paths = (self.paths as usize).saturating_sub(bound);
        }
        while self.spent() - before <= (1.0 - SLACK) * seconds
            && let Some(means) = self.cheapest(goal)
        {
            context.check()?;
            let is_contested = matches!(goal, Goal::Exactly(_)) || !self.is_on_course() || means != Means::Paths;
            let usual = if is_contested { SHORTEST_ROUND.max(CONTESTED_ROUND * self.spent()) } else { LONGEST_ROUND };
            let known = self.found.count();
            let spent = self.work(context, means, usual.min(LONGEST_ROUND).min(seconds - (self.spent() - before)))?;
            self.accounts[means as usize].record(spent, self.found.count() - known);
            if self.draws.len() == 1 && matches!(means, Means::Paths | Means::Descents) {
                self.first_pass += spent;
            }
            let done =
                if self.family.is_some() { self.followed() } else { self.found.count() } as f64 / self.paths as f64;
            context.advance(done - std::mem::replace(&mut shown, done));
        }
        Ok(())
    }

    /// The counted work so far, in seconds on one thread.
    pub fn spent(&self) -> f64 {
        self.accounts.iter().map(|account| account.total).sum()
    }

    /// Whether the goal is met, or nothing is worth trying for it. An exact goal is worth more than a bound.
    pub fn is_exhausted(&self, goal: Goal) -> bool {
        self.cheapest(goal).is_none()
    }

    /// Whether no path has yet shown, by a diverging or singular end, that the root bound will be missed. Without a
    /// start, whether the loops still bring points.
    pub fn is_on_course(&self) -> bool {
        if self.family.is_some() {
            self.census().lost <= self.spare_paths
        } else {
            !self.have_loops_failed(FRUITLESS_LOOPS)
        }
    }

    /// The paths of the first start system that have been followed, or else those of the loops.
    pub fn followed(&self) -> usize {
        self.loops.as_ref().filter(|_| self.family.is_none()).map_or(self.census().followed, Loops::followed)
    }

    /// Whether the loops have been fruitless for so many paths for each point.
    fn have_loops_failed(&self, patience: usize) -> bool {
        self.loops.as_ref().is_some_and(|loops| loops.fruitless > patience * (self.found.count() + FEW_PATHS / 2))
    }

    /// Those of them that were seen to grow beyond all bounds.
    pub fn diverged(&self) -> usize {
        self.census().diverged.min((self.paths as usize).saturating_sub(self.found.count()))
    }

    pub fn found(&self) -> &Found {
        &self.found
    }

    pub fn into_found(self) -> Found {
        self.found
    }

    fn census(&self) -> Census {
        self.draws.first().map_or_else(Census::default, |draw| draw.census)
    }

    /// The means for the next round, if any is worth one.
    fn cheapest(&self, goal: Goal) -> Option<Means> {
        let missing = goal.count().checked_sub(self.found.count()).filter(|&missing| missing > 0)?;
        let price = |means: Means| {
            let price = self.accounts[means as usize].price();
            match means {
                Means::Paths if self.draws.is_empty() => self.estimate / missing as f64,
                Means::LongFloats => {
                    let lost: usize = self.draws.iter().filter_map(Draw::lost).map(|(_, count)| count).sum();
                    price / (FAVOUR[1] * missing as f64 / lost as f64).clamp(FAVOUR[0], FAVOUR[1])
                }
                _ => price,
            }
        };
        let all = [Means::Descents, Means::Paths, Means::LongFloats, Means::Loops];
        all.into_iter().filter(|&means| self.is_open(means, goal)).min_by(|&a, &b| price(a).total_cmp(&price(b)))
    }

    fn is_open(&self, means: Means, goal: Goal) -> bool {
        if self.family.is_none() {
            return means == Means::Loops && !self.have_loops_failed(FRUITLESS_LOOPS_ALONE);
        }
        let is_exact = matches!(goal, Goal::Exactly(_));
        let has_paths = self.draws.iter().any(Draw::has_paths);
        let lingering: usize = self.draws.iter().map(Draw::lingering).sum();
        let is_first_pass_over = self.draws.len() > 1 || self.draws.len() == 1 && !has_paths && lingering == 0;
        let [passes, seconds] = if is_exact { PATIENCE_FOR_A_COUNT } else { PATIENCE_UNDER_A_BOUND };
        let is_close = (self.found.count() + FEW_PATHS) as f64 >= (1.0 - NEARLY_ALL) * goal.count() as f64;
        let more = if means == Means::LongFloats && is_close { RIVAL_SHARE * self.rival } else { 0.0 };
        let is_patient = self.accounts[means as usize].fruitless < passes * self.first_pass + seconds + more;
        match means {
            Means::Paths => has_paths || lingering == 0 && self.is_worth_a_draw(is_exact),
            Means::Descents => lingering >= if has_paths { FEW_PATHS } else { 1 },
            Means::LongFloats => is_patient && is_first_pass_over && self.lowest_rung().is_some(),
            Means::Loops => {
                let is_spent = !is_exact && self.have_loops_failed(FRUITLESS_LOOPS);
                let is_ahead = self.accounts[means as usize].total > self.first_pass + HEAD_START * self.estimate;
                is_patient && !is_spent && (is_first_pass_over || self.has_low_yield(goal) && !is_ahead)
            }
        }
    }

    fn has_low_yield(&self, goal: Goal) -> bool {
        let Census { straight, lost, .. } = self.census();
        match goal {
            Goal::Exactly(count) => (count as f64) < LOW_YIELD * self.paths as f64,
            Goal::AtMost(_) => lost >= FEW_PATHS && (straight as f64) < LOW_YIELD * (straight + lost) as f64,
        }
    }

    /// Under a bound, only paths that went astray call for another start system, and only while those bring points.
    fn is_worth_a_draw(&self, is_exact: bool) -> bool {
        let Some(Census { started, followed, astray, .. }) = self.draws.last().map(|draw| draw.census) else {
            return true;
        };
        let has_failed = astray > 0 || (started.min(followed) as u64) < self.paths;
        let was_fruitful = self.draws.len() == 1 || self.found.count() > self.known_at_draw;
        self.draws.len() < MOST_DRAWS && (is_exact || has_failed && was_fruitful)
    }

    /// The draw and the rung that long floats work on next. Later draws mostly lose the same paths, so they lag.
    fn lowest_rung(&self) -> Option<(usize, usize)> {
        let waiting = self.draws.iter().enumerate().filter_map(|(k, draw)| Some((k, draw.lost()?.0)));
        waiting.min_by_key(|&(k, rung)| rung + 2 * k)
    }

    /// One round. Returns the counted work.
    fn work(&mut self, context: &Context, means: Means, seconds: f64) -> Result<f64> {
        let descent = match means {
            Means::Descents => self.draws.iter().position(|draw| draw.lingering() > 0).map(|k| (k, 0)),
            _ => self.lowest_rung(),
        };
        let found = &mut self.found;
        match means {
            Means::Paths => match self.draws.iter_mut().find(|draw| draw.has_paths()) {
                Some(draw) => draw.follow(context, found, seconds),
                None => self.draw(context),
            },
            Means::Descents | Means::LongFloats => {
                descent.map_or(Ok(0.0), |(k, rung)| self.draws[k].descend(context, found, rung, seconds))
            }
            Means::Loops => match &mut self.loops {
                Some(loops) => loops.advance(context, found, seconds),
                None => Ok(self
                    .loops
                    .insert(Loops::new(&found.certifier.scaled, false, self.random.fork()))
                    .setup_seconds()),
            },
        }
    }

    /// Draws a start system. Returns the counted work.
    fn draw(&mut self, context: &Context) -> Result<f64> {
        let family = self.family.as_ref().expect("only a family has paths");
        let (cells, spent) = match self.cells.take() {
            Some(cells) => (cells, 0.0),
            None => start::cells(context, family, &mut self.random)?,
        };
        let (cells, mut same) = (self.cells.insert(cells), self.random.clone());
        let mut draw = Draw::new(Start::draw(context, family, cells, &mut self.random)?, &self.found.certifier.scaled);
        if let Some(outlet) = context.outlet().filter(|outlet| outlet.is_worth(self.estimate)) {
            let twin = Start::draw(context, family, cells, &mut same)?;
            draw.foresight = Some(ahead::foresight(outlet, &self.found, twin, self.paths, self.estimate));
        }
        let setup = draw.setup_seconds();
        self.draws.push(draw);
        self.known_at_draw = self.found.count();
        Ok(spent + setup)
    }
}

#[cfg(test)]
mod tests;
