//! The library's calls. Each runs on threads of its own, under one context.

use crate::plan::bounds::{self, Bounds};
use crate::problem::Problem;
use crate::solution::complex_points::ComplexPoints;
use crate::solution::enclosure::Disc;
use crate::solution::kernel::Kernel;
use crate::solution::points::RealPoints;
use crate::solution::precision::first_accuracy;
use crate::solution::rational_points::RationalPoints;
use crate::solution::{self, Solution, assembly, forms};
use crate::solver::{Isolated, Kernels, Solver};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::Options;

/// Finds the isolated points of `problem`. The result has been substituted into the problem.
///
/// # Errors
/// A limit, a cancellation, too few conditions for an isolated point, an inequality other than `!=`, a prime field over
/// which no linear form separates the points, or a requested form that does not fit. Having no solution is not an error.
pub fn solve(problem: &Problem, options: &Options) -> Result<Solution> {
    Context::run(options, |context| solve_in(context, problem, options, None))
}

/// Each call has such a twin for tasks, which may have `known` all the isolated points already.
pub fn solve_in(context: &Context, problem: &Problem, options: &Options, known: Option<Isolated>) -> Result<Solution> {
    refuse_signs(problem)?;
    let solution = match Isolated::parametrized(context, known, options)? {
        Some((groups, report)) => assembly::over_q(context, problem, groups, report)?,
        None => Solver::new(context, problem, options)?.parametrize(context)?,
    };
    let solution = forms::convert(context, solution, options.form)?;
    solution::verify::own_result(context, problem, &solution)?;
    Ok(solution)
}

fn refuse_signs(problem: &Problem) -> Result<()> {
    let cause =
        "complex points have no signs, so only `!=` is allowed here; `real` lists the real points that satisfy them";
    if problem.signs.is_empty() { Ok(()) } else { Err(Error::new(ErrorKind::Shape, cause).at("inequalities")) }
}

/// Finds the real isolated points of a problem over Q that satisfy its inequalities, in boxes of the options' precision.
/// It is far quicker than [`solve`] when the points reach the root bound, since no parametrization is then made.
///
/// # Errors
/// A limit, a cancellation, too few conditions for an isolated point, or a problem over a prime field.
pub fn real_points(problem: &Problem, options: &Options) -> Result<RealPoints> {
    Context::run(options, |context| real_points_in(context, problem, options, None))
}

pub fn real_points_in(
    context: &Context,
    problem: &Problem,
    options: &Options,
    known: Option<Isolated>,
) -> Result<RealPoints> {
    enclose(context, problem, options, (known, true), |context, isolated, accuracy, mut kernels| {
        let mut points = isolated.enclose(context, accuracy, true)?;
        if !problem.signs.is_empty() {
            let feasible = isolated.feasible(context)?;
            let [mut of_points, mut of_kernels] = [feasible.iter(), feasible.iter()];
            points.retain(|_| of_points.next() == Some(&true));
            kernels.retain(|_| of_kernels.next() == Some(&true));
        }
        let asked = (problem, problem.objective.as_ref());
        RealPoints::new(
            context,
            asked,
            isolated.square(),
            (&points, kernels),
            options.precision,
            accuracy,
            isolated.report(),
        )
    })
}

/// Finds all isolated points of a problem over Q, and rounds them to doubles.
///
/// # Errors
/// Those of [`real_points`], or an inequality other than `!=`.
pub fn complex_points(problem: &Problem, options: &Options) -> Result<ComplexPoints> {
    Context::run(options, |context| complex_points_in(context, problem, options, None))
}

pub fn complex_points_in(
    context: &Context,
    problem: &Problem,
    options: &Options,
    known: Option<Isolated>,
) -> Result<ComplexPoints> {
    refuse_signs(problem)?;
    enclose(context, problem, options, (known, false), |context, isolated, accuracy, kernels| {
        let points = isolated.enclose(context, accuracy, false)?;
        let (variables, square) = (problem.variables(), isolated.square());
        ComplexPoints::new(
            context,
            variables,
            square,
            (&points, kernels),
            options.precision,
            accuracy,
            isolated.report(),
        )
    })
}

/// Finds the points, and tries ever higher accuracies until `accept` makes a result of them.
fn enclose<T>(
    context: &Context,
    problem: &Problem,
    options: &Options,
    (known, real_only): (Option<Isolated>, bool),
    accept: impl Fn(&Context, &mut Isolated, i64, Vec<Kernel<Disc>>) -> Result<Option<T>>,
) -> Result<T> {
    limits::PRECISION.admit(options.precision.into())?;
    if problem.characteristic() != 0 {
        let cause = "real and complex points need a problem over Q";
        return Err(Error::new(ErrorKind::Characteristic, cause).at("characteristic"));
    }
    let conditions = options.kernel.then(|| problem.kernel_conditions()).transpose()?;
    let sharpen = |context: &Context, isolated: &mut Isolated| {
        context.begin("enclosing the points");
        let accuracies = std::iter::successors(Some(first_accuracy(options.precision)), |bits| Some(bits + bits / 2));
        let mut kernels = conditions.as_ref().map(|own| Kernels::new(own, options.precision, real_only));
        let mut attempt = |accuracy| {
            let kernels = kernels.as_mut().map_or(Ok(Some(Vec::new())), |own| own.at(context, isolated, accuracy))?;
            kernels.map_or(Ok(None), |kernels| accept(context, isolated, accuracy, kernels))
        };
        accuracies.filter_map(|accuracy| attempt(accuracy).transpose()).next().expect("they never end")
    };
    let mut isolated = known.map_or_else(|| Isolated::find(context, problem, options), Ok)?;
    if isolated.report().stopped.is_none() {
        match sharpen(context, &mut isolated) {
            Err(error) if options.keeps_partial_result(&error) => isolated.stop(&error),
            done => return done,
        }
    }
    sharpen(&context.unstoppable(), &mut isolated)
}

/// Finds the isolated points whose coordinates lie in Q, or in the problem's prime field however small that is, and that
/// satisfy its inequalities. Over Q it takes about as long as [`solve`].
///
/// # Errors
/// A limit, a cancellation, or too few conditions for an isolated point.
pub fn rational_points(problem: &Problem, options: &Options) -> Result<RationalPoints> {
    Context::run(options, |context| rational_points_in(context, problem, options, None))
}

pub fn rational_points_in(
    context: &Context,
    problem: &Problem,
    options: &Options,
    known: Option<Isolated>,
) -> Result<RationalPoints> {
    let options = &Options { linear_form: None, ..options.clone() };
    let conditions = options.kernel.then(|| problem.kernel_conditions()).transpose()?;

    if problem.characteristic() == 0 {
        let (groups, report) = match Isolated::parametrized(context, known, options)? {
            Some(parametrized) => parametrized,
            None => Solver::new(context, problem, options)?.over_q(context)?,
        };
        return RationalPoints::over_q(context, problem, groups.sets, conditions.as_ref(), report);
    }
    let (field, sets, report) = Solver::new(context, problem, options)?.over_prime_field(context)?;
    RationalPoints::over_prime_field(context, problem, (&field, sets), conditions.as_ref(), report)
}

/// Computes the root bound of each start and estimates the cost of [`solve`], without solving.
///
/// # Errors
/// A limit or a cancellation.
pub fn bounds(problem: &Problem, options: &Options) -> Result<Bounds> {
    Context::run(options, |context| {
        context.begin("counting the paths");
        bounds::compute(context, problem, options)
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
