//! The prices of a basis's elementary steps, in the seconds of [`Context::spend`](crate::support::context::Context).

use rustc_hash::FxHashSet;

use crate::arith::modular::algebra;
use crate::arith::modular::modulus::Modulus;
use crate::arith::modular::ntt::residues::MODULUS_BOUND;
use crate::arith::modular::sums::NARROW_BOUND;
use crate::problem::sparse::Sparse;
use crate::problem::system::System;

/// One test of divisibility, which its masks mostly decide.
pub const COMPARISON: f64 = 1e-9;
/// Finding one term of two words, in a table of up to `CACHE_BYTES`.
pub const LOOKUP: f64 = 1.2e-8;
pub const CACHE_BYTES: usize = 32 << 20;
/// Making, sorting and reading one column of a matrix costs as much as finding so many terms.
pub const COLUMN_LOOKUPS: usize = 12;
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

/// Showing that so many points are solutions: a product for each monomial, and an elimination.
pub fn substitution(system: &System<u64>, points: usize) -> f64 {
    let monomials: FxHashSet<_> = system.polynomials().flat_map(Sparse::exponents).collect();
    (monomials.len() + system.rows() * (system.rows() - 1) * system.columns() / 2) as f64 * algebra::price(points)
}
