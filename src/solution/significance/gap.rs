//! How small a value at an isolated point can be without being zero.
//!
//! Let f_i be the kernel system, of degrees d_i in x, with bihomogeneous Bézout number D, and let φ be an integer
//! polynomial of degree e. Add a generic G_i to each f_i. The resultant of y - φ and the f_i + G_i has degree D in the
//! first, and at most e D / d_i in the others. Its size is at most the product of their 1-norms to those powers, which on
//! the unit torus bounds its coefficients by some M. Every isolated point is a limit of roots as G goes to 0. So φ there is
//! a root of the coefficient of a lowest monomial in G, an integer polynomial in y, and is zero or above 1 / (1 + M).

use malachite_base::num::arithmetic::traits::Lcm;
use malachite_base::num::logic::traits::SignificantBits;
use malachite_nz::integer::Integer;
use malachite_nz::natural::Natural;
use malachite_q::Rational;

use crate::problem::sparse::Sparse;
use crate::problem::system::System;

/// Above the relative error of the doubles that make a gap.
const ROUNDING: f64 = 1e-9;

/// For each coordinate and then the objective, a g such that its value is zero or above 2^-g in size. It may be infinite.
pub fn of_values(system: &System<Integer>, objective: Option<&Sparse<Rational>>) -> Vec<f64> {
    let n = system.variables() as f64;
    // The degree of an equation or a column, and log2 of a bound on its 1-norm with G.
    let measure = |entries: &[&Sparse<Integer>]| {
        let degree = entries.iter().map(|f| f.degree()).fold(1, u64::max) as f64;
        let monomials = (entries.len() as f64).log2() + (degree * (n + 1.0).log2()).min(n * (degree + 1.0).log2());
        let longest = entries.iter().flat_map(|f| f.coefficients()).map(|c| c.significant_bits()).fold(0, u64::max);
        let terms: usize = entries.iter().map(|f| f.terms.len()).sum();
        (degree, 1.0 + monomials.max(longest as f64 + (terms as f64).log2()))
    };
    let equations: Vec<_> = system.equations.iter().map(|g| measure(&[g])).collect();
    let columns: Vec<_> = (0..system.columns()).map(|j| measure(&system.column(j).collect::<Vec<_>>())).collect();

    // The elementary symmetric functions of the columns' degrees, up to that of order q - p + 1.
    let mut symmetric = vec![0.0; system.columns() - system.rows() + 2];
    symmetric[0] = 1.0;
    for (degree, _) in &columns {
        (1..symmetric.len()).rev().for_each(|k| symmetric[k] += degree * symmetric[k - 1]);
    }
    let bezout = equations.iter().map(|(degree, _)| degree).product::<f64>() * symmetric[symmetric.len() - 1];
    let norms: f64 = equations.iter().chain(&columns).map(|(degree, norm)| norm / degree).sum();
    // The last term covers the roundings.
    let gap = |degree: f64, norm: f64| bezout * (norm + degree * norms) * (1.0 + ROUNDING) + 2.0;

    let of_objective = objective.map(|f| {
        let denominator = f.coefficients().fold(Natural::from(1u8), |lcm, c| lcm.lcm(c.denominator_ref()));
        let longest = f.coefficients().map(|c| c.numerator_ref().significant_bits()).fold(0, u64::max);
        let scale = denominator.significant_bits() as f64;
        gap(f.degree().max(1) as f64, scale + longest as f64 + (f.terms.len() as f64 + 1.0).log2()) + scale
    });
    std::iter::repeat_n(gap(1.0, 1.0), system.variables()).chain(of_objective).collect()
}
