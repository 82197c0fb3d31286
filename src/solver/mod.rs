//! The solver: presolve, a race of three engines to count the points, and then lifting of what is missing.
//!
//! ```text
//! problem -> presolve -> | paths:    certified simple points  (a lower bound) | -> ledger -> lift
//!                        | basis:    a staircase              (an upper bound)|
//!                        | homotopy: everything, at a known price             |
//! ```
//!
//! Floating point never decides that a result is complete. `race.rs` says whose turn it is, and this page what is done
//! with the count. Multiple points are always lifted from their residues. Simple points are the certified ones, unless
//! it is cheaper to lift them than to find the rest, or to refine them.

mod basis;
mod census;
mod count;
mod deformation;
mod disc_roots;
mod homotopy;
mod images;
mod isolated;
mod ledger;
mod lift;
mod primes;
mod race;
mod selection;
mod sweep;
mod ties;

use self::census::Census;
pub use self::deformation::Deformation;
pub use self::disc_roots::{DiscRoots, disc_roots};
pub use self::isolated::{Isolated, Kernels};
use self::lift::Lifter;
pub use self::lift::{PRIMES, REPLAYS};
use self::race::{Engines, Race};
pub use self::selection::{Curves, Locus, Selection};
pub use self::sweep::{Carried, Member, Sweep};
pub use self::ties::{Values, ties};
use crate::arith::modular::field::Field;
use crate::numeric::Found;
use crate::plan::cost;
use crate::problem::Problem;
use crate::problem::formulation::{Formulation, Kind, Posed};
use crate::solution::assembly::{self, Groups};
use crate::solution::exact::Exact;
use crate::solution::modular::Sets;
use crate::solution::significance::Square;
use crate::solution::{Report, Solution, linear_form};
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Setback, Unlucky, redraw};
use crate::support::options::{Method, Options, Start};
use crate::support::random::Random;

/// Races that are run over Q, should the primes of one turn out to be bad.
const RACES: usize = 4;
/// Where lifting is likely to be so many times cheaper than refining the certified points, the basis gets this part of
/// the refinement's price to give the points modulo primes.
const LIKELY_SAVING: f64 = 2.0;
const CENSUS_SHARE: f64 = 0.25;
/// The part of the paths' and the refinement's work that lifting gets even where it looks dearer.
const LIFTING_SHARE: f64 = 0.125;

pub struct Solver<'a> {
    problem: &'a Problem,
    options: &'a Options,
    formulation: Formulation<'a>,
}

/// The isolated points over Q: certified simple ones, and exact sets for the rest.
struct Located {
    certified: Option<Found>,
    /// Missing where nothing was lifted.
    groups: Option<Groups<Exact>>,
    report: Report,
    /// Certified points that were lifted too, if a partial result may be wanted.
    spare: Option<Found>,
}

/// What the points are wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Purpose {
    Boxes,
    Parametrization,
}

/// How the simple points were got.
enum Settled {
    /// With all others.
    Lifted(Groups<Exact>),
    /// The race holds them. These are the multiple points, if there are any.
    Certified(Option<Groups<Exact>>),
}

impl<'a> Solver<'a> {
    pub fn new(context: &Context, problem: &'a Problem, options: &'a Options) -> Result<Self> {
        linear_form::check(problem.variables().len(), options.linear_form.as_deref())?;
        options.method.resolved(problem.characteristic())?;
        // A method or a start that is asked for runs on the problem as it is given.
        let may_presolve = options.method == Method::Auto && options.start == Start::Auto;
        let formulation = Formulation::new(context, problem, may_presolve)?;
        formulation.kind.admit(options)?;
        Ok(Self { problem, options, formulation })
    }

