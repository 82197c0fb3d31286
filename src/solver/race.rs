//! Whose turn it is, until the ledger has the count and knows whether there are curves.
//!
//! Each engine has a clock, which runs with its counted work, and the one whose clock is furthest behind gets a slice.
//! Slices grow with the work so far. So the total is within a small factor of the best engine's, with no estimate to go
//! wrong, and a seed replays a run. The root bounds and the paths share a clock, since the paths need a start.
//!
//! The basis's clock runs fast for as long as the paths are on course for the root bound, so that generic problems pay
//! little for it. Once many paths have missed or a curve has shown, it is their clock that runs fast. Over F_P
//! there are no paths, and the root bounds' clock runs fast. The homotopy's clock stands at its price.
//!
//! An overdetermined problem has only the basis. For a lower rank, the basis waits until the loops bring no more points.

use malachite_nz::integer::Integer;

use super::basis::Basis;
use super::count::Verdict;
use super::homotopy::{Finding, Homotopy};
use super::ledger::{Followed, Ledger};
use crate::basis::Hints;
use crate::numeric::{Found, Goal, Heights, Paths};
use crate::plan::family::{Family, cached};
use crate::plan::root_bounds::RootBounds;
use crate::plan::{cost, planner, porteous};
use crate::problem::formulation::{Formulation, Kind};
use crate::problem::presolve::Reduced;
use crate::problem::system::System;
use crate::solution::Report;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::{Method, Options, Start};
use crate::support::random::Random;

/// In counted seconds: the shortest slice, which is also the head start of the root bounds and the paths.
const FIRST_SLICE: f64 = 0.002;
/// A slice is this part of the engine's work so far.
const SLICE_PER_SPENT: f64 = 0.5;
/// How many times faster the clock of an unlikely winner runs.
const HANDICAP: f64 = 16.0;
/// The same for the basis, while every path brings a point.
const ON_COURSE_HANDICAP: f64 = 100.0;
/// The same once a whole slice has brought none.
const STALLED_HANDICAP: f64 = 4.0;
/// The same for the paths, once many have missed. Their points are still likely to be needed.
const PATHS_HANDICAP: f64 = 4.0;
/// The root bound is out of reach if more than this part of the paths have brought no point.
const MISSED: f64 = 0.1;
/// Root bounds that take longer than this are no sign of a generic problem.
const LONG_ROOT_BOUNDS: f64 = 0.06;
/// Where every root bound is past the limit, the points are likely to be too many. Unless there is a time limit, the
/// basis then has this long.
const WITHOUT_A_BOUND: f64 = 10.0;
/// No homotopy is run before the others have had this long, since it may leave open whether there are curves.
const HOMOTOPY_WAITS: f64 = 0.02;

/// The engines that may run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Engines {
    paths: bool,
    basis: bool,
    homotopy: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Turn {
    Bounds,
    Paths,
    Basis,
    Homotopy,
}

pub struct Race<'a> {
    context: &'a Context,
    formulation: &'a Formulation<'a>,
    reduced: &'a Reduced,
    pub ledger: Ledger,
    engines: Engines,
    is_start_forced: bool,
    has_time_limit: bool,
    /// Whether a partial result would be kept.
    wants_early_points: bool,
    random: Random,
    bounds: RootBounds<'a>,
    /// With their start, and its number of paths.
    paths: Option<(Paths, Start, u64)>,
    /// Whether their last slice brought no point.
    has_stalled: bool,
    basis: Basis<'a>,
    homotopy: Homotopy<'a>,
    /// Why the paths or the homotopy have dropped out.
    refusal: Option<Error>,
}

impl Engines {
    pub fn of(method: Method) -> Self {
        Self { paths: method != Method::Symbolic, basis: method == Method::Auto, homotopy: method != Method::Numeric }
    }

    pub fn without_paths(self) -> Self {
        Self { paths: false, homotopy: true, ..self }
    }

    fn fit_for(self, kind: Kind) -> Self {
        let paths = self.paths && kind != Kind::Overdetermined;
        if kind == Kind::Square { self } else { Self { paths, basis: self.basis || !paths, homotopy: false } }
    }
}

