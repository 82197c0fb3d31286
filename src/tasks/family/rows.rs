//! Solves many instances of a family under one context. Threads take a few rows at a time, whose paths share the lanes.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};

use malachite_q::Rational;

use super::{Family, may_sweep};
use crate::problem::{Problem, Value};
use crate::solution::Solution;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::points::RealPoints;
use crate::solution::rational_points::RationalPoints;
use crate::solve::{complex_points_in, rational_points_in, real_points_in, solve_in};
use crate::solver::{Carried, Isolated, Sweep};
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::options::Options;
use crate::support::parallel::{self, Parallel};
use crate::tasks::optimize::optimize;
use crate::tasks::{Optimum, admit};

/// Lanes idle at the end of a batch, which matters little among this many paths.
const BATCH_PATHS: usize = 256;
/// Each thread gets at least so many batches, if there are rows enough.
const LEAST_BATCHES: usize = 4;

/// Rows of values for a [`Family`].
///
/// Each call gives one result for each row, in their order. It is that of the function of the same name for the row's
/// [instance](Family::instance), and does not depend on the other rows or the threads. A row that fails leaves the others
/// alone. The time limit is for the whole call: past it, or after a cancellation, the unfinished rows have that error.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rows<'a> {
    family: &'a Family,
    rows: Vec<Vec<Value>>,
}

/// How a call gets a row's result.
struct Call<'a, T> {
    sweep: Option<&'a Sweep>,
    /// From the ends of the paths alone, if it can.
    quick: fn(&Carried, &Context, &Options) -> Result<Option<T>>,
    /// From the instance, and perhaps its isolated points.
    whole: fn(&Context, &Problem, &Options, Option<Isolated>) -> Result<T>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(family: &'a Family, rows: Vec<Vec<Value>>) -> Self {
        Self { family, rows }
    }

    /// [`real_points`](crate::real_points) for each row.
    pub fn real_points(&self, options: &Options) -> Vec<Result<RealPoints>> {
        let quick = |ends: &Carried, context: &Context, options: &Options| ends.real_points(context, options.precision);
        self.run(options, Call { sweep: self.sweep(options), quick, whole: real_points_in })
    }

    /// [`complex_points`](crate::complex_points) for each row.
    pub fn complex_points(&self, options: &Options) -> Vec<Result<ComplexPoints>> {
        let quick =
            |ends: &Carried, context: &Context, options: &Options| ends.complex_points(context, options.precision);
        self.run(options, Call { sweep: self.sweep(options), quick, whole: complex_points_in })
    }

    /// [`solve`](crate::solve()) for each row.
    pub fn solve(&self, options: &Options) -> Vec<Result<Solution>> {
        self.run(options, Call { sweep: self.sweep(options), quick: |_, _, _| Ok(None), whole: solve_in })
    }

    /// [`rational_points`](crate::rational_points) for each row.
    pub fn rational_points(&self, options: &Options) -> Vec<Result<RationalPoints>> {
        self.run(options, Call { sweep: self.sweep(options), quick: |_, _, _| Ok(None), whole: rational_points_in })
    }

    /// [`minimize`](crate::minimize) for each row.
    pub fn minimize(&self, options: &Options) -> Vec<Result<Optimum>> {
        self.run(options, Call { sweep: None, quick: |_, _, _| Ok(None), whole: optimum::<false> })
    }

    /// [`maximize`](crate::maximize) for each row.
    pub fn maximize(&self, options: &Options) -> Vec<Result<Optimum>> {
        self.run(options, Call { sweep: None, quick: |_, _, _| Ok(None), whole: optimum::<true> })
    }

    fn sweep(&self, options: &Options) -> Option<&'a Sweep> {
        self.family.sweep.as_deref().filter(|_| may_sweep(options))
    }

    fn run<T: Send>(&self, options: &Options, call: Call<T>) -> Vec<Result<T>> {
        let mut results: Vec<Option<Result<T>>> = self.rows.iter().map(|_| None).collect();
        let outcome = Context::run(options, |context| {
            context.begin("solving the instances");
            let (threads, count, silent) = (parallel::threads(), self.rows.len(), context.silent());
            let filling = call.sweep.map_or(1, |sweep| BATCH_PATHS / sweep.member.points.len());
            let size = filling.min(count / (LEAST_BATCHES * threads)).max(1);
            // One task for each thread, so that a thread which waits within a row starts few others on its stack.
            let queue = Mutex::new(self.rows.chunks(size).zip(results.chunks_mut(size)));
            let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
            (0..threads.min(count))
                .try_par_map(|_| {
                    while let Some((rows, results)) = next() {
                        self.run_batch(if count == 1 { context } else { &silent }, options, &call, rows, results)?;
                        context.advance(rows.len() as f64 / count as f64);
                    }
                    Ok(())
                })
                .map(drop)
        });
        let unfinished = || Err(outcome.clone().expect_err("only an error leaves a row without a result"));
        results.into_iter().map(|result| result.unwrap_or_else(unfinished)).collect()
    }

    fn run_batch<T>(
        &self,
        context: &Context,
        options: &Options,
        call: &Call<T>,
        rows: &[Vec<Value>],
        results: &mut [Option<Result<T>>],
    ) -> Result<()> {
        context.check()?;
        let template = &self.family.template;
        let rows: Vec<Result<Vec<Rational>>> = rows.iter().map(|row| template.read(row)).collect();
        let valid: Vec<&[Rational]> = rows.iter().flatten().map(Vec::as_slice).collect();
        let mut carried = call.sweep.map(|sweep| sweep.carry(context, &valid)).transpose()?.into_iter().flatten();
        for (row, result) in rows.iter().zip(results) {
            let solve = || {
                let (values, ends) = (row.as_ref().map_err(Error::clone)?, carried.next());
                let quick = ends.as_ref().filter(|_| !options.kernel);
                if let Some(result) = quick.and_then(|ends| (call.quick)(ends, context, options).transpose()) {
                    return result;
                }
                let problem = template.instance(values)?;
                let known = ends.map(|ends| ends.isolated(context, &problem, options)).transpose()?;
                (call.whole)(context, &problem, options, known.flatten())
            };
            *result =
                Some(catch_unwind(AssertUnwindSafe(solve)).unwrap_or_else(|panic| Err(Error::from_panic(&*panic))));
        }
        Ok(())
    }
}

fn optimum<const IS_MAXIMUM: bool>(
    context: &Context,
    problem: &Problem,
    options: &Options,
    _known: Option<Isolated>,
) -> Result<Optimum> {
    admit(problem, options).and_then(|()| optimize(context, problem, options, IS_MAXIMUM))
}
