//! The policy that joins the two ways. Floating point never decides that a result is complete.
//!
//! Over Q the numeric way goes first. If it certifies as many points as the root bound, they are all. Otherwise the
//! symbolic way counts them modulo a prime: where its simple points are as many as the certified ones, those stand, and
//! only the multiple points are lifted. If not, everything is lifted from that prime.
//!
//! Where the choice is ours and the symbolic homotopy would be long, a Gröbner basis gets a part of its time first.
//! A brief one even comes before further numeric start systems, since a short count is more often right than unlucky.

use crate::arith::modular::field::Field;
use crate::numeric::{Found, Goal, Paths};
use crate::plan::cost::{self, Arithmetic};
use crate::plan::family::{Family, Survey};
use crate::plan::planner::{self, Allowance, within_limits};
use crate::problem::Problem;
use crate::solution::assembly::{self, Groups};
use crate::solution::exact::Exact;
use crate::solution::{Report, Solution, linear_form};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::{Completeness, Method, Options, Start};
use crate::support::random::Random;
use crate::symbolic::{self, Tally, Way};

/// A brief Gröbner basis may take this many times as long as following the paths numerically.
const BRIEF_BASIS: f64 = 10.0;

/// Finds the points in a given way.
trait Solve<T>: FnMut(Way, &mut Random) -> Result<(T, Tally)> {}

impl<T, F: FnMut(Way, &mut Random) -> Result<(T, Tally)>> Solve<T> for F {}

pub struct Policy<'a> {
    context: &'a Context,
    problem: &'a Problem,
    options: &'a Options,
    families: Vec<Family>,
    random: Random,
    /// How the run stands: the last homotopy, and what is known of the count.
    report: Report,
}

/// The isolated points over Q: certified simple ones, and exact sets for the rest.
pub struct Located<'a> {
    pub certified: Option<Found<'a>>,
    /// Missing where no exact work has chosen a linear form.
    pub groups: Option<Groups<Exact>>,
    pub report: Report,
}

impl<'a> Policy<'a> {
    pub fn new(context: &'a Context, problem: &'a Problem, options: &'a Options) -> Result<Self> {
        linear_form::check(problem.variables().len(), options.linear_form.as_deref())?;
        let method = options.method.resolved(problem.characteristic())?;
        context.begin("counting the paths");
        let mut families = planner::families(context, &mut Survey::new(context, problem)?, options.start)?;
        let Family { paths: bound, start, .. } = *tightest(&mut families);
        let (completeness, seed) = (Completeness::Unknown, context.seed());
        let report = Report {
            completeness,
            finite: None,
            stopped: None,
            certified: 0,
            bound,
            start,
            method,
            seed,
            followed: 0,
            diverged: 0,
            not_isolated: 0,
        };
        Ok(Self { context, problem, options, families, random: context.random(problem.system.fingerprint()), report })
    }

    /// The parametrization in rational form.
    pub fn parametrize(&mut self) -> Result<Solution> {
        let (context, problem, requested) = (self.context, self.problem, self.options.linear_form.as_deref());
        if problem.characteristic() != 0 {
            let field = Field::new(problem.characteristic());
            let groups = self.symbolically(Arithmetic::of(&field), |way: Way, random: &mut Random| {
                symbolic::over_prime_field(context, &problem.system, &field, way, requested, random)
            })?;
            return Ok(assembly::over_prime_field(problem, &field, &groups, self.report));
        }
        let Located { certified, mut groups, .. } = self.locate()?;
        if let Some(found) = certified {
            let chosen = groups.as_ref().map(|groups| &groups.linear_form[..]);
            let forms = linear_form::candidates(problem.variables().len(), chosen.or(requested));
            let degree = tightest(&mut self.families).degree_in_t(context)?;
            let expected = cost::height(&problem.system, degree);
            let most = cost::height_bound(&problem.system, degree as f64, found.count() as f64);
            groups = match found.exact(context, &forms, Some(expected), most, &mut self.random)? {
                Some((linear_form, exact)) => {
                    let simple = (exact.count() > 0).then_some((1, exact));
                    let sets = simple.into_iter().chain(groups.into_iter().flat_map(|groups| groups.sets)).collect();
                    Some(Groups { linear_form, sets })
                }
                // The certified points are not a set over Q, or are too ill-conditioned to refine.
                None => self.count_symbolically(None)?.groups,
            };
        }
        assembly::over_q(context, problem, groups.expect("the points are certified or exact"), self.report)
    }