impl<'a> Race<'a> {
    pub fn new(
        context: &'a Context,
        formulation: &'a Formulation<'a>,
        engines: Engines,
        options: &Options,
        mut random: Random,
    ) -> Self {
        let (reduced, weights) = (&formulation.first.reduced, formulation.first.weights.as_deref());
        Self {
            context,
            formulation,
            reduced,
            ledger: Ledger::new(porteous::degree_bound(formulation)),
            engines: engines.fit_for(formulation.kind),
            is_start_forced: options.start != Start::Auto,
            has_time_limit: options.time_limit.is_some(),
            wants_early_points: options.partial,
            bounds: RootBounds::new(
                &reduced.system,
                weights,
                Some(options.start).filter(|_| formulation.kind == Kind::Square),
            ),
            paths: None,
            has_stalled: false,
            basis: Basis::new(formulation, random.fork()),
            homotopy: Homotopy::new(reduced, formulation.problem.characteristic()),
            random,
            refusal: None,
        }
    }

    /// Runs the engines until the ledger is settled, or none can add to it.
    ///
    /// # Errors
    /// A cancellation, the time limit, or the reason why the last engine that could count has dropped out.
    pub fn count(&mut self) -> Result<()> {
        while self.ledger.count.is_none() || self.ledger.finite.is_none() {
            let clocks =
                [Turn::Bounds, Turn::Paths, Turn::Basis, Turn::Homotopy].map(|turn| Some((self.clock(turn)?, turn)));
            let Some((_, turn)) = clocks.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            self.take(turn, Goal::AtMost(self.ledger.bound.0 as usize), f64::INFINITY)?;
        }
        if self.ledger.count.is_some() || (!self.engines.homotopy && !self.engines.basis && self.paths.is_some()) {
            return Ok(());
        }
        let is_hopeless = self.is_hopeless();
        let (others, basis) = (self.refusal.take().or(self.bounds.refusal.take()), self.basis.refusal.take());
        Err(match (others, basis) {
            (Some(others), _) if is_hopeless => {
                others.and("a Gröbner basis did not settle it soon, and a time limit would let that go on")
            }
            (Some(others), Some(basis)) if basis.kind() == ErrorKind::Limit => others.and(basis),
            (others, basis) => others.or(basis).expect("an engine that drops out has a reason"),
        })
    }

    /// `None` if the engine has nothing to do now.
    fn clock(&self, turn: Turn) -> Option<f64> {
        let (is_counted, numeric) = (self.ledger.count.is_some(), self.spent_on_paths());
        match turn {
            Turn::Basis if !self.engines.basis || self.basis.is_exhausted() || self.is_hopeless() => None,
            Turn::Basis if is_counted => Some(0.0),
            _ if is_counted => None,
            Turn::Bounds if !self.needs_bounds() => None,
            Turn::Bounds => {
                Some(if self.engines.paths { numeric } else { HANDICAP * (numeric - FIRST_SLICE).max(0.0) })
            }
            Turn::Paths => {
                self.can_follow(Goal::AtMost(self.ledger.bound.0 as usize)).then(|| self.paths_handicap() * numeric)
            }
            Turn::Basis => self.basis_clock(),
            Turn::Homotopy if !self.engines.homotopy || (self.needs_bounds() && !self.engines.basis) => None,
            Turn::Homotopy => self.homotopy.price(&self.bounds).map(|price| price + HOMOTOPY_WAITS),
        }
    }

    fn is_hopeless(&self) -> bool {
        self.left_for_basis() <= 0.0
    }

    fn left_for_basis(&self) -> f64 {
        let has_no_bound =
            self.bounds.is_finished() && self.bounds.families.is_empty() && self.formulation.kind == Kind::Square;
        if has_no_bound && !self.has_time_limit { WITHOUT_A_BOUND - self.basis.spent() } else { f64::INFINITY }
    }

    fn paths_handicap(&self) -> f64 {
        let has_missed =
            |(paths, ..): &(Paths, _, _)| (self.ledger.certified as f64) < (1.0 - MISSED) * paths.followed() as f64;
        match self.ledger.finite {
            _ if self.wants_early_points => 1.0,
            Some(false) => HANDICAP,
            _ if self.paths.as_ref().is_some_and(has_missed) => PATHS_HANDICAP,
            _ => 1.0,
        }
    }

    fn basis_clock(&self) -> Option<f64> {
        let (spent, fast) = (self.basis.spent(), HANDICAP * self.basis.spent() + FIRST_SLICE);
        let goal = Goal::AtMost(self.ledger.bound.0 as usize);
        match &self.paths {
            Some((paths, ..)) if !paths.is_on_course() || paths.is_exhausted(goal) => Some(spent),
            // A start that is asked for is followed.
            _ if self.is_start_forced => None,
            _ if self.engines.paths && self.formulation.kind == Kind::LowRank => None,
            _ if !self.engines.paths || self.ledger.finite == Some(false) => Some(spent),
            Some(_) if self.ledger.certified > 0 => {
                Some(if self.has_stalled { STALLED_HANDICAP } else { ON_COURSE_HANDICAP } * spent + FIRST_SLICE)
            }
            _ => {
                // Once the wait for a first point is longer than a generic basis for two primes, that may well win.
                let generic = cost::basis(&self.reduced.system, self.ledger.bound.0 as f64, 2).seconds;
                Some(fast.min(spent + LONG_ROOT_BOUNDS.min(FIRST_SLICE + 2.0 * generic)))
            }
        }
    }

