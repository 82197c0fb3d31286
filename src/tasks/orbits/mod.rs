//! The solutions of a problem that is symmetric in its variables, with one point for each orbit.
//!
//! The method is that of Faugère, Labahn, Safey El Din, Schost and Vu, *Computing critical points for invariant
//! algebraic systems*. It solves one weighted problem for each partition of n, whose points are orbits. Unlike the
//! article, it allows curves of solutions, and then keeps just the orbits of isolated points.
//!
//! | place | job |
//! |---|---|
//! | `classes.rs`, `rewriting.rs`, `symmetric.rs` | see the symmetry, and write the problem in symmetric functions |
//! | `partition.rs`, `stratum.rs` | a type of orbit, and its problem |
//! | `survey.rs` | solves the types, and removes what is not an isolated orbit of its type |
//! | `representatives.rs`, `boxes.rs` | the real orbits |
//! | `faces.rs`, `minimum.rs` | the minimum on a symmetric set, for `minimize` |
//! | `results/` | the public results |
//!
//! Cost: that of the types' solves. An orbit with l distinct values has at least n! / (n - l + 1)! points.

mod boxes;
mod classes;
mod faces;
mod minimum;
mod partition;
mod representatives;
mod results;
mod rewriting;
mod stratum;
mod survey;
mod symmetric;

pub(super) use self::minimum::{Minimizers, minimizers};
use self::representatives::representatives;
pub use self::results::real::{RealOrbit, RealOrbits};
pub use self::results::{OrbitType, Orbits};
use self::survey::{Surveyed, survey};
use self::symmetric::Symmetric;
use super::refuse_method;
use crate::problem::Problem;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Options;
use crate::support::sorting::Sorting;

/// Finds the isolated points of a problem that is symmetric in its variables, over Q or a prime above their number. It
/// gives one parametrization for each type of orbit, with each orbit once.
///
/// ```
/// use rankdrop::{Options, Problem};
///
/// let problem = Problem::builder(["x", "y", "z"]).objective("x*y*z").equations(["x^2 + y^2 + z^2 = 3"]).build()?;
/// let found = rankdrop::orbits(&problem, &Options::new())?;
/// assert_eq!((found.orbits(), found.points()), (6, 14.into()));
/// assert_eq!(found.types()[1].parts(), [2, 1]);
/// # Ok::<(), rankdrop::Error>(())
/// ```
///
/// # Errors
/// [`ErrorKind::Shape`] if it is not symmetric, which names a polynomial and a swap that changes it. Otherwise those of
/// [`solve`](crate::solve), a prime that is too small, or a method or start other than `Auto`.
pub fn orbits(problem: &Problem, options: &Options) -> Result<Orbits> {
    refuse_method(options)?;
    if !problem.signs.is_empty() {
        let cause = "complex points have no signs, so only `!=` is allowed here; `orbits --real` takes the others";
        return Err(Error::new(ErrorKind::Shape, cause).at("inequalities"));
    }
    Context::run(options, |context| {
        let mut types = Vec::new();
        for surveyed in read_and_survey(context, problem, options, false)?.1 {
            let mut own = OrbitType::new(&surveyed);
            if let Some(orbits) = surveyed.orbits {
                own.set_solution(orbits.into_solution(context, options.form)?);
            }
            types.push(own);
        }
        Ok(Orbits::new(problem, types))
    })
}

/// Finds the real isolated orbits of a symmetric problem over Q that satisfy its inequalities. Each is given by its
/// point with increasing coordinates, in a box of the options' precision.
///
/// # Errors
/// Those of [`orbits`], except for inequalities, or a problem over a prime field.
pub fn real_orbits(problem: &Problem, options: &Options) -> Result<RealOrbits> {
    super::run(problem, options, |context| {
        let (symmetric, surveyed) = read_and_survey(context, problem, options, true)?;
        let all = Orbits::new(problem, surveyed.iter().map(OrbitType::new).collect());
        context.begin("enclosing the points");
        let mut orbits =
            boxes::boxes(context, &mut representatives(context, &symmetric, surveyed)?, options.precision)?;
        orbits.order_by(|a, b| (&a.objective, &a.sides).cmp(&(&b.objective, &b.sides)));
        Ok(RealOrbits { all, precision: options.precision, orbits })
    })
}

fn read_and_survey(
    context: &Context,
    problem: &Problem,
    options: &Options,
    wants_boxes: bool,
) -> Result<(Symmetric, Vec<Surveyed>)> {
    context.begin("rewriting the symmetric polynomials");
    let symmetric = Symmetric::new(context, problem)?;
    survey(context, &symmetric, options, wants_boxes).map(|types| (symmetric, types))
}
