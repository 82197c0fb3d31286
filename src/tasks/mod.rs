//! Questions that the solver's isolated points answer: a real set's optimum, a point on each of its components, and the
//! orbits of a symmetric problem.
//!
//! | place | job |
//! |---|---|
//! | `geometry/` | the set, its faces and their systems, and what can be seen without solving |
//! | `search/` | the candidates on each face, and exact comparisons between them |
//! | `results/`, `present.rs` | the public results, and their boxes |
//! | `verdict.rs`, `infimum.rs` | the decision between minimum, infimum, unbounded and infeasible |
//! | `optimize.rs`, `sample.rs` | the tasks |
//! | `orbits/` | symmetric problems |
//! | `family/` | any call, for many values of a problem's parameters |
//! | `document.rs`, `saved.rs` | any file, and the points of a saved parametrization |
//! | `plot/` | the picture of a problem in two variables |

mod document;
pub mod family;
mod geometry;
mod infimum;
mod optimize;
mod orbits;
mod plot;
mod present;
mod results;
mod sample;
mod saved;
mod search;
mod verdict;

pub use self::document::Document;
pub use self::orbits::{OrbitType, Orbits, RealOrbit, RealOrbits, orbits, real_orbits};
pub use self::plot::plot;
pub use self::results::optimum::Optimum;
pub use self::results::points::FeasiblePoint;
pub use self::results::samples::Samples;
pub use self::results::status::Status;
pub use self::search::FACES;
use crate::problem::Problem;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::{Method, Options, Start};

/// Finds the global minimum of the problem's objective, over the real points that satisfy its equations and
/// inequalities. That set may be singular, unbounded or not closed.
///
/// ```
/// use rankdrop::{Options, Problem, Status};
///
/// let problem = Problem::builder(["x", "y"]).objective("x^2 + (x*y - 1)^2").build()?;
/// let optimum = rankdrop::minimize(&problem, &Options::new())?;
/// assert_eq!(optimum.status(), Status::Infimum);
/// assert_eq!(optimum.upper().map(|bound| bound.to_f64()), Some(0.0));
/// # Ok::<(), rankdrop::Error>(())
/// ```
///
/// # Errors
/// A limit, a cancellation, a problem without an objective or over a prime field, or a method or start other than
/// `Auto`.
pub fn minimize(problem: &Problem, options: &Options) -> Result<Optimum> {
    run(problem, options, |context| optimize::optimize(context, problem, options, false))
}

/// Finds the global maximum, as [`minimize`] does the minimum.
///
/// # Errors
/// Those of [`minimize`].
pub fn maximize(problem: &Problem, options: &Options) -> Result<Optimum> {
    run(problem, options, |context| optimize::optimize(context, problem, options, true))
}

/// Finds at least one point on each connected component of the real set where the problem's equations, rank condition
/// and inequalities hold. So there is none only if the set is empty. Of an objective, only the denominator matters.
///
/// # Errors
/// A limit, a cancellation, a problem over a prime field, or a method or start other than `Auto`.
pub fn sample(problem: &Problem, options: &Options) -> Result<Samples> {
    run(problem, options, |context| sample::sample(context, problem, options))
}

fn run<T: Send>(problem: &Problem, options: &Options, task: impl FnOnce(&Context) -> Result<T> + Send) -> Result<T> {
    admit(problem, options).and_then(|()| Context::run(options, task))
}

fn admit(problem: &Problem, options: &Options) -> Result<()> {
    limits::PRECISION.admit(options.precision.into())?;
    if problem.characteristic() != 0 {
        return Err(Error::new(ErrorKind::Characteristic, "a real set needs a problem over Q").at("characteristic"));
    }
    refuse_method(options)
}

fn refuse_method(options: &Options) -> Result<()> {
    if (options.method, options.start) != (Method::Auto, Start::Auto) {
        let place = if options.method == Method::Auto { "start" } else { "method" };
        let cause = "this task solves systems of many shapes, and chooses for each; leave it at `auto`";
        return Err(Error::new(ErrorKind::InvalidOption, cause).at(place));
    }
    Ok(())
}
