//! Exact solutions of determinantal polynomial systems.
//!
//! Given equations g and a polynomial matrix F, over Q or a prime field, [`solve`] returns the isolated points where
//! g = 0 and F drops rank, as an exact parametrization. Either may be missing, and F may come from an objective.
//!
//! ```
//! use rankdrop::{Options, Problem};
//!
//! // The points of an ellipse whose distance from (1/2, 1/3) is critical.
//! let problem = Problem::builder(["x", "y"])
//!     .objective("(x - 1/2)^2 + (y - 1/3)^2")
//!     .equations(["x^2 + 4*y^2 = 4"])
//!     .build()?;
//! let solution = rankdrop::solve(&problem, &Options::new())?;
//! assert_eq!(solution.len(), 4);
//! # Ok::<(), rankdrop::Error>(())
//! ```

mod arith;
mod basis;
mod ffi;
mod numeric;
mod plan;
mod problem;
mod solution;
mod solve;
mod solver;
mod support;
mod symbolic;
mod tasks;
#[cfg(test)]
mod testing;
mod units;

pub use num_bigint::BigInt;

pub use crate::arith::integer::bigint::Fraction;
pub use crate::plan::bounds::{Bounds, Estimate};
pub use crate::problem::{Coefficient, Inequality, Polynomial, Problem, ProblemBuilder, Value};
pub use crate::solution::complex_points::{ComplexPoint, ComplexPoints};
pub use crate::solution::kernel::Kernel;
pub use crate::solution::points::{RealPoint, RealPoints};
pub use crate::solution::rational_points::{RationalPoint, RationalPoints};
pub use crate::solution::{Coordinate, Multiplicity, Report, Solution};
pub use crate::solve::{bounds, complex_points, rational_points, real_points, solve, verify};
pub use crate::support::error::{Error, ErrorKind, Result};
pub use crate::support::monitor::{Monitor, Progress};
pub use crate::support::options::{Completeness, Form, Language, Method, Options, Start};
pub use crate::support::units::Unit;
pub use crate::tasks::family::{Family, Rows};
pub use crate::tasks::{Document, FeasiblePoint, Optimum, Samples, Status, maximize, minimize, plot, sample};
pub use crate::tasks::{OrbitType, Orbits, RealOrbit, RealOrbits, orbits, real_orbits};
pub use crate::units::run_unit;

/// The manual's examples in Rust.
#[cfg(doctest)]
#[doc = concat!(include_str!("../docs/command.md"), include_str!("../docs/families.md"))]
struct Manual;
