//! The tasks that a job can run, by name.

use std::sync::Arc;

use super::failure::{Failure, named};
use super::fields::{Batch, Plot};
use super::job::Work;
use super::registry::{self, Object};
use super::value::Output;
use crate::{Document, Family, Options, Problem, ProblemBuilder, Result, Rows, Solution};

type Outcome = Result<Arc<dyn Output>>;

/// A task, by what it takes.
#[derive(Clone, Copy)]
enum Task {
    Problem(fn(&Problem, &Options) -> Outcome),
    /// A problem whose parameters may have no values.
    Open(fn(&ProblemBuilder, &Options) -> Outcome),
    Solution(fn(&Solution, &Options) -> Outcome),
    Both(fn(&Problem, Arc<Solution>, &Options) -> Outcome),
    /// A problem, a solution, or both.
    Either(fn(&Problem, &Options) -> Outcome, fn(&Solution, Option<&Problem>, &Options) -> Outcome),
    /// A problem, and perhaps any result.
    Shown(fn(&Problem, Option<&Document>, &Options) -> Outcome),
}

const TASKS: &[(&str, Task)] = &[
    ("solve", Task::Problem(|problem, options| Ok(Arc::new(crate::solve(problem, options)?)))),
    ("convert", Task::Solution(|solution, options| Ok(Arc::new(solution.to_form(options.form, options)?)))),
    (
        "verify",
        Task::Both(|problem, solution, options| Ok(crate::verify(problem, &solution, options).map(|()| solution)?)),
    ),
    (
        "real",
        Task::Either(
            |problem, options| Ok(Arc::new(crate::real_points(problem, options)?)),
            |saved, problem, options| Ok(Arc::new(saved.real_points(problem, options)?)),
        ),
    ),
    (
        "complex",
        Task::Either(
            |problem, options| Ok(Arc::new(crate::complex_points(problem, options)?)),
            |saved, problem, options| Ok(Arc::new(saved.complex_points(problem, options)?)),
        ),
    ),
    (
        "rational",
        Task::Either(
            |problem, options| Ok(Arc::new(crate::rational_points(problem, options)?)),
            |saved, problem, options| Ok(Arc::new(saved.rational_points(problem, options)?)),
        ),
    ),
    ("minimize", Task::Problem(|problem, options| Ok(Arc::new(crate::minimize(problem, options)?)))),
    ("maximize", Task::Problem(|problem, options| Ok(Arc::new(crate::maximize(problem, options)?)))),
    ("sample", Task::Problem(|problem, options| Ok(Arc::new(crate::sample(problem, options)?)))),
    ("orbits", Task::Problem(|problem, options| Ok(Arc::new(crate::orbits(problem, options)?)))),
    ("real_orbits", Task::Problem(|problem, options| Ok(Arc::new(crate::real_orbits(problem, options)?)))),
    ("family", Task::Open(|problem, options| Ok(Arc::new(Family::new(problem, options)?)))),
    ("bounds", Task::Problem(|problem, options| Ok(Arc::new(crate::bounds(problem, options)?)))),
    ("plot", Task::Shown(|problem, result, options| Ok(Arc::new(Plot(crate::plot(problem, result, options)?))))),
];

type RowTask = fn(&Rows, &Options) -> Batch;

const ROW_TASKS: &[(&str, RowTask)] = &[
    ("solve", |rows, options| Batch::of(rows.solve(options))),
    ("real", |rows, options| Batch::of(rows.real_points(options))),
    ("complex", |rows, options| Batch::of(rows.complex_points(options))),
    ("rational", |rows, options| Batch::of(rows.rational_points(options))),
    ("minimize", |rows, options| Batch::of(rows.minimize(options))),
    ("maximize", |rows, options| Batch::of(rows.maximize(options))),
];

fn solution(handle: i64) -> Result<Arc<Solution>, Failure> {
    registry::result(handle, "a parametrization")
}

/// Looks up a task and the handles that it takes.
pub fn prepare(name: &str, problem: i64, result: i64) -> Result<Work, Failure> {
    if let (Ok(Object::Rows(table)), 0) = (registry::get(problem), result) {
        let run = *named(ROW_TASKS, "task for rows", name).map_err(Failure::misuse)?;
        return Ok(Box::new(move |options| Ok(Arc::new(run(&table.rows(), options)))));
    }
    match (*named(TASKS, "task", name).map_err(Failure::misuse)?, problem != 0, result != 0) {
        (Task::Problem(run) | Task::Either(run, _), true, false) => {
            let draft = registry::draft(problem)?;
            Ok(Box::new(move |options| run(&draft.build()?, options)))
        }
        (Task::Open(run), true, false) => {
            let draft = registry::draft(problem)?;
            Ok(Box::new(move |options| run(&draft.builder()?, options)))
        }
        (Task::Solution(run), false, true) => {
            let solution = solution(result)?;
            Ok(Box::new(move |options| run(&solution, options)))
        }
        (Task::Both(run), true, true) => {
            let (draft, solution) = (registry::draft(problem)?, solution(result)?);
            Ok(Box::new(move |options| run(&draft.build()?, solution, options)))
        }
        (Task::Either(_, run), has_problem, true) => {
            let (draft, solution) = (has_problem.then(|| registry::draft(problem)).transpose()?, solution(result)?);
            Ok(Box::new(move |options| run(&solution, draft.map(|draft| draft.build()).transpose()?.as_ref(), options)))
        }
        (Task::Shown(run), true, has_result) => {
            let (draft, job) = (registry::draft(problem)?, has_result.then(|| registry::job(result)).transpose()?);
            let no_points = || Failure::misuse(format!("the result {result} has no points"));
            let shown = job.map(|job| job.output()?.document().ok_or_else(no_points)).transpose()?;
            Ok(Box::new(move |options| run(&draft.build()?, shown.as_ref(), options)))
        }
        (Task::Either(..), ..) => Err(Failure::misuse(format!("`{name}` takes a problem, a solution, or both"))),
        (Task::Shown(_), ..) => Err(Failure::misuse(format!("`{name}` takes a problem, and a result or 0"))),
        (Task::Problem(_) | Task::Open(_), ..) => {
            Err(Failure::misuse(format!("`{name}` takes a problem, and 0 as the result")))
        }
        (Task::Solution(_), ..) => Err(Failure::misuse(format!("`{name}` takes a result, and 0 as the problem"))),
        (Task::Both(_), ..) => Err(Failure::misuse(format!("`{name}` takes a problem and a result"))),
    }
}