    /// The parametrization in rational form.
    pub fn parametrize(&self, context: &Context) -> Result<Solution> {
        if self.problem.characteristic() == 0 {
            let (groups, report) = self.over_q(context)?;
            return assembly::over_q(context, self.problem, groups, report);
        }
        let (field, sets, report) = self.over_prime_field(context)?;
        let groups = Groups::in_any_form(
            context,
            &field,
            &sets,
            self.problem.variables().len(),
            self.options.linear_form.as_deref(),
        )?;
        Ok(assembly::over_prime_field(self.problem, &field, &groups, report))
    }

    /// The points in sets, which need have no linear form in common.
    pub fn over_prime_field(&self, context: &Context) -> Result<(Field, Sets, Report)> {
        let mut race = self.race(context, Engines::of(self.options.method).without_paths(), &mut self.random(context));
        race.count()?;
        let Census { source, mut residues } = race.ledger.census.take().expect("without paths, only a census counts");
        let (field, sets) = residues.swap_remove(0);
        let sets = source.in_problem(context, &field, &sets)?;
        Ok((field, sets, race.report()))
    }

    /// The points in one set for each multiplicity.
    pub fn over_q(&self, context: &Context) -> Result<(Groups<Exact>, Report)> {
        let (mut random, mut engines) = (self.random(context), Engines::of(self.options.method));
        let attempt = || {
            let mut race = self.race(context, engines, &mut random);
            let groups = match self.settle(context, &mut race, Purpose::Parametrization, &mut random)? {
                Settled::Lifted(groups) => Some(groups),
                Settled::Certified(multiple) => self.with_certified(context, &mut race, multiple, &mut random)?,
            };
            let Some(groups) = groups else {
                // The certified points are not a set over Q, or are too ill-conditioned to refine.
                engines = engines.without_paths();
                return Err(Unlucky::Reconstruction.into());
            };
            Ok((groups, race.report()))
        };
        redraw(RACES, attempt).map_err(Setback::into_error)
    }

    /// Finds all isolated points over Q, without parametrizing the certified ones. If the options allow a partial
    /// result, a time limit or a cancellation leaves those that are certified by then.
    fn locate(&self, context: &Context) -> Result<Located> {
        let (mut random, mut engines) = (self.random(context), Engines::of(self.options.method));
        let attempt = || {
            let mut race = self.race(context, engines, &mut random);
            let (groups, stop) = match self.settle(context, &mut race, Purpose::Boxes, &mut random) {
                Ok(Settled::Lifted(groups)) => {
                    let wanted = self.options.partial.then(|| self.certified(&context.unstoppable(), &mut race));
                    let spare = wanted.transpose()?.flatten();
                    return Ok(Located { certified: None, groups: Some(groups), report: race.report(), spare });
                }
                Ok(Settled::Certified(multiple)) => (multiple, None),
                Err(Setback::Fatal(error)) if self.options.keeps_partial_result(&error) => (None, Some(error)),
                Err(setback) => return Err(setback),
            };
            let (report, unstoppable) = (race.report(), context.unstoppable());
            let certified = self.certified(if self.options.partial { &unstoppable } else { context }, &mut race)?;
            if certified.is_none() && race.ledger.certified > 0 && stop.is_none() {
                engines = engines.without_paths();
                return Err(Unlucky::SingularPoint.into());
            }
            let count = certified.as_ref().map_or(0, Found::count);
            let report = stop.map_or(report, |error| report.stopped_by(&error, count));
            Ok(Located { certified, groups, report, spare: None })
        };
        redraw(RACES, attempt).map_err(Setback::into_error)
    }

    fn random(&self, context: &Context) -> Random {
        context.random(self.problem.fingerprint())
    }

    fn race<'r>(&'r self, context: &'r Context, engines: Engines, random: &mut Random) -> Race<'r> {
        Race::new(context, &self.formulation, engines, self.options, random.fork())
    }

    /// The square system that the points solve, unless one would have to be drawn.
    fn square(self) -> Option<Square> {
        let Formulation { kind, first, .. } = self.formulation;
        (kind != Kind::Overdetermined).then_some(Square { system: first.system, isolates: kind == Kind::Square })
    }

