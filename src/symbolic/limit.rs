//! The limits of the paths at t = 1.
//!
//! The fibre w~ = D W has the finite limits as roots, each as often as paths arrive there, and its drop in degree
//! counts the paths that diverge. V~_j / w~ is the sum of x_j / (Y - L(x)) over the finite limits, plus a constant.
//! So with h = gcd(w~, w~'), a limit has x_j = (V~_j / h) / (w~' / h). Cost: O(n M(d) log d).

use crate::arith::modular::field::Field;
use crate::arith::modular::gcd::{gcd, square_free_factors};
use crate::arith::modular::poly;
use crate::solution::modular::{Kronecker, Points, divide};
use crate::support::error::Unlucky;

/// The finite limits, by how many paths arrive at each. Requires P above the number of paths.
///
/// Where the linear form confuses several limits, their mean comes out instead: the caller must check the points.
///
/// # Errors
/// `LinearForm` if the form is seen to stay finite on a diverging path.
pub fn finite_limits(field: &Field, fibre: &Kronecker) -> Result<Vec<(usize, Points)>, Unlucky> {
    if fibre.eliminant.is_empty() {
        return Err(Unlucky::LinearForm);
    }
    let derivative = poly::derivative(field, &fibre.eliminant);
    let repeated = gcd(field, &fibre.eliminant, &derivative);
    let cancel = |f: &Vec<u64>| poly::div_exact(field, f, &repeated).ok_or(Unlucky::LinearForm);
    let numerators = fibre.numerators.iter().map(cancel).collect::<Result<Vec<_>, _>>()?;
    let denominator = cancel(&derivative)?;
    let group = |(paths, factor)| {
        Ok((paths, divide(field, factor, &numerators, denominator.clone()).ok_or(Unlucky::LinearForm)?))
    };
    square_free_factors(field, &fibre.eliminant).into_iter().map(group).collect()
}
