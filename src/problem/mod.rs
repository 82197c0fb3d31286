//! Problems: how they are given, checked, stored and compiled for evaluation.

pub(crate) mod builder;
pub(crate) mod encoding;
pub(crate) mod evaluation;
pub(crate) mod file;
mod input;
pub(crate) mod json;
pub(crate) mod monomials;
pub(crate) mod presolve;
pub(crate) mod sparse;
pub(crate) mod system;
mod text;

use malachite_nz::integer::Integer;
use malachite_q::Rational;

pub use self::builder::ProblemBuilder;
pub use self::input::{Coefficient, Polynomial};
use self::sparse::Sparse;
use self::system::System;
pub(crate) use self::text::names::plain;
use crate::support::error::Result;

/// A checked problem: find the isolated points where s equations vanish and a p x q matrix has rank below p,
/// in n = q - p + s + 1 variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    variables: Vec<String>,
    characteristic: u64,
    /// Each equation and each column is scaled to coprime integers.
    pub(crate) system: System<Integer>,
    pub(crate) objective: Option<Sparse<Rational>>,
    /// The row of the matrix that is the objective's gradient.
    pub(crate) objective_row: Option<usize>,
    pub(crate) weights: Option<Vec<u32>>,
}

impl Problem {
    /// Starts a problem in these variables.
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

    /// The variables, in the order given.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 for Q, else the prime.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }
}
