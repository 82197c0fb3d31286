//! Gaussian elimination on eight matrices at once, with pivots chosen lane by lane.
//!
//! Cost: m^3 / 3 products. An exchange of rows in any lane costs as much as two rows' updates.

use super::Workspace;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::Lanes;

/// Solves for both right-hand sides. A singular lane gets values that are not finite, and so does one whose squares
/// overflow: the reciprocal of such a pivot is zero, and its equation would pass for solved.
#[inline(always)]
pub fn eliminate<L: Lanes>(l: L, m: usize, point: &[ComplexPack], work: &mut Workspace) {
    let Workspace { tolerances, registers, units, row_scales, correction, tangent, error_squared, .. } = work;
    let (width, matrix, units, row_scales) =
        (m + 2, &mut registers[..m * (m + 2)], &mut units[..m], &mut row_scales[..m]);
    let (floor, margin) = (l.splat(tolerances.small * tolerances.small), l.splat(tolerances.pivot * tolerances.pivot));
    for j in 0..m {
        units[j] = l.store(l.add(Vector::load(l, &point[j]).norm_squared(), floor));
    }
    let mut squares = l.splat(0.0);
    for i in 0..m {
        let (row, mut sum) = (&matrix[i * width..][..m], l.splat(0.0));
        for j in 0..m {
            sum = l.mul_add(Vector::load(l, &row[j]).norm_squared(), l.load(&units[j]), sum);
        }
        (row_scales[i], squares) = (l.store(l.div(l.splat(1.0), sum)), l.add(squares, sum));
    }
    for k in 0..m {
        // Rows are taken from their k-th entries on.
        let ((pivot_row, below), length) = (matrix[k * width + k..].split_at_mut(width - k), width - k);
        let mut best = l.mul(Vector::load(l, &pivot_row[0]).norm_squared(), l.load(&row_scales[k]));
        for i in k + 1..m {
            let (own, row) = (l.load(&row_scales[i]), &mut below[(i - k - 1) * width + k..][..length]);
            let merit = l.mul(Vector::load(l, &row[0]).norm_squared(), own);
            let better = l.less(l.mul(best, margin), merit);
            if l.any(better) {
                let other = l.load(&row_scales[k]);
                best = l.select(better, merit, best);
                (row_scales[k], row_scales[i]) =
                    (l.store(l.select(better, own, other)), l.store(l.select(better, other, own)));
                for j in 0..length {
                    let (x, y) = (Vector::load(l, &pivot_row[j]), Vector::load(l, &row[j]));
                    (pivot_row[j], row[j]) = (y.or_else(better, x).store(), x.or_else(better, y).store());
                }
            }
        }
        let pivot = Vector::load(l, &pivot_row[0]);
        squares = l.add(squares, pivot.norm_squared());
        // Infinity less itself is not a number, which this row passes on to all unknowns.
        let scale = pivot.reciprocal().plus_multiple(l.sub(squares, squares), pivot);
        for entry in &mut pivot_row[1..] {
            *entry = Vector::load(l, entry).times(scale).store();
        }
        for i in 0..m - k - 1 {
            let row = &mut below[i * width + k..][..length];
            let factor = Vector::load(l, &row[0]);
            for j in 1..length {
                row[j] = Vector::load(l, &row[j]).minus_product(factor, Vector::load(l, &pivot_row[j])).store();
            }
        }
    }
    let (mut error, correction, tangent) = (l.splat(0.0), &mut correction[..m], &mut tangent[..m]);
    for k in (0..m).rev() {
        let row = &matrix[k * width..][..width];
        let (mut first, mut second) = (Vector::load(l, &row[m]), Vector::load(l, &row[m + 1]));
        // The unknown that was found last comes last, so that the sum need not wait for it.
        for j in (k + 1..m).rev() {
            let entry = Vector::load(l, &row[j]);
            first = first.minus_product(entry, Vector::load(l, &correction[j]));
            second = second.minus_product(entry, Vector::load(l, &tangent[j]));
        }
        (correction[k], tangent[k]) = (first.store(), second.store());
        error = l.add(error, l.div(first.norm_squared(), l.load(&units[k])));
    }
    *error_squared = l.store(error);
}
