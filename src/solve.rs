//! The library's calls. Each runs on threads of its own, under one context.

use crate::plan::bounds::{self, Bounds};
use crate::problem::Problem;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::enclosure::Enclosure;
use crate::solution::points::{RealPoints, first_accuracy};
use crate::solution::roots::Roots;
use crate::solution::{self, Report, Solution, forms};
use crate::solver::{Located, Solver};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::Options;

/// Finds the isolated points of `problem`. The result has been substituted into the problem.
///
/// # Errors
/// A limit, a cancellation, a prime field that is too small, or a requested linear form that does not fit.
/// Having no solution is not an error.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    Context::run(options, |context| {
        let solution =
            forms::convert(context, Solver::new(context, problem, options)?.parametrize(context)?, options.form)?;
        context.begin("checking the result");
        solution::verify::verify(context, problem, &solution).map_err(|error| match error.kind() {
            ErrorKind::WrongResult => {
                Error::new(ErrorKind::Internal, format!("internal error, please report it: {error}"))
            }
            _ => error,
        })?;
        Ok(solution)
    })
}

/// Finds the real isolated points of a problem over Q, in boxes of the options' precision. It is far quicker than
/// [`solve`] when the points reach the root bound, since no parametrization is then made.
///
/// # Errors
/// A limit, a cancellation, or a problem over a prime field.
pub fn real_points(problem: &Problem, options: &Options) -> Result<RealPoints> {
    enclose(problem, options, true, |context: &Context, points: &[Enclosure], accuracy, report| {
        RealPoints::new(context, problem, points, options.precision, accuracy, report)
    })
}

/// Finds all isolated points of a problem over Q, and rounds them to doubles.
///
/// # Errors
/// Those of [`real_points`].
pub fn complex_points(problem: &Problem, options: &Options) -> Result<ComplexPoints> {
    enclose(problem, options, false, |context: &Context, points: &[Enclosure], accuracy, report| {
        ComplexPoints::new(context, problem, points, options.precision, accuracy, report)
    })
}

/// Makes a result of enclosures at some accuracy, unless they are too coarse.
trait Accept<T>: Fn(&Context, &[Enclosure], i64, Report) -> Result<Option<T>> + Sync {}

impl<T, F: Fn(&Context, &[Enclosure], i64, Report) -> Result<Option<T>> + Sync> Accept<T> for F {}

fn enclose<T: Send>(problem: &Problem, options: &Options, real_only: bool, accept: impl Accept<T>) -> Result<T> {
    limits::PRECISION.admit(options.precision.into())?;
    if problem.characteristic() != 0 {
        let cause = "real and complex points need a problem over Q";
        return Err(Error::new(ErrorKind::Characteristic, cause).at("characteristic"));
    }
    Context::run(options, |context| {
        // A partial result is due however early the work is stopped, and presolve is brief.
        let unstoppable = context.unstoppable();
        let solver = Solver::new(if options.partial { &unstoppable } else { context }, problem, options)?;
        let mut located = solver.locate(context)?;
        if located.report.stopped.is_none() {
            match sharpen(context, &located, options, real_only, &accept) {
                Err(error) if options.keeps_partial_result(&error) => located = located.stopped_by(&error),
                done => return done,
            }
        }
        sharpen(&unstoppable, &located, options, real_only, &accept)
    })
}

/// Encloses the points ever more closely, until `accept` makes a result of them.
fn sharpen<T>(
    context: &Context,
    located: &Located,
    options: &Options,
    real_only: bool,
    accept: &impl Accept<T>,
) -> Result<T> {
    context.begin("enclosing the points");
    let sets = located.groups.iter().flat_map(|groups| &groups.sets);
    let mut sets: Vec<Roots> = sets.map(|(multiplicity, set)| Roots::new(set, *multiplicity)).collect();
    let mut accuracy = first_accuracy(options.precision);
    loop {
        let certified = located.certified.as_ref().map(|found| found.enclose(context, accuracy, real_only));
        let mut points = certified.transpose()?.unwrap_or_default();
        for set in &mut sets {
            points.extend(set.enclose(context, accuracy, real_only)?);
        }
        if let Some(result) = accept(context, &points, accuracy, located.report)? {
            return Ok(result);
        }
        accuracy += accuracy / 2;
    }
}

/// Computes the root bound of each start and estimates the cost of [`solve`], without solving.
///
/// # Errors
/// A limit or a cancellation.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Context::run(options, |context| {
        context.begin("counting the paths");
        bounds::compute(context, problem, options.method)
    })
}

/// Checks that the points of `solution` are distinct solutions of `problem`: exactly over F_P, and modulo a random
/// prime over Q. It does not check that they are isolated, that none is missing, or their multiplicities.
///
/// # Errors
/// [`ErrorKind::WrongResult`] says what fails.
pub fn verify(problem: &Problem, solution: &Solution, options: &Options) -> Result<()> {
    Context::run(options, |context| {
        context.begin("checking the result");
        solution::verify::verify(context, problem, solution)
    })
}