    /// Counts the points over Q, and gets each of them certified or lifted.
    fn settle(&self, context: &Context, race: &mut Race, purpose: Purpose, random: &mut Random) -> Attempt<Settled> {
        race.count()?;
        let (system, reduced) = (&self.formulation.first.system, self.formulation.for_heights());
        let simple = race.ledger.census.as_ref().map_or(race.ledger.certified, Census::simple);
        let height = cost::height(reduced, simple as f64, None);
        // What is still to pay once the simple points are certified, and once they are lifted.
        let (after_paths, after_lifting) = match purpose {
            Purpose::Boxes => (0.0, cost::isolation_seconds(simple as f64)),
            Purpose::Parametrization => (cost::reconstruction(system, simple as f64, height).seconds, 0.0),
        };
        if race.ledger.census.is_none() && LIKELY_SAVING * lift::likely_price(reduced, simple, height) < after_paths {
            race.take_census(CENSUS_SHARE * after_paths)?;
        }
        let Some(census) = race.ledger.census.take() else { return Ok(Settled::Certified(None)) };
        let requested = self.options.linear_form.as_deref().filter(|_| purpose == Purpose::Parametrization);
        let mut lifter = Lifter::new(context, race.counted_system(), &census, requested, height, random.fork());
        let multiple = lifter.multiple_points()?;

        let before = race.spent_on_paths();
        while race.ledger.certified <= simple {
            let saving = lifter.price_of_simple_points() + after_lifting - after_paths;
            let is_certified = race.ledger.certified == simple;
            // The height is a guess, so lifting always has a share: the points may be short.
            let rival = if is_certified { after_paths } else { race.spent_on_paths() + after_paths - after_lifting };
            let is_lifting_due = simple > 0 && (saving <= 0.0 || lifter.after_next_step() < LIFTING_SHARE * rival);
            if is_certified && !is_lifting_due {
                return Ok(Settled::Certified(multiple));
            }
            let allowance = saving + lifter.spent - (race.spent_on_paths() - before);
            let has_looked = !is_lifting_due && allowance > 0.0 && race.look_for(simple, allowance)?;
            if !has_looked && let Some(mut groups) = lifter.advance()? {
                groups.sets.extend(multiple.into_iter().flat_map(|groups| groups.sets));
                return Ok(Settled::Lifted(groups));
            }
        }
        Err(Unlucky::Prime.into())
    }

    /// The certified points in the problem's variables. `None` if there were no paths, or a point cannot be certified
    /// in the problem itself.
    fn certified(&self, context: &Context, race: &mut Race) -> Result<Option<Found>> {
        let Posed { system, reduced, .. } = &self.formulation.first;
        match race.take_found() {
            Some(found) if reduced.system != *system => found.extended(context, system, &reduced.coordinates),
            found => Ok(found),
        }
    }

    /// The multiple points with the certified ones' parametrization, if those have one.
    fn with_certified(
        &self,
        context: &Context,
        race: &mut Race,
        multiple: Option<Groups<Exact>>,
        random: &mut Random,
    ) -> Result<Option<Groups<Exact>>> {
        let chosen = multiple.as_ref().map(|groups| &groups.linear_form[..]).or(self.options.linear_form.as_deref());
        let forms = linear_form::candidates(self.problem.variables().len(), chosen);
        let mut groups = multiple.unwrap_or_else(|| Groups { linear_form: forms[0].clone(), sets: Vec::new() });
        if race.ledger.certified == 0 {
            return Ok(Some(groups));
        }
        let Some(found) = self.certified(context, race)? else { return Ok(None) };
        let mut heights = |form: &[i64]| race.heights(found.count(), form);
        Ok(found.exact(context, &forms, &mut heights, random)?.map(|(linear_form, simple)| {
            groups.sets.insert(0, (1, simple));
            Groups { linear_form, ..groups }
        }))
    }
}
