//! Four real numbers that share the Kronecker form's denominator, at a small part of the whole tree's cost.
//!
//! They are the real and imaginary parts of W(i) and of V(i), for the numerator V of a random combination of coordinates.
//! Cost: five long products per batch.

use malachite_nz::integer::Integer;

use super::points::Points;
use super::precision::digits_for;
use crate::arith::float::wide::Wide;
use crate::arith::simd::LANES;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};

/// The four numbers times 2^`bits`, for the linear form and the combination. `lost` more bits are worked with.
pub fn probe(points: &Points, forms: &[Vec<i64>; 2], bits: i64, lost: i64) -> Result<Vec<Integer>> {
    let (low, one) = (-digits_for(bits + lost), Wide::constant(&[1.0]));
    let transforms = &points.transforms;
    let unite = |[w, v]: &[Wide; 2], [other_w, other_v]: &[Wide; 2]| {
        [transforms.dot(&[[w, other_w]], low), transforms.dot(&[[v, other_w], [w, other_v]], low)]
    };
    let part = |first: usize| {
        let mut product = [one.clone(), Wide::default()];
        for batch in (first..points.batches()).step_by(parallel::threads()) {
            let leaves = points.leaves(batch, forms, low)?;
            let at_i = |k: usize, leading: &[f64]| {
                let [constant, linear] = &leaves[k];
                let rotated = linear.map(|[re, im]| [im, re]);
                Wide::combine(&[(&[1.0], constant), (&[1.0], &rotated), (leading, &one)], low)
            };
            product = unite(&product, &[at_i(0, &[-1.0]), at_i(1, &[])]);
        }
        Ok(product)
    };
    let threads = parallel::threads().min(points.batches());
    let parts = (0..threads).try_par_map(part)?;
    let mut product = parts.into_iter().reduce(|a, b| unite(&a, &b)).expect("there is a batch");
    for level in 0..LANES.ilog2() {
        let exchanged = |part: [f32; LANES]| std::array::from_fn(|lane| part[lane ^ 1 << level]);
        product = unite(&product, &product.each_ref().map(|x| x.map(|digit| digit.map(exchanged))));
    }
    Ok(product.iter().flat_map(|x| [0, 1].map(|part| x.fixed(0, part, bits))).collect())
}