    /// The paths set out once more work on the bounds would cost more than they do, or the count needs no bound.
    fn needs_bounds(&self) -> bool {
        let is_cheap = |family| {
            cost::tracking(&self.reduced.system, family).seconds < self.bounds.spent || self.ledger.count.is_some()
        };
        let may_set_out = self.engines.paths && self.engines.basis && self.bounds.spent > LONG_ROOT_BOUNDS;
        !self.bounds.is_finished()
            && self.paths.is_none()
            && !(may_set_out && self.bounds.families.iter().any(is_cheap))
    }

    fn can_follow(&self, goal: Goal) -> bool {
        match &self.paths {
            _ if !self.engines.paths => false,
            Some((paths, ..)) => !paths.is_exhausted(goal),
            None => self.formulation.kind == Kind::LowRank || !self.needs_bounds() && !self.bounds.families.is_empty(),
        }
    }

    /// Gives the engine a slice, of so many counted seconds at most.
    fn take(&mut self, turn: Turn, goal: Goal, most: f64) -> Result<()> {
        let slice = |spent: f64| (SLICE_PER_SPENT * spent).min(most).max(FIRST_SLICE);
        let outcome = match turn {
            Turn::Bounds => self.advance_bounds(slice(self.bounds.spent)),
            Turn::Paths => self.advance_paths(slice(self.spent_on_paths()), goal),
            Turn::Basis => self.advance_basis(
                (SLICE_PER_SPENT * self.basis.spent()).min(self.left_for_basis()).max(FIRST_SLICE / 8.0),
            ),
            Turn::Homotopy => self.advance_homotopy(),
        };
        match outcome {
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::FieldTooSmall) && self.engines.basis => {
                self.engines.paths &= turn != Turn::Paths;
                self.engines.homotopy &= turn != Turn::Homotopy;
                self.refusal = Some(error);
                self.context.check()
            }
            other => other,
        }
    }

    fn advance_bounds(&mut self, seconds: f64) -> Result<()> {
        self.bounds.advance(self.context, seconds)?;
        if let Some(family) = self.bounds.tightest() {
            self.ledger.bound = (family.paths, family.start);
            if family.paths == 0 && self.engines.paths {
                let start = family.start;
                self.ledger.followed =
                    Some(Followed { start, method: Method::Numeric, paths: 0, is_whole: true, diverged: 0 });
                self.ledger.close();
            }
        }
        if self.bounds.is_finished() && !self.bounds.families.is_empty() {
            self.basis.use_weights(planner::basis_weights(self.reduced.system.variables(), &self.bounds.families));
        }
        Ok(())
    }

    fn advance_paths(&mut self, seconds: f64, goal: Goal) -> Result<()> {
        let Self { context, formulation, reduced, ledger, bounds, random, .. } = self;
        let (paths, start, all) = cached(&mut self.paths, || {
            if formulation.kind == Kind::LowRank {
                return Ok((
                    Paths::by_loops(context, &reduced.system, ledger.bound.0, random.fork())?,
                    Start::Dense,
                    u64::MAX,
                ));
            }
            let family = planner::numeric_family(&reduced.system, &bounds.families);
            Ok((Paths::new(context, &reduced.system, family, random.fork())?, family.start, family.paths))
        })?;
        let outcome = paths.advance(context, seconds, goal);
        let (followed, diverged) = (paths.followed() as u64, paths.diverged() as u64);
        ledger.followed = Some(Followed {
            start: *start,
            method: Method::Numeric,
            paths: followed,
            is_whole: followed == *all,
            diverged,
        });
        self.has_stalled = ledger.certified == paths.found().count();
        ledger.certified = paths.found().count();
        if ledger.certified as u64 == ledger.bound.0 && ledger.count.is_none() {
            ledger.close();
        }
        outcome
    }

    fn advance_basis(&mut self, seconds: f64) -> Result<()> {
        let hints = Hints { certified: self.ledger.certified, bound: self.ledger.bound.0, ..Hints::NONE };
        let verdict = self.basis.advance(self.context, seconds, hints)?;
        self.ledger.finite = self.ledger.finite.or(self.basis.finite);
        self.paths.iter_mut().for_each(|(paths, ..)| paths.rival = self.basis.spent());
        match verdict.filter(|_| self.ledger.count.is_none()) {
            Some(Verdict::AsCertified) => self.ledger.close(),
            Some(Verdict::Census(census)) => self.ledger.enter(*census),
            Some(Verdict::GaveUp(_)) | None => {}
        }
        Ok(())
    }

    fn advance_homotopy(&mut self) -> Result<()> {
        if let Some(Finding { census, followed, has_curves }) =
            self.homotopy.advance(self.context, &mut self.bounds, &mut self.random)?
        {
            self.ledger.enter(census);
            self.ledger.followed = Some(followed);
            self.ledger.finite = self.ledger.finite.or(has_curves.then_some(false));
        }
        Ok(())
    }

    /// Lets the basis go on for so many counted seconds, for the points modulo primes that the count did not need.
    pub fn take_census(&mut self, seconds: f64) -> Result<()> {
        let (most, hints) = (self.basis.spent() + seconds, Hints { bound: self.ledger.bound.0, ..Hints::NONE });
        while self.engines.basis && !self.basis.is_exhausted() && !self.basis.awaits_minors && self.basis.spent() < most
        {
            let slice = (most - self.basis.spent()).max(FIRST_SLICE / 8.0) / 2.0;
            if let Some(Verdict::Census(census)) = self.basis.advance(self.context, slice, hints)? {
                self.ledger.census = Some(*census).filter(|census| Some(census.count()) == self.ledger.count);
                break;
            }
        }
        Ok(())
    }

    /// Gives the paths a slice, of so many counted seconds at most, now that the simple points are counted. Returns
    /// false if they have nothing left to try.
    pub fn look_for(&mut self, simple: usize, most: f64) -> Result<bool> {
        let goal = Goal::Exactly(simple);
        let turn = match self.engines.paths && self.needs_bounds() {
            true => Turn::Bounds,
            false if self.can_follow(goal) => Turn::Paths,
            false => return Ok(false),
        };
        self.take(turn, goal, most).map(|()| true)
    }

    /// The counted seconds of the root bounds and the paths.
    pub fn spent_on_paths(&self) -> f64 {
        self.bounds.spent + self.paths.as_ref().map_or(0.0, |(paths, ..)| paths.spent())
    }

    /// The certified points. The paths end with that.
    pub fn take_found(&mut self) -> Option<Found> {
        self.engines.paths = false;
        self.paths.take().map(|(paths, ..)| paths.into_found())
    }

    /// In the problem's variables, a system that has the census's points and multiplicities.
    pub fn counted_system(&self) -> &'a System<Integer> {
        &self.basis.posed.system
    }

    pub fn report(&self) -> Report {
        self.ledger.report(self.context.seed())
    }

    /// Of so many points' parametrization, by a linear form in the problem's variables.
    pub fn heights(&mut self, points: usize, form: &[i64]) -> Result<Heights> {
        let (whole, reduced) = (&self.formulation.first.system, &self.formulation.first.reduced);
        let (system, bound, points) =
            (self.formulation.for_heights(), self.ledger.bound.0.max(1) as f64, points as f64);
        let terms = form.iter().zip(&reduced.coordinates).filter(|(c, _)| **c != 0).flat_map(|(_, x)| x.exponents());
        let variables: Vec<usize> =
            (0..reduced.system.variables()).filter(|&j| terms.clone().any(|e| e[j] > 0)).collect();
        let is_general = variables.len() == reduced.system.variables();
        // The degree in t takes a mixed volume for each equation.
        let worth = LONG_ROOT_BOUNDS + cost::reconstruction(system, points, points).seconds;
        let allowance = if self.engines.basis { worth } else { f64::INFINITY };
        let of_form = |family: &mut Family| family.degree_in_t_within(self.context, Some(&variables), allowance);
        let degree = self.bounds.tightest().map_or(Ok(None), of_form)?;
        let most = degree.filter(|_| system == whole && is_general).map_or(cost::degree_bound(whole), |tau| tau as f64);
        let height = |system| cost::ample_height(system, points, degree.map(|tau| tau as f64 * points / bound));
        // Presolve lengthens the coefficients, by factors that cancel in the result.
        let likely = if degree.is_some() && system.variables() == whole.variables() {
            height(system).min(height(whole))
        } else {
            height(system)
        };
        Ok(Heights { expected: Some(likely), most: cost::height_bound(whole, most, points) })
    }
}
