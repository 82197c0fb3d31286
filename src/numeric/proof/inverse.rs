//! Approximate inverses of eight complex matrices at once, by Gauss-Jordan elimination with pivots chosen lane by lane.
//!
//! Cost: 1.5 m^3 products. A singular lane gets entries that are not finite.

use crate::arith::float::complex::Double;
use crate::arith::float::vector::{ComplexPack, Vector};
use crate::arith::simd::{Lanes, with_lanes};

pub struct Inverse {
    size: usize,
    /// Rows of the matrix, each followed by the row of its inverse.
    rows: Vec<ComplexPack>,
}

impl Inverse {
    pub fn new(size: usize) -> Self {
        Self { size, rows: vec![ComplexPack::default(); 2 * size * size] }
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &[ComplexPack] {
        &self.rows[(2 * i + 1) * self.size..][..self.size]
    }

    /// Pivots are large within their rows, with each column measured by the coordinate of `point`, or by `small`.
    pub fn invert(&mut self, matrix: &[ComplexPack], point: &[ComplexPack], small: f64) {
        with_lanes!(l => {
            self.fill(l, matrix, point, small);
            for k in 0..self.size {
                self.eliminate(l, k);
            }
        });
    }

    #[inline(always)]
    fn fill<L: Lanes>(&mut self, l: L, matrix: &[ComplexPack], point: &[ComplexPack], small: f64) {
        let m = self.size;
        for (i, (row, given)) in self.rows.chunks_exact_mut(2 * m).zip(matrix.chunks_exact(m)).enumerate() {
            let mut size = l.splat(0.0);
            for (entry, z) in given.iter().zip(point) {
                let unit = l.add(Vector::load(l, z).taxicab(), l.splat(small));
                size = l.mul_add(Vector::load(l, entry).taxicab(), unit, size);
            }
            let (scale, zero) = (l.div(l.splat(1.0), size), Vector::zero(l));
            for (entry, given) in row.iter_mut().zip(given) {
                *entry = zero.plus_multiple(scale, Vector::load(l, given)).store();
            }
            row[m..].fill(ComplexPack::default());
            row[m + i] = zero.plus_multiple(scale, Vector::splat(l, Double::ONE)).store();
        }
    }

    #[inline(always)]
    fn eliminate<L: Lanes>(&mut self, l: L, k: usize) {
        let width = 2 * self.size;
        let (above, rest) = self.rows.split_at_mut(k * width);
        let (pivot_row, below) = rest.split_at_mut(width);
        for row in below.chunks_exact_mut(width) {
            let (own, other) = (Vector::load(l, &pivot_row[k]).norm_squared(), Vector::load(l, &row[k]).norm_squared());
            let is_better = l.less(l.mul(own, l.splat(4.0)), other);
            if l.any(is_better) {
                for (a, b) in pivot_row[k..].iter_mut().zip(&mut row[k..]) {
                    let (x, y) = (Vector::load(l, a), Vector::load(l, b));
                    (*a, *b) = (y.or_else(is_better, x).store(), x.or_else(is_better, y).store());
                }
            }
        }
        let scale = Vector::load(l, &pivot_row[k]).reciprocal();
        for entry in &mut pivot_row[k + 1..] {
            *entry = Vector::load(l, entry).times(scale).store();
        }
        for others in [above, below] {
            for row in others.chunks_exact_mut(width) {
                let factor = Vector::load(l, &row[k]);
                for (entry, other) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                    *entry = Vector::load(l, entry).minus_product(factor, Vector::load(l, other)).store();
                }
            }
        }
    }
}