    /// Finds all isolated points over Q, without parametrizing the certified ones.
    pub fn locate(&mut self) -> Result<Located<'a>> {
        let (context, system, method) = (self.context, &self.problem.system, self.options.method);
        if method == Method::Symbolic {
            return self.count_symbolically(None);
        }
        let (family, bound) = (planner::numeric_family(system, &self.families), self.report.bound as usize);
        let mut paths = Paths::new(context, system, family, self.random.fork())?;
        let tracking = cost::tracking(system, family).seconds;
        while !paths.is_exhausted(Goal::AtMost(bound)) && (paths.is_on_course() || paths.followed() < bound) {
            paths.advance(context, tracking, Goal::AtMost(bound))?;
        }
        self.report =
            Report { start: family.start, followed: family.paths, diverged: paths.diverged() as u64, ..self.report };
        if paths.found().count() < bound {
            let solve = self.over_q(Some(&mut paths));
            if let Some(groups) = self.by_basis(Arithmetic::DIRECT, BRIEF_BASIS * tracking, solve)? {
                return Ok(self.located(Some(paths), groups));
            }
            paths.advance(context, f64::INFINITY, Goal::AtMost(bound))?;
        }
        self.report.diverged = paths.diverged() as u64;
        if paths.found().count() == bound {
            self.report.completeness = Completeness::Bound;
            self.report.finite = (bound > 0).then_some(true);
        } else if method == Method::Auto {
            return self.count_symbolically(Some(paths));
        }
        Ok(self.located(Some(paths), None))
    }

    fn count_symbolically(&mut self, mut paths: Option<Paths<'a>>) -> Result<Located<'a>> {
        let groups = self.symbolically(Arithmetic::DIRECT, self.over_q(paths.as_mut()))?;
        Ok(self.located(paths, groups))
    }

    fn located(&self, paths: Option<Paths<'a>>, groups: Option<Groups<Exact>>) -> Located<'a> {
        let is_lifted = groups.iter().flat_map(|groups| &groups.sets).any(|(multiplicity, _)| *multiplicity == 1);
        let certified = paths.filter(|_| !is_lifted).map(Paths::into_found);
        let exact: usize = groups.iter().flat_map(|groups| &groups.sets).map(|(_, set)| set.count()).sum();
        let count = exact + certified.as_ref().map_or(0, Found::count);
        Located { certified, groups, report: Report { certified: count as u64, ..self.report } }
    }

    /// The symbolic way over Q, which sends the numeric search on if it counts more simple points.
    fn over_q<'f>(&self, mut paths: Option<&'f mut Paths<'a>>) -> impl Solve<Option<Groups<Exact>>> + use<'a, 'f> {
        let (context, system, requested) = (self.context, &self.problem.system, self.options.linear_form.as_deref());
        move |way: Way, random: &mut Random| {
            let mut certify = |goal| {
                let Some(paths) = &mut paths else { return Ok(0) };
                paths.advance(context, f64::INFINITY, Goal::Exactly(goal)).map(|()| paths.found().count())
            };
            symbolic::over_q(context, system, way, requested, &mut certify, random)
        }
    }

    fn symbolically<T>(&mut self, arithmetic: Arithmetic, mut solve: impl Solve<T>) -> Result<T> {
        if let Some(found) = self.by_basis(arithmetic, f64::INFINITY, &mut solve)? {
            return Ok(found);
        }
        let recipe = planner::symbolic_recipe(self.context, &self.problem.system, &mut self.families, arithmetic)?;
        let (found, tally) = solve(Way::Homotopy(&recipe), &mut self.random)?;
        self.report =
            Report { start: recipe.start, method: Method::Symbolic, followed: recipe.paths as u64, ..self.report };
        self.settle(tally);
        Ok(found)
    }

    /// `None` if a Gröbner basis is not what was asked for, is not worth trying, or gives up.
    fn by_basis<T>(
        &mut self,
        arithmetic: Arithmetic,
        most_seconds: f64,
        mut solve: impl Solve<T>,
    ) -> Result<Option<T>> {
        let is_start_honoured = self.options.start == Start::Auto || self.report.followed > 0;
        if self.options.method == Method::Auto
            && is_start_honoured
            && let Some(degree) = within_limits(tightest(&mut self.families).degree_in_t(self.context), &mut None)?
            && let Some(full) = planner::allowance(&self.problem.system, &self.families, degree, arithmetic)
            && let allowance = (Allowance { seconds: full.seconds.min(most_seconds), ..full })
            && let Some((found, tally)) = within_limits(solve(Way::Basis(&allowance), &mut self.random), &mut None)?
        {
            self.settle(tally);
            return Ok(Some(found));
        }
        Ok(None)
    }

    fn settle(&mut self, Tally { isolated, not_isolated }: Tally) {
        let completeness = if isolated == self.report.bound { Completeness::Bound } else { Completeness::Symbolic };
        let others = self.report.followed.saturating_sub(isolated);
        // A basis does not tell where the other paths end. Those that were not seen to diverge are put on its curves.
        let not_isolated = not_isolated.unwrap_or(others.saturating_sub(self.report.diverged));
        let finite = (isolated == self.report.bound && isolated > 0).then_some(true);
        self.report = Report { completeness, finite, diverged: others - not_isolated, not_isolated, ..self.report };
    }
}

fn tightest(families: &mut [Family]) -> &mut Family {
    families.iter_mut().min_by_key(|family| family.paths).expect("there is a family")
}
