//! From a problem to its optimum, with boxes of the precision asked for. A maximum is the minimum of the negated
//! objective.

use malachite_q::Rational;

use super::geometry::set::Set;
use super::orbits::{Minimizers, minimizers};
use super::present::Presenter;
use super::results::optimum::Optimum;
use super::results::reason::Reason;
use super::results::status::Status;
use super::search::Survey;
use super::search::pool::{Member, Pool};
use super::search::site::VALUE;
use super::verdict::{Judge, Verdict};
use crate::arith::integer::bigint::Fraction;
use crate::problem::Problem;
use crate::problem::statement::Quotient;
use crate::support::aside::Aside;
use crate::support::context::Context;
use crate::support::error::{Attempt, Error, ErrorKind, Result, Setback};
use crate::support::options::Options;

struct Task<'a> {
    problem: &'a Problem,
    options: &'a Options,
    set: Set,
}

pub fn optimize(context: &Context, problem: &Problem, options: &Options, is_maximum: bool) -> Result<Optimum> {
    let Some(Quotient { numerator, denominator }) = problem.statement().objective else {
        let cause = "an optimum needs one; `sample` finds points of a set without one";
        return Err(Error::new(ErrorKind::Shape, cause).at("objective"));
    };
    let signed = |c: &Rational| if is_maximum { -c } else { c.clone() };
    let objective = Quotient { numerator: numerator.map(signed), denominator };
    // A partial result is due however early the work is stopped.
    let unstoppable = context.unstoppable();
    let set = Set::new(if options.partial { &unstoppable } else { context }, problem, Some(objective))?;
    let (task, mut survey) = (Task { problem, options, set }, Survey::default());
    let judge = Judge { context, options, report: &|bound| context.report_best(Fraction(signed(bound)).to_f64()) };
    let optimum = match task.decided(&judge, &mut survey) {
        Ok(optimum) => optimum,
        Err(Setback::Unlucky(_)) => task.undecided(context, &mut survey.pool, Reason::Unlucky)?,
        Err(Setback::Fatal(error)) if options.keeps_partial_result(&error) => {
            task.undecided(&unstoppable, &mut survey.pool, Reason::Stopped(error.kind()))?
        }
        Err(Setback::Fatal(error)) => return Err(error),
    };
    Ok(if is_maximum { optimum.negated() } else { optimum })
}

impl Task<'_> {
    fn decided(&self, judge: &Judge, survey: &mut Survey) -> Attempt<Optimum> {
        if let Some(found) = minimizers(judge.context, self.problem, &self.set, self.options, &mut survey.pool)? {
            let Minimizers { best, reason, points, table, has_all } = found;
            let Some(best) = best else { return Ok(self.plain(Status::Infeasible, reason)) };
            let optimum =
                self.with_value(judge.context, &mut survey.pool, self.plain(Status::Minimum, reason), best, &[])?;
            return Ok(Optimum { points, table: Aside(table), has_all, ..optimum });
        }
        let (verdict, reason) = judge.decide(&self.set, survey)?;
        let (context, pool) = (judge.context, &mut survey.pool);
        Ok(match verdict {
            Verdict::Infeasible => self.plain(Status::Infeasible, reason),
            Verdict::Unbounded => self.plain(Status::Unbounded, reason),
            Verdict::Infimum(value) => {
                self.with_value(context, pool, self.plain(Status::Infimum, reason), value, &[])?
            }
            Verdict::Minimum { points, has_all } => {
                let optimum = Optimum { has_all, ..self.plain(Status::Minimum, reason) };
                self.with_value(context, pool, optimum, points[0], &points)?
            }
        })
    }

    /// With the best feasible point so far.
    fn undecided(&self, context: &Context, pool: &mut Pool, reason: Reason) -> Result<Optimum> {
        pool.sites.retain(|site| site.has_points());
        pool.sites.iter_mut().for_each(|site| site.points.retain(|point| self.set.admits(&point.active)));
        let optimum = self.plain(Status::Undecided, reason);
        match pool.best() {
            Some(best) => self.with_value(context, pool, optimum, best, &[best]),
            None => Ok(optimum),
        }
    }

    fn plain(&self, status: Status, reason: Reason) -> Optimum {
        Optimum::new(self.problem.variables(), self.options.precision, status, reason)
    }

    fn with_value(
        &self,
        context: &Context,
        pool: &mut Pool,
        mut optimum: Optimum,
        value: Member,
        points: &[Member],
    ) -> Result<Optimum> {
        context.begin("enclosing the points");
        let is_proved = optimum.status != Status::Undecided;
        let mut presenter = Presenter { context, pool, precision: self.options.precision, proves_zeros: is_proved };
        (optimum.points, optimum.table.0) = presenter.points(points, &self.set, self.problem.variables())?;
        let [low, high] = if self.options.exact && is_proved {
            let (polynomial, bounds) = presenter.exact_value(value)?;
            optimum.polynomial = Some(polynomial);
            bounds
        } else {
            presenter.value(value)?
        };
        optimum.bounds = [is_proved.then_some(Fraction(low)), Some(Fraction(high))];
        optimum.decimal.0 = presenter.decimal(value, VALUE);
        Ok(optimum)
    }
}
