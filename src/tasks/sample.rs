//! A point on each connected component of a real set: the candidates of all its faces, each once.

use super::geometry::convex::inner_point;
use super::geometry::extent::Extent;
use super::geometry::lattice::{self, Lattice};
use super::geometry::set::Set;
use super::present::Presenter;
use super::results::samples::Samples;
use super::search::pool::{Member, Pool};
use super::search::{Goal, Search, Survey};
use crate::problem::Problem;
use crate::support::aside::Aside;
use crate::support::context::Context;
use crate::support::error::{ErrorKind, Result, Setback};
use crate::support::options::Options;

pub fn sample(context: &Context, problem: &Problem, options: &Options) -> Result<Samples> {
    let (names, precision, mut survey) = (problem.variables(), options.precision, Survey::default());
    let set = match Set::new(context, problem, None) {
        Err(error) if options.keeps_partial_result(&error) => {
            return Ok(Samples::none(names, precision, Some(error.kind())));
        }
        set => set?,
    };
    let finish = |context: &Context, pool: &mut Pool, stopped: Option<ErrorKind>| {
        context.begin("enclosing the points");
        let members = pool.members();
        let points = if stopped.is_some() { pool.by_box(&members) } else { pool.by_point(context, &members)? };
        let firsts: Vec<Member> = points.iter().map(|copies| copies[0]).collect();
        let mut presenter = Presenter { context, pool, precision, proves_zeros: stopped.is_none() };
        let (points, table) = presenter.points(&firsts, &set, names)?;
        Ok(Samples { points, table: Aside(table), ..Samples::none(names, precision, stopped) })
    };
    match search(context, &set, options, &mut survey).and_then(|()| finish(context, &mut survey.pool, None)) {
        Err(error) if options.keeps_partial_result(&error) => {
            finish(&context.unstoppable(), &mut survey.pool, Some(error.kind()))
        }
        done => done,
    }
}

fn search(context: &Context, set: &Set, options: &Options, survey: &mut Survey) -> Result<()> {
    let (lattice, extent) = match inner_point(context, set)? {
        Some(point) => (Lattice::of_point(point), Extent::unknown(set)),
        None => {
            lattice::admit(context, set)?;
            (Lattice::new(context, set)?, Extent::new(context, set)?)
        }
    };
    Search::new(context, set, extent, options).run(lattice, Goal::Sample, survey, |_| ()).map_err(Setback::into_error)
}
