//! The tasks that a job can run, by name.

use std::any::Any;
use std::sync::Arc;

use super::failure::{Failure, named};
use super::fields::Output;
use super::job::Work;
use super::registry;
use crate::{Options, Problem, Result, Solution};

type Outcome = Result<Arc<dyn Output>>;

/// A task, by what it takes.
#[derive(Clone, Copy)]
enum Task {
    Problem(fn(&Problem, &Options) -> Outcome),
    Solution(fn(&Solution, &Options) -> Outcome),
    Both(fn(&Problem, Arc<Solution>, &Options) -> Outcome),
}

const TASKS: &[(&str, Task)] = &[
    ("solve", Task::Problem(|problem, options| Ok(Arc::new(crate::solve(problem, options)?)))),
    ("convert", Task::Solution(|solution, options| Ok(Arc::new(solution.to_form(options.form, options)?)))),
    (
        "verify",
        Task::Both(|problem, solution, options| Ok(crate::verify(problem, &solution, options).map(|()| solution)?)),
    ),
    ("real", Task::Problem(|problem, options| Ok(Arc::new(crate::real_points(problem, options)?)))),
    ("complex", Task::Problem(|problem, options| Ok(Arc::new(crate::complex_points(problem, options)?)))),
    ("rational", Task::Problem(|problem, options| Ok(Arc::new(crate::rational_points(problem, options)?)))),
    ("minimize", Task::Problem(|problem, options| Ok(Arc::new(crate::minimize(problem, options)?)))),
    ("maximize", Task::Problem(|problem, options| Ok(Arc::new(crate::maximize(problem, options)?)))),
    ("sample", Task::Problem(|problem, options| Ok(Arc::new(crate::sample(problem, options)?)))),
    ("bounds", Task::Problem(|problem, options| Ok(Arc::new(crate::bounds(problem, options)?)))),
];

fn solution(handle: i64) -> Result<Arc<Solution>, Failure> {
    let output: Arc<dyn Any + Send + Sync> = registry::job(handle)?.output()?.clone();
    output.downcast().map_err(|_| Failure::misuse(format!("the result {handle} is not a parametrization")))
}

/// Looks up a task and the handles that it takes.
pub fn prepare(name: &str, problem: i64, result: i64) -> Result<Work, Failure> {
    match (*named(TASKS, "task", name).map_err(Failure::misuse)?, problem != 0, result != 0) {
        (Task::Problem(run), true, false) => {
            let draft = registry::draft(problem)?;
            Ok(Box::new(move |options| run(&draft.build()?, options)))
        }
        (Task::Solution(run), false, true) => {
            let solution = solution(result)?;
            Ok(Box::new(move |options| run(&solution, options)))
        }
        (Task::Both(run), true, true) => {
            let (draft, solution) = (registry::draft(problem)?, solution(result)?);
            Ok(Box::new(move |options| run(&draft.build()?, solution, options)))
        }
        (Task::Problem(_), ..) => Err(Failure::misuse(format!("`{name}` takes a problem, and 0 as the result"))),
        (Task::Solution(_), ..) => Err(Failure::misuse(format!("`{name}` takes a result, and 0 as the problem"))),
        (Task::Both(_), ..) => Err(Failure::misuse(format!("`{name}` takes a problem and a result"))),
    }
}
