//! The kernel of a small matrix by Gauss-Jordan elimination, in discs or exactly.
//!
//! A pivot is an entry that is proved not to be zero, so k pivots prove a rank of at least k. If the rank is k, the kernel
//! is that of the pivots' rows. It has one vector for each other column, with 1 there and 0 in the rest of those.
//!
//! Cost: O(k m d) products for an m x d matrix.

use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::solution::enclosure::{Disc, is_zero, may_be_zero};
use crate::support::context::Context;
use crate::support::error::Result;

/// Sizes within 1% count as equal, so that rounding does not choose among equal entries. In bits.
const TIE: f64 = 0.0145;

pub trait Numbers {
    /// The default is zero.
    type Number: Clone + Default;

    fn one(&self) -> Self::Number;

    /// Its log2, or any constant. `None` unless the number is proved not to be zero.
    fn size(&self, x: &Self::Number) -> Option<f64>;

    /// Requires a number that has a size.
    fn reciprocal(&self, x: &Self::Number) -> Self::Number;

    fn times(&self, x: &Self::Number, y: &Self::Number) -> Self::Number;

    fn minus(&self, x: &Self::Number, y: &Self::Number) -> Self::Number;
}

/// With products of so many bits.
pub struct Discs(pub u64);

impl Numbers for Discs {
    type Number = Disc;

    fn one(&self) -> Disc {
        Ball::exact(Complex::one())
    }

    fn size(&self, x: &Disc) -> Option<f64> {
        (!may_be_zero(x)).then(|| x.lower().log2())
    }

    fn reciprocal(&self, x: &Disc) -> Disc {
        x.reciprocal(self.0).expect("it is clear of zero")
    }

    fn times(&self, x: &Disc, y: &Disc) -> Disc {
        if is_zero(x) || is_zero(y) { Disc::default() } else { x.times(y, self.0) }
    }

    fn minus(&self, x: &Disc, y: &Disc) -> Disc {
        if is_zero(y) { x.clone() } else { x.minus(y, self.0) }
    }
}

/// The position of the first among the largest, if any has a size.
fn largest(sizes: Vec<Option<f64>>) -> Option<usize> {
    let most = sizes.iter().flatten().copied().reduce(f64::max)?;
    sizes.iter().position(|size| size.is_some_and(|size| size >= most - TIE))
}

/// The vector over its entry at this position, which must have a size.
pub fn over_entry<N: Numbers>(numbers: &N, vector: &[N::Number], position: usize) -> Vec<N::Number> {
    let scale = numbers.reciprocal(&vector[position]);
    let mut scaled: Vec<_> = vector.iter().map(|x| numbers.times(x, &scale)).collect();
    scaled[position] = numbers.one();
    scaled
}

/// A basis of the kernel, if the rank is no more than the pivots show. At most `most_rank` are sought, and their number
/// is that of the columns less that of the vectors. Requires a row.
pub fn basis<N: Numbers>(
    context: &Context,
    numbers: &N,
    mut rows: Vec<Vec<N::Number>>,
    most_rank: usize,
) -> Result<Vec<Vec<N::Number>>> {
    let (mut free, mut pivots): (Vec<usize>, Vec<usize>) = ((0..rows[0].len()).collect(), Vec::new());
    while pivots.len() < most_rank {
        context.check()?;
        let (done, open) = (pivots.len(), rows.len() - pivots.len());
        let sizes = free.iter().flat_map(|&j| rows[done..].iter().map(move |row| numbers.size(&row[j])));
        let Some(place) = largest(sizes.collect()) else { break };
        let column = free.remove(place / open);
        rows.swap(done, done + place % open);
        let pivot = over_entry(numbers, &rows[done], column);
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != done) {
            let factor = std::mem::take(&mut row[column]);
            free.iter().for_each(|&j| row[j] = numbers.minus(&row[j], &numbers.times(&factor, &pivot[j])));
        }
        rows[done] = pivot;
        pivots.push(column);
    }
    let vector = |&j: &usize| {
        let mut vector = vec![N::Number::default(); rows[0].len()];
        vector[j] = numbers.one();
        pivots.iter().zip(&rows).for_each(|(&own, row)| vector[own] = numbers.minus(&vector[own], &row[j]));
        vector
    };
    Ok(free.iter().map(vector).collect())
}

/// Scales a single vector so that its largest entry is 1.
pub fn normalize<N: Numbers>(numbers: &N, basis: &mut [Vec<N::Number>]) {
    if let [only] = basis
        && let Some(position) = largest(only.iter().map(|x| numbers.size(x)).collect())
    {
        *only = over_entry(numbers, only, position);
    }
}

/// The first entries of a single vector over its last, if that has a size.
pub fn multipliers<N: Numbers>(numbers: &N, basis: &[Vec<N::Number>]) -> Option<Vec<N::Number>> {
    let [only] = basis else { return None };
    numbers.size(only.last()?)?;
    Some(over_entry(numbers, only, only.len() - 1)[..only.len() - 1].to_vec())
}
