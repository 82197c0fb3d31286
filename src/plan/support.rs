//! Supports, cut down to the vertices of their convex hulls: nothing else bears on a mixed volume.
//!
//! Points are taken from the outside in, and each is tested against those kept so far by an exact simplex method.
//! A point is dropped only on proof, so an overflow merely keeps a needless one.
//! Cost: one linear program of n + 1 rows and about as many columns as there are vertices, per point.

use crate::problem::sparse::{Exponents, Sparse};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::sorting::Sorting;

/// Lattice points, sorted and distinct.
pub type Support = Vec<Exponents>;

/// The origin and `scale` times each of the first `directions` unit vectors.
pub fn simplex(dimension: usize, directions: usize, scale: u32) -> Support {
    let corner = |i: usize| (0..dimension).map(|j| if i == j { scale } else { 0 }).collect();
    let mut corners: Support = (0..directions).chain([dimension]).rev().map(corner).collect();
    corners.dedup();
    corners
}

/// The support of a constant and these variables.
pub fn linear_support(dimension: usize, variables: &[usize]) -> Support {
    let mut corners = simplex(dimension, dimension, 1);
    corners.retain(|corner| corner.iter().position(|&e| e == 1).is_none_or(|j| variables.contains(&j)));
    corners
}

/// The vertices of the union of the polynomials' supports and the origin.
pub fn affine_hull<'a, C: 'a>(
    context: &Context,
    dimension: usize,
    polynomials: impl Iterator<Item = &'a Sparse<C>>,
) -> Result<Support> {
    vertices(context, affine_support(dimension, polynomials))
}

/// That union itself.
pub fn affine_support<'a, C: 'a>(dimension: usize, polynomials: impl Iterator<Item = &'a Sparse<C>>) -> Support {
    let mut points: Support = polynomials.flat_map(Sparse::exponents).cloned().chain([vec![0; dimension]]).collect();
    points.sort_unstable();
    points.dedup();
    points
}

pub fn vertices(context: &Context, mut points: Vec<Exponents>) -> Result<Support> {
    points.sort_unstable();
    points.dedup();
    let dimension = points.first().map_or(0, Vec::len);
    let centre: Vec<f64> = (0..dimension)
        .map(|j| points.iter().map(|point| f64::from(point[j])).sum::<f64>() / points.len() as f64)
        .collect();
    let distance = |point: &Exponents| point.iter().zip(&centre).map(|(&e, c)| (f64::from(e) - c).powi(2)).sum::<f64>();
    points.order_by_key(|point| std::cmp::Reverse(distance(point).to_bits()));

    let mut kept: Support = Vec::new();
    for point in points {
        context.spend(price(&point, &kept))?;
        if !is_in_hull(&point, &kept) {
            kept.push(point);
        }
    }
    for i in (0..kept.len()).rev() {
        context.spend(price(&kept[i], &kept))?;
        let point = kept.swap_remove(i);
        if !is_in_hull(&point, &kept) {
            kept.push(point);
        }
    }
    kept.sort_unstable();
    Ok(kept)
}

/// The counted seconds of [`is_in_hull`].
fn price(point: &[u32], others: &[Exponents]) -> f64 {
    let rows = 2 + point.iter().filter(|&&e| e > 0).count();
    2e-7 + 1e-9 * (others.len() * (point.len() + rows * rows)) as f64
}

fn is_in_hull(point: &[u32], others: &[Exponents]) -> bool {
    // No exponent is negative, so a convex combination uses only points that are zero where `point` is.
    let usable = others.iter().filter(|other| other.iter().zip(point).all(|(&a, &b)| b > 0 || a == 0));
    let columns: Vec<&[u32]> = usable.map(Vec::as_slice).chain([point]).collect();
    let coordinates =
        (0..point.len()).filter(|&j| point[j] > 0).map(|j| columns.iter().map(|column| column[j].into()).collect());
    is_feasible(coordinates.chain([vec![1; columns.len()]]).collect()) == Some(true)
}

/// Whether A y = b has a solution y >= 0, for rows [A | b] with b >= 0. `None` on overflow.
/// This is the first phase of the simplex method, fraction-free and with Bland's rule.
fn is_feasible(mut rows: Vec<Vec<i64>>) -> Option<bool> {
    let (constraints, last) = (rows.len(), rows[0].len() - 1);
    rows.push((0..=last).map(|j| rows.iter().map(|row| row[j]).sum()).collect());
    let mut basis: Vec<usize> = (last..last + constraints).collect();
    let mut denominator = 1;
    let wide = |a: i64, b: i64| i128::from(a) * i128::from(b);
    while rows[constraints][last] != 0 {
        let Some(entering) = rows[constraints][..last].iter().position(|&gain| gain > 0) else { return Some(false) };
        let leaving = (0..constraints).filter(|&i| rows[i][entering] > 0).min_by(|&i, &k| {
            wide(rows[i][last], rows[k][entering])
                .cmp(&wide(rows[k][last], rows[i][entering]))
                .then(basis[i].cmp(&basis[k]))
        })?;
        let pivot_row = std::mem::take(&mut rows[leaving]);
        for row in rows.iter_mut().filter(|row| !row.is_empty()) {
            let factor = row[entering];
            for (x, &y) in row.iter_mut().zip(&pivot_row) {
                *x = i64::try_from(wide(*x, pivot_row[entering]) - wide(factor, y)).ok()? / denominator;
            }
        }
        (denominator, basis[leaving]) = (pivot_row[entering], entering);
        rows[leaving] = pivot_row;
    }
    Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing;

    #[test]
    fn plane_vertices_are_the_unique_maxima_of_linear_forms() {
        for (seed, mut random) in testing::seeds(200) {
            let count = 1 + random.below(25);
            let points: Support = (0..count).map(|_| vec![random.below(7) as u32, random.below(7) as u32]).collect();
            let mut expected = Vec::new();
            for (a, b) in (-13..=13).flat_map(|a| (-13..=13).map(move |b| (a, b))) {
                let height = |point: &Exponents| a * i64::from(point[0]) + b * i64::from(point[1]);
                let top = points.iter().max_by_key(|point| height(point)).unwrap();
                if points.iter().all(|point| point == top || height(point) < height(top)) {
                    expected.push(top.clone());
                }
            }
            expected.sort();
            expected.dedup();
            assert_eq!(vertices(&testing::context(), points).unwrap(), expected, "seed {seed}");
        }
    }

    #[test]
    fn a_dense_support_leaves_its_simplex() {
        let all = (0..6u32.pow(4)).map(|code| (0..4).map(|j| code / 6u32.pow(j) % 6).collect::<Exponents>());
        let dense = all.filter(|point| point.iter().sum::<u32>() <= 5).collect();
        assert_eq!(vertices(&testing::context(), dense).unwrap(), simplex(4, 4, 5));
    }
}
