//! The kinds of optimum, and their names.

use std::fmt;

use crate::support::wire::wire;

/// What kind of optimum a problem has. `Display` gives the name that files use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// The least value is attained.
    Minimum,
    /// The greatest value is attained.
    Maximum,
    /// The infimum is finite, and no feasible point has it.
    Infimum,
    /// The supremum is finite, and no feasible point has it.
    Supremum,
    /// The objective gets better without bound.
    Unbounded,
    /// No real point satisfies the constraints.
    Infeasible,
    /// None of the above was proved. [`Optimum::reason`](crate::Optimum::reason) says why.
    Undecided,
}

wire! { enum Status { Minimum, Maximum, Infimum, Supremum, Unbounded, Infeasible, Undecided } }

const NAMES: [(Status, &str); 7] = [
    (Status::Minimum, "minimum"),
    (Status::Maximum, "maximum"),
    (Status::Infimum, "infimum"),
    (Status::Supremum, "supremum"),
    (Status::Unbounded, "unbounded"),
    (Status::Infeasible, "infeasible"),
    (Status::Undecided, "undecided"),
];

impl Status {
    pub(crate) fn named(name: &str) -> Option<Self> {
        NAMES.into_iter().find(|(_, own)| *own == name).map(|(status, _)| status)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(NAMES.into_iter().find(|(status, _)| status == self).map_or("", |(_, name)| name))
    }
}
