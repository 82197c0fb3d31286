//! The library's calls. Each runs on threads of its own, under one context.

use crate::plan::bounds::{self, Bounds};
use crate::policy::Policy;
use crate::problem::Problem;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::enclosure::Enclosure;
use crate::solution::points::{RealPoints, first_accuracy};
use crate::solution::roots::Roots;
use crate::solution::{self, Report, Solution, forms};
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
        let mut solution =
            forms::convert(context, Policy::new(context, problem, options)?.parametrize()?, options.form)?;
        solution.report.certified = solution.len() as u64;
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
    enclose(problem, options, true, |context, points, accuracy, report| {
        RealPoints::new(context, problem, points, options.precision, accuracy, report)
    })
}

/// Finds all isolated points of a problem over Q, and rounds them to doubles.
///
/// # Errors
/// Those of [`real_points`].
pub fn complex_points(problem: &Problem, options: &Options) -> Result<ComplexPoints> {
    enclose(problem, options, false, |context, points, accuracy, report| {
        ComplexPoints::new(context, problem, points, options.precision, accuracy, report)
    })
}

/// Encloses the points ever more closely, until `accept` makes a result of them.
fn enclose<T: Send>(
    problem: &Problem,
    options: &Options,
    real_only: bool,
    accept: impl Fn(&Context, &[Enclosure], i64, Report) -> Result<Option<T>> + Sync,
) -> Result<T> {
    limits::PRECISION.admit(options.precision.into())?;
    if problem.characteristic() != 0 {
        let cause = "real and complex points need a problem over Q";
        return Err(Error::new(ErrorKind::Characteristic, cause).at("characteristic"));
    }
    Context::run(options, |context| {
        let located = Policy::new(context, problem, options)?.locate()?;
        context.begin("enclosing the points");
        let mut sets: Vec<Roots> = located
            .groups
            .iter()
            .flat_map(|groups| &groups.sets)
            .map(|(multiplicity, set)| Roots::new(set, *multiplicity))
            .collect();
        let mut accuracy = first_accuracy(options.precision);
        loop {
            let mut points = located
                .certified
                .as_ref()
                .map_or(Ok(Vec::new()), |found| found.enclose(context, accuracy, real_only))?;
            for set in &mut sets {
                points.extend(set.enclose(context, accuracy, real_only)?);
            }
            if let Some(result) = accept(context, &points, accuracy, located.report)? {
                return Ok(result);
            }
            accuracy += accuracy / 2;
        }
    })
}

/// Computes the root bound of each start and estimates the cost of [`solve`], without solving.
///
/// # Errors
/// A limit or a cancellation.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Context::run(options, |context| {
        context.begin("counting the paths");
        bounds::compute(context, problem, options.method.resolved(problem.characteristic())?)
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
