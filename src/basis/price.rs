//! The prices of a basis's elementary steps, in the seconds of [`Context::spend`](crate::support::context::Context).

use crate::arith::modular::modulus::Modulus;
use crate::arith::modular::ntt::residues::MODULUS_BOUND;
use crate::arith::modular::sums::NARROW_BOUND;

/// One test of divisibility, which its masks mostly decide.
pub const COMPARISON: f64 = 1e-9;
/// Finding one term in the table.
pub const LOOKUP: f64 = 1.2e-8;
/// Making, sorting and reading one column of a matrix.
pub const COLUMN: f64 = 1.5e-7;
/// One product in each of eight lanes, for eight primes or eight rows.
pub const LANE_PRODUCT: f64 = 2.5e-9;

/// One product in a long row.
pub fn product(modulus: &Modulus) -> f64 {
    match modulus.prime() {
        ..NARROW_BOUND => 0.1e-9,
        NARROW_BOUND..MODULUS_BOUND => 0.2e-9,
        _ => 2e-9,
    }
}
