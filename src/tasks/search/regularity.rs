//! Proves that a point is regular for its constraints, by Gaussian elimination on discs.
//!
//! Cost: the gradients at the point, and one elimination.

use super::site::{Point, VALUE};
use crate::problem::algebra::Poly;
use crate::solution::enclosure::Disc;
use crate::solution::rank::evident_rank;
use crate::solution::values::Evaluator;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::tasks::geometry::set::Set;

const BITS: u64 = 128;

/// Whether the gradients of the equations and the active inequalities are seen to be independent. Then points that
/// satisfy all inequalities strictly come arbitrarily close.
pub fn is_regular(context: &Context, set: &Set, point: &Point) -> Result<bool> {
    let (n, x) = (set.variables, &point.discs[VALUE + 1..]);
    let gradient = |f: &Poly| (0..n).map(|j| Evaluator::new(n, &f.partial(j)).on(context, x, BITS)).collect();
    let active = point.active.iter().map(|&k| &set.inequalities[k].polynomial);
    let rows = set.equations.iter().chain(active).map(gradient).collect::<Result<Vec<Vec<Disc>>>>()?;
    let count = rows.len();
    Ok(evident_rank(rows, BITS) == count)
}
