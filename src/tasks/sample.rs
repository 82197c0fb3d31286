//! A point on each connected component of a real set: the candidates of all its faces, each once.

use super::geometry::set::Set;
use super::present::Presenter;
use super::results::samples::Samples;
use super::search::pool::Member;
use super::search::{Goal, Search, Survey};
use crate::problem::Problem;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result, Setback};
use crate::support::options::Options;

pub fn sample(context: &Context, problem: &Problem, options: &Options) -> Result<Samples> {
    let mut survey = Survey::default();
    let stopped = |error: &Error| Samples::none(problem.variables(), options.precision, Some(error.kind()));
    let set = match Set::new(context, problem, None) {
        Err(error) if options.keeps_partial_result(&error) => return Ok(stopped(&error)),
        set => set?,
    };
    let finish = |context: &Context, survey: &mut Survey, stopped: Option<ErrorKind>| {
        context.begin("enclosing the points");
        let (pool, precision) = (&mut survey.pool, options.precision);
        let members = pool.members();
        let points = if stopped.is_some() { pool.by_box(&members) } else { pool.by_point(context, &members)? };
        let firsts: Vec<Member> = points.iter().map(|copies| copies[0]).collect();
        let mut presenter = Presenter { context, pool, precision, proves_zeros: stopped.is_none() };
        let (points, table) = presenter.points(&firsts, &set, problem.variables())?;
        Ok(Samples { points, table, ..Samples::none(problem.variables(), precision, stopped) })
    };
    let mut whole = || {
        Search::new(context, &set, options)?.run(Goal::Sample, &mut survey, |_| ()).map_err(Setback::into_error)?;
        finish(context, &mut survey, None)
    };
    match whole() {
        Err(error) if options.keeps_partial_result(&error) => {
            finish(&context.unstoppable(), &mut survey, Some(error.kind()))
        }
        done => done,
    }
}
