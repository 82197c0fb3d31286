//! The paper's engine: paths are followed as power series modulo a prime. That is right on every input, at a price that
//! is known beforehand. The same Newton iteration lifts simple points from F_P to Q.

mod curve;
mod evaluate;
mod homotopy;
mod interpolation;
mod limit;
mod newton;
mod p_adic;
mod paths;
mod prime_field;
mod start;
#[cfg(test)]
mod tests;

pub use self::homotopy::Limits;
pub use self::interpolation::{Enough, Fibres};
pub use self::limit::finite_limits;
pub use self::p_adic::lift;
pub use self::prime_field::solve;
