//! Families: one problem, for many values of its parameters. `solver/sweep.rs` has the mathematics.

mod file;
mod rows;

use std::fmt;
use std::sync::Arc;

pub use self::rows::{ROWS, Rows};
use crate::problem::template::Template;
use crate::problem::{Problem, ProblemBuilder, Value};
use crate::solution::complex_points::ComplexPoints;
use crate::solution::display::counted;
use crate::solution::points::RealPoints;
use crate::solver::Sweep;
use crate::support::context::Context;
use crate::support::error::{ErrorKind, Result};
use crate::support::floating_point;
use crate::support::options::{Method, Options, Start};

/// A problem with parameters, prepared for many rows of values. It may be used from several threads, and clones share it.
///
/// The points of a row are always those of its [`instance`](Self::instance). Most rows get them by following one path for
/// each isolated point of a generic member. Their [report](crate::Report) then gives that member's start and bound, and
/// leaves open whether there are curves too. Any other row is solved as an ordinary problem.
///
/// ```
/// use rankdrop::{Family, Options, Problem};
///
/// let nearest = Problem::builder(["x", "y"])
///     .parameters(["u", "v"])
///     .objective("(x - u)^2 + (y - v)^2")
///     .equations(["x^2 + 4*y^2 = 4"]);
/// let options = Options::new();
/// let family = Family::new(&nearest, &options)?;
/// assert_eq!(family.real_points(["1/2", "1/3"], &options)?.points().len(), 4);
/// for points in family.rows([[2.5, 1.0], [-3.0, 0.25]]).real_points(&options) {
///     assert_eq!(points?.points().len(), 2);
/// }
/// # Ok::<(), rankdrop::Error>(())
/// ```
#[derive(Clone)]
pub struct Family {
    template: Arc<Template>,
    sweep: Option<Arc<Sweep>>,
}

/// A method or a start that is asked for runs on each instance.
fn may_sweep(options: &Options) -> bool {
    (options.method, options.start) == (Method::Auto, Start::Auto)
}

impl Family {
    /// Checks the problem, and solves one random member. The family's parameters are those that have not been
    /// [set](ProblemBuilder::set).
    ///
    /// # Errors
    /// Those of [`ProblemBuilder::build`] that no values would mend, the time limit, or a cancellation.
    pub fn new(problem: &ProblemBuilder, options: &Options) -> Result<Self> {
        let family = Self::unprepared(problem)?;
        Context::run(options, |context| family.prepared(context, options))
    }

    /// The same without solving anything. Each row is then solved as an ordinary problem, as it always is by
    /// [`Rows::minimize`] and [`Rows::maximize`].
    ///
    /// # Errors
    /// Those of [`ProblemBuilder::build`] that no values would mend.
    pub fn unprepared(problem: &ProblemBuilder) -> Result<Self> {
        Ok(Self { template: Arc::new(floating_point::in_default(|| Template::new(problem))?), sweep: None })
    }

    fn prepared(self, context: &Context, options: &Options) -> Result<Self> {
        match may_sweep(options).then(|| Sweep::prepare(context, &self.template, options)).transpose() {
            Ok(sweep) => Ok(Self { sweep: sweep.flatten().map(Arc::new), ..self }),
            Err(error) if matches!(error.kind(), ErrorKind::Cancelled | ErrorKind::TimeLimit) => Err(error),
            // Instances may be easier than a random member. If not, each reports the error.
            Err(_) => Ok(self),
        }
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        self.template.variables()
    }

    /// The names of a row's values, in their order.
    pub fn parameters(&self) -> &[String] {
        &self.template.parameters
    }

    /// 0 for Q, else the prime.
    pub fn characteristic(&self) -> u64 {
        self.template.characteristic()
    }

    /// The paths that a row follows: the isolated points of a generic member. `None` if all rows take the ordinary way.
    pub fn paths(&self) -> Option<usize> {
        self.sweep.as_ref().map(|sweep| sweep.member.points.len())
    }

    /// The problem with one row's values typed in.
    ///
    /// # Errors
    /// A row of the wrong length, a value that is not a finite number, or those of [`ProblemBuilder::build`], such as a
    /// division by zero.
    pub fn instance(&self, row: impl IntoIterator<Item: Into<Value>>) -> Result<Problem> {
        let row: Vec<Value> = row.into_iter().map(Into::into).collect();
        floating_point::in_default(|| self.template.instance(&self.template.read(&row)?))
    }

    /// Instances to be solved together, each with one value for each parameter.
    pub fn rows(&self, rows: impl IntoIterator<Item: IntoIterator<Item: Into<Value>>>) -> Rows<'_> {
        Rows::new(self, rows.into_iter().map(|row| row.into_iter().map(Into::into).collect()).collect())
    }

    /// [`real_points`](crate::real_points) of one row's instance.
    ///
    /// # Errors
    /// Those of [`instance`](Self::instance) and of that call.
    pub fn real_points(&self, row: impl IntoIterator<Item: Into<Value>>, options: &Options) -> Result<RealPoints> {
        self.rows([row]).real_points(options).remove(0)
    }

    /// [`complex_points`](crate::complex_points) of one row's instance.
    ///
    /// # Errors
    /// Those of [`instance`](Self::instance) and of that call.
    pub fn complex_points(
        &self,
        row: impl IntoIterator<Item: Into<Value>>,
        options: &Options,
    ) -> Result<ComplexPoints> {
        self.rows([row]).complex_points(options).remove(0)
    }
}

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Family").field("problem", &self.template.builder).field("paths", &self.paths()).finish()
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "A family in {} with the parameters {}. ",
            self.variables().join(", "),
            self.parameters().join(", ")
        )?;
        match self.paths() {
            Some(paths) => write!(f, "A row follows {}.", counted(paths, "path")),
            None => write!(f, "Each row is solved as an ordinary problem."),
        }
    }
}
