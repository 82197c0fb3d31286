//! The global minimum of an objective. A maximum is the minimum of its negative.
//!
//! The faces give candidates, and each connected component of the minimizers holds one. They are compared exactly. A cheap
//! proof that the infimum is attained ends the work, and `infimum.rs` decides it otherwise.

use malachite_q::Rational;

use super::geometry::extent::Attained;
use super::geometry::set::Set;
use super::infimum::{Below, below};
use super::present::Presenter;
use super::results::optimum::{Optimum, Status};
use super::results::reason::Reason;
use super::search::pool::Member;
use super::search::site::VALUE;
use super::search::symmetry::are_all_minimizers;
use super::search::{Goal, Search, Survey};
use crate::arith::integer::bigint::Fraction;
use crate::problem::Problem;
use crate::problem::statement::Quotient;
use crate::support::context::Context;
use crate::support::error::{Attempt, Error, ErrorKind, Result, Setback};
use crate::support::options::Options;

struct Task<'a> {
    problem: &'a Problem,
    options: &'a Options,
    set: Set,
    is_maximum: bool,
}

pub fn optimize(context: &Context, problem: &Problem, options: &Options, is_maximum: bool) -> Result<Optimum> {
    let Some(Quotient { numerator, denominator }) = problem.statement().objective else {
        let cause = "an optimum needs one; `sample` finds points of a set without one";
        return Err(Error::new(ErrorKind::Shape, cause).at("objective"));
    };
    let objective = Quotient { numerator: numerator.map(|c| if is_maximum { -c } else { c.clone() }), denominator };
    // A partial result is due however early the work is stopped.
    let unstoppable = context.unstoppable();
    let set = Set::new(if options.partial { &unstoppable } else { context }, problem, Some(objective))?;
    let (task, mut survey) = (Task { problem, options, set, is_maximum }, Survey::default());
    let optimum = match task.decide(context, &mut survey) {
        Ok(optimum) => optimum,
        Err(Setback::Unlucky(_)) => task.undecided(context, &mut survey, Reason::Unlucky)?,
        Err(Setback::Fatal(error)) if options.keeps_partial_result(&error) => {
            task.undecided(&unstoppable, &mut survey, Reason::Stopped(error.kind()))?
        }
        Err(Setback::Fatal(error)) => return Err(error),
    };
    Ok(if is_maximum { optimum.negated() } else { optimum })
}

impl Task<'_> {
    fn decide(&self, context: &Context, survey: &mut Survey) -> Attempt<Optimum> {
        let search = Search::new(context, self.problem, &self.set, self.options)?;
        let attained = search.extent.attained(context, &self.set)?;
        let report = |bound: &Rational| {
            context.report_best(Fraction(if self.is_maximum { -bound } else { bound.clone() }).to_f64())
        };
        search.run(Goal::Minimum { is_attained: attained.is_some() }, survey, report)?;

        context.begin("comparing the candidates");
        let (least, sets) = (self.least(context, survey)?, survey.faces);
        let (best, points): (_, Vec<Member>) =
            (least.first().map(|copies| copies[0]), least.iter().map(|copies| copies[0]).collect());
        match (below(context, &search, survey, best)?, best) {
            (Below::Nothing, None) => Ok(self.plain(Status::Infeasible, Reason::Empty { sets })),
            (Below::Unbounded, _) => Ok(self.plain(Status::Unbounded, Reason::Unbounded)),
            (Below::Infimum(root), _) => {
                Ok(self.with_value(context, survey, self.plain(Status::Infimum, Reason::AtInfinity), root, &[])?)
            }
            (Below::Nothing, Some(best)) => {
                let reason = match attained {
                    Some(Attained::Compact) => Reason::Compact { sets },
                    Some(Attained::Coercive) => Reason::Coercive { sets },
                    None => Reason::NothingBeyond { sets },
                };
                let has_all = least.iter().all(|copies| survey.is_isolated(copies));
                let optimum = Optimum { has_all, ..self.plain(Status::Minimum, reason) };
                Ok(self.with_value(context, survey, optimum, best, &points)?)
            }
        }
    }

    /// The points with the least value, each by all its copies. If no minimum exists, they may be others.
    fn least(&self, context: &Context, survey: &mut Survey) -> Result<Vec<Vec<Member>>> {
        let (has_every_minimizer, pool) = (survey.has_every_minimizer(), &mut survey.pool);
        let mut points = pool.by_point(context, &pool.members())?;
        let firsts: Vec<Member> = points.iter().map(|copies| copies[0]).collect();
        let boxes: Vec<_> = firsts.iter().map(|&member| pool.sides(member)).collect();
        if points.len() > 1 && !(has_every_minimizer && are_all_minimizers(&self.set, &boxes)) {
            let least = pool.by_value(context, &firsts, VALUE)?.swap_remove(0);
            points.retain(|copies| least.contains(&copies[0]));
        }
        Ok(points)
    }

    fn plain(&self, status: Status, reason: Reason) -> Optimum {
        Optimum::new(self.problem.variables(), self.options.precision, status, reason)
    }

    fn with_value(
        &self,
        context: &Context,
        survey: &mut Survey,
        mut optimum: Optimum,
        value: Member,
        points: &[Member],
    ) -> Result<Optimum> {
        context.begin("enclosing the points");
        let is_proved = optimum.status != Status::Undecided;
        let mut presenter =
            Presenter { context, pool: &mut survey.pool, precision: self.options.precision, proves_zeros: is_proved };
        (optimum.points, optimum.table) = presenter.points(points, &self.set, self.problem.variables())?;
        let [low, high] = if self.options.exact && is_proved {
            let (polynomial, bounds) = presenter.exact_value(value)?;
            optimum.polynomial = Some(polynomial);
            bounds
        } else {
            presenter.value(value)?
        };
        optimum.bounds = [is_proved.then_some(Fraction(low)), Some(Fraction(high))];
        optimum.decimal = presenter.decimal(value, VALUE);
        Ok(optimum)
    }

    /// With the best feasible point so far.
    fn undecided(&self, context: &Context, survey: &mut Survey, reason: Reason) -> Result<Optimum> {
        let optimum = self.plain(Status::Undecided, reason);
        survey.pool.sites.retain(|site| site.has_points());
        match survey.pool.best() {
            Some(best) => self.with_value(context, survey, optimum, best, &[best]),
            None => Ok(optimum),
        }
    }
}
