//! Solves many instances of a family under one context. Threads take a few rows at a time, whose paths share the lanes.

mod units;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, PoisonError};

use malachite_q::Rational;

pub use self::units::ROWS;
use super::{Family, may_sweep};
use crate::problem::{Problem, Value};
use crate::solution::Solution;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::points::RealPoints;
use crate::solution::rational_points::RationalPoints;
use crate::solution::verify::verify;
use crate::solve::{complex_points_in, rational_points_in, real_points_in, solve_in};
use crate::solver::{Carried, Isolated, Sweep};
use crate::support::context::Context;
use crate::support::error::{Error, Result};
use crate::support::options::Options;
use crate::support::parallel::{self, Parallel};
use crate::support::wire::Take;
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
struct Call<T> {
    name: &'static str,
    sweeps: bool,
    /// From the ends of the paths alone, if it can.
    quick: Option<Quick<T>>,
    /// From the instance, and perhaps its isolated points.
    whole: Whole<T>,
    /// A cheap one, for a result from a worker.
    check: Option<Check<T>>,
}

type Quick<T> = fn(&Carried, &Context, u32) -> Result<Option<T>>;
type Whole<T> = fn(&Context, &Problem, &Options, Option<Isolated>) -> Result<T>;
type Check<T> = fn(&Context, &Problem, &T) -> Result<()>;

const REAL: Call<RealPoints> =
    Call { quick: Some(|ends, context, bits| ends.real_points(context, bits)), ..Call::new("real", real_points_in) };
const COMPLEX: Call<ComplexPoints> = Call {
    quick: Some(|ends, context, bits| ends.complex_points(context, bits)),
    ..Call::new("complex", complex_points_in)
};
const SOLVE: Call<Solution> = Call { check: Some(verify), ..Call::new("solve", solve_in) };
const RATIONAL: Call<RationalPoints> = Call::new("rational", rational_points_in);
const MINIMIZE: Call<Optimum> = Call { sweeps: false, ..Call::new("minimize", optimum::<false>) };
const MAXIMIZE: Call<Optimum> = Call { sweeps: false, ..Call::new("maximize", optimum::<true>) };

impl<T> Call<T> {
    const fn new(name: &'static str, whole: Whole<T>) -> Self {
        Self { name, sweeps: true, quick: None, whole, check: None }
    }
}

impl<'a> Rows<'a> {
    pub(super) fn new(family: &'a Family, rows: Vec<Vec<Value>>) -> Self {
        Self { family, rows }
    }

    /// [`real_points`](crate::real_points) for each row.
    pub fn real_points(&self, options: &Options) -> Vec<Result<RealPoints>> {
        self.run(options, &REAL)
    }

    /// [`complex_points`](crate::complex_points) for each row.
    pub fn complex_points(&self, options: &Options) -> Vec<Result<ComplexPoints>> {
        self.run(options, &COMPLEX)
    }

    /// [`solve`](crate::solve()) for each row.
    pub fn solve(&self, options: &Options) -> Vec<Result<Solution>> {
        self.run(options, &SOLVE)
    }

    /// [`rational_points`](crate::rational_points) for each row.
    pub fn rational_points(&self, options: &Options) -> Vec<Result<RationalPoints>> {
        self.run(options, &RATIONAL)
    }

    /// [`minimize`](crate::minimize) for each row.
    pub fn minimize(&self, options: &Options) -> Vec<Result<Optimum>> {
        self.run(options, &MINIMIZE)
    }

    /// [`maximize`](crate::maximize) for each row.
    pub fn maximize(&self, options: &Options) -> Vec<Result<Optimum>> {
        self.run(options, &MAXIMIZE)
    }

    fn sweep<T>(&self, options: &Options, call: &Call<T>) -> Option<&'a Sweep> {
        self.family.sweep.as_deref().filter(|_| call.sweeps && may_sweep(options))
    }

    fn run<T: Send + Take>(&self, options: &Options, call: &Call<T>) -> Vec<Result<T>> {
        let mut results: Vec<Option<Result<T>>> = self.rows.iter().map(|_| None).collect();
        let outcome = Context::run(options, |context| {
            context.begin("solving the instances");
            self.by_units(context, options, call, &mut results)?;
            self.in_place(context, options, call, &mut results)
        });
        let unfinished = || Err(outcome.clone().expect_err("only an error leaves a row without a result"));
        results.into_iter().map(|result| result.unwrap_or_else(unfinished)).collect()
    }

    /// Solves the rows that have no result yet.
    fn in_place<T: Send>(
        &self,
        context: &Context,
        options: &Options,
        call: &Call<T>,
        results: &mut [Option<Result<T>>],
    ) -> Result<()> {
        let mut open: Vec<_> = self.rows.iter().zip(results).filter(|(_, result)| result.is_none()).collect();
        let (threads, count, silent) = (parallel::threads(), open.len(), context.silent());
        let filling = self.sweep(options, call).map_or(1, |sweep| BATCH_PATHS / sweep.member.points.len());
        let size = filling.min(count / (LEAST_BATCHES * threads)).max(1);
        // One task for each thread, so that a thread which waits within a row starts few others on its stack.
        let queue = Mutex::new(open.chunks_mut(size));
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = |_| {
            while let Some(batch) = next() {
                self.run_batch(if self.rows.len() == 1 { context } else { &silent }, options, call, batch)?;
                context.advance(batch.len() as f64 / self.rows.len() as f64);
            }
            Ok(())
        };
        (0..threads.min(count)).try_par_map(work).map(drop)
    }

    fn run_batch<T>(
        &self,
        context: &Context,
        options: &Options,
        call: &Call<T>,
        batch: &mut [(&Vec<Value>, &mut Option<Result<T>>)],
    ) -> Result<()> {
        context.check()?;
        let template = &self.family.template;
        let rows: Vec<Result<Vec<Rational>>> = batch.iter().map(|(row, _)| template.read(row)).collect();
        let valid: Vec<&[Rational]> = rows.iter().flatten().map(Vec::as_slice).collect();
        let mut carried =
            self.sweep(options, call).map(|sweep| sweep.carry(context, &valid)).transpose()?.into_iter().flatten();
        for (row, (_, result)) in rows.iter().zip(batch) {
            let solve = || {
                let (values, ends) = (row.as_ref().map_err(Error::clone)?, carried.next());
                let quick = ends.as_ref().filter(|_| !options.kernel).zip(call.quick);
                if let Some(result) =
                    quick.and_then(|(ends, quick)| quick(ends, context, options.precision).transpose())
                {
                    return result;
                }
                let problem = template.instance(values)?;
                let known = ends.map(|ends| ends.isolated(context, &problem, options)).transpose()?;
                (call.whole)(context, &problem, options, known.flatten())
            };
            **result =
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
