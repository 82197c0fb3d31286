//! The memory that an exact result takes on its way from certified points, and what is given up to make it less.
//!
//! The result's integers take (n + 1) · points · height / 8 bytes. The refined points take about three times that.
//! Their inverse Jacobians and the product tree take far more, unless the inverses are shortened between steps and the
//! tree makes a few numerators at a time, from points that are cut to the digits it needs. Each of those costs some
//! time, so small results are made without them.

use super::{Shape, with_spare_buffers};
use crate::support::parallel;

/// Below so many bytes, nothing is given up unless there is a limit.
const COMFORTABLE: f64 = 8e8;
/// Beyond that, the aim is this many times the bytes of the result's integers.
const AIM: f64 = 4.5;
/// A shortened inverse has this part of its digits.
pub const SHORTENING: i64 = 8;
/// The tree's bytes, for each bit of each coefficient.
const TREE: f64 = 1.7;

/// A result's size.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub shape: Shape,
    pub variables: usize,
    pub points: f64,
    /// Of the refined points.
    pub bits: f64,
    /// The most bytes that may be taken.
    pub limit: f64,
}

impl Size {
    /// Whether the inverse Jacobians keep all their digits between Newton's steps.
    pub fn keeps_inverses(self) -> bool {
        self.refined(true) + TREE * self.coefficients() * self.bits <= self.limit.min(COMFORTABLE)
    }

    fn coefficients(self) -> f64 {
        (self.variables + 1) as f64 * (self.points + 32.0)
    }

    /// The points and their inverse Jacobians, at half a byte to the bit for each conjugate pair.
    fn refined(self, keeps_inverses: bool) -> f64 {
        let inverse = self.shape.unknowns.powi(2) / if keeps_inverses { 4.0 } else { 4.0 * SHORTENING as f64 };
        (self.points / 2.0 + 16.0) * (self.shape.unknowns + inverse) * self.bits / 2.0
    }

    /// The most bytes that refining takes.
    pub fn refinement(self) -> f64 {
        let (Shape { unknowns, monomials, .. }, threads) = (self.shape, parallel::threads() as f64);
        let per_thread = (10.0 * monomials + 14.0 * unknowns.powi(2) + 30.0 * unknowns) * self.bits;
        with_spare_buffers(self.refined(self.keeps_inverses()) + threads.min((self.points / 8.0).ceil()) * per_thread)
    }

    /// How many numerators one product tree at `height` bits makes, and the most bytes that are taken meanwhile.
    pub fn tree(self, height: f64) -> (usize, f64) {
        let (n, result) = (self.variables, self.coefficients() * height / 8.0);
        let bytes = |numerators: usize| {
            let tree = TREE * (numerators + 1) as f64 * (self.points + 32.0) * height;
            with_spare_buffers(self.refined(self.keeps_inverses()) + tree + if numerators < n { result } else { 0.0 })
        };
        let room = self.limit.min(COMFORTABLE.max(AIM * result));
        let numerators =
            (1..=n).map(|trees| n.div_ceil(trees)).find(|&numerators| bytes(numerators) <= room).unwrap_or(1);
        (numerators, bytes(numerators))
    }
}
