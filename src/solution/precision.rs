//! How small a disc must be to give a number to a precision, and the accuracies that are tried on the way.
//!
//! A precision is the width that a caller asks of a box. An accuracy is the radius that is asked of the solver. Both count
//! bits after the point.

use super::digits::GUARD_BITS;
use super::enclosure::{Disc, grid, is_zero, may_be_zero};

/// At which signs and orders are first tried. It is that of the default precision, whose discs then serve again.
pub const FIRST_ACCURACY: i64 = first_accuracy(64);

/// The accuracy at which boxes of this precision are first tried. The extra bits are for the objective.
pub const fn first_accuracy(precision: u32) -> i64 {
    precision as i64 + 20
}

/// The next precision to try, where boxes still meet.
pub fn finer(precision: u32) -> u32 {
    precision + precision / 2 + 16
}

/// For a kernel's entry, which is known to the guard bits.
pub fn fine_grid(x: &Disc, precision: u32) -> i64 {
    grid(x, precision + GUARD_BITS)
}

/// Whether it is exactly zero, or known to the precision and the guard bits, both after the point and relative to its size.
pub fn is_sharp(x: &Disc, precision: u32) -> bool {
    is_zero(x) || x.radius().log2() <= x.lower().log2().min(0.0) - f64::from(precision + GUARD_BITS)
}

/// The same, but a disc around zero need only be so small.
pub fn is_sharp_or_small(x: &Disc, precision: u32) -> bool {
    is_sharp(x, precision) || (may_be_zero(x) && x.radius().log2() <= -f64::from(precision + GUARD_BITS))
}
