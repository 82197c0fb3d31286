//! Problems: how they are given, checked, stored and compiled for evaluation.

pub(crate) mod algebra;
pub(crate) mod builder;
mod clearing;
pub(crate) mod encoding;
pub(crate) mod evaluation;
mod expansion;
pub(crate) mod file;
pub(crate) mod formulation;
mod input;
pub(crate) mod json;
mod minors;
pub(crate) mod monomials;
mod msolve;
pub(crate) mod presolve;
pub(crate) mod printing;
mod saved;
pub(crate) mod sparse;
mod squaring;
pub(crate) mod stated;
pub(crate) mod statement;
pub(crate) mod system;
pub(crate) mod template;
mod text;
mod value;
mod writing;

use malachite_nz::integer::Integer;

pub use self::builder::ProblemBuilder;
pub use self::input::{Coefficient, Inequality, Polynomial};
pub(crate) use self::saved::sign_of;
use self::sparse::Sparse;
use self::stated::Origin;
use self::statement::{Condition, Quotient};
use self::system::System;
pub(crate) use self::text::names::{check_variables, plain, shortened};
pub use self::value::Value;
use crate::support::aside::Aside;
use crate::support::error::Result;
use crate::support::wire::wire;

/// A checked problem: the points where equations vanish, a matrix has at most some rank, and inequalities hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    variables: Vec<String>,
    characteristic: u64,
    /// Each equation and each column is scaled to coprime integers.
    pub(crate) system: System<Integer>,
    /// The most rank of the matrix at a solution.
    pub(crate) rank: usize,
    /// Polynomials that vanish at no solution.
    pub(crate) nonzero: Vec<Sparse<Integer>>,
    /// The inequalities that select among real points.
    pub(crate) signs: Vec<Condition>,
    pub(crate) objective: Option<Quotient>,
    /// The row of the matrix that is the objective's gradient.
    pub(crate) objective_row: Option<usize>,
    pub(crate) weights: Option<Vec<u32>>,
    /// Missing if a task has made the problem.
    origin: Aside<Option<Origin>>,
}

wire!(Problem { variables, characteristic, system, rank, nonzero, signs, objective, objective_row, weights; origin });

impl Problem {
    /// Starts a problem in these variables. With none, they are the names in its text that are not parameters, in natural
    /// order: x2 comes before x10. [`ProblemBuilder::default`] is the same.
    pub fn builder(variables: impl IntoIterator<Item: Into<String>>) -> ProblemBuilder {
        ProblemBuilder::new(variables.into_iter().map(Into::into).collect())
    }

    /// Reads the contents of a problem file.
    ///
    /// # Errors
    /// Those of [`ProblemBuilder::from_json`] and [`ProblemBuilder::build`].
    pub fn from_json(contents: impl AsRef<[u8]>) -> Result<Self> {
        ProblemBuilder::from_json(contents)?.build()
    }

    /// The variables, in their order.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 for Q, else the prime.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// Words that tell this set of complex solutions from any other.
    pub(crate) fn fingerprint(&self) -> Vec<u64> {
        let excluded = System::ordinary(self.variables.len(), self.nonzero.clone());
        let is_plain = self.system.is_square() && self.rank + 1 == self.system.rows() && self.nonzero.is_empty();
        let rest = [self.variables.len() as u64, self.rank as u64].into_iter().chain(excluded.fingerprint());
        self.system.fingerprint().chain(rest.filter(|_| !is_plain)).collect()
    }
}
