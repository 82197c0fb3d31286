//! The roots of binomial equations on the unit torus.
//!
//! In turns of the circle they are congruences A θ = φ modulo 1. Given the integer matrix V A^-1, where V = |det A|, one
//! solution is A^-1 φ. The others differ from it by the group of order V that the columns of A^-1 generate, which is made
//! triangular modulo V. All of that is exact, so no entry grows, and a large inverse does not spoil the roots.
//!
//! Cost: O(n^2 log V) for each of at most log V generators, and n for each of them and each root.

use std::slice::Chunks;

use crate::arith::float::complex::Double;
use crate::support::subsets::choices_from;

/// Angles are rounded to this part of a turn.
const TURN: i128 = 1 << 52;

/// The roots of x^(row k of A) = exp(2 π i · `angles[k]`), without the first few. `columns` are those of V A^-1.
pub fn roots(
    volume: i64,
    columns: Chunks<i64>,
    angles: &[f64],
    skipped: usize,
) -> impl Iterator<Item = Vec<Double>> + use<> {
    let (volume, mut first) = (i128::from(volume), vec![0; angles.len()]);
    let period = volume * TURN;
    for (column, angle) in columns.clone().zip(angles) {
        let angle = (angle.fract() * TURN as f64) as i128;
        first.iter_mut().zip(column).for_each(|(sum, &entry)| *sum = (*sum + angle * i128::from(entry)) % period);
    }
    let residues = columns.map(|column| column.iter().map(|&entry| i128::from(entry).rem_euclid(volume)).collect());
    let (orders, generators): (Vec<_>, Vec<_>) = triangular(residues.collect(), volume).into_iter().unzip();
    choices_from(orders, skipped).map(move |multiples| {
        let coordinate = |(j, first): (usize, &i128)| {
            let shift: i128 = generators.iter().zip(&multiples).map(|(row, &k)| k as i128 * row[j]).sum();
            Double::cis(((first + shift % volume * TURN) % period) as f64 / period as f64)
        };
        first.iter().enumerate().map(coordinate).collect()
    })
}

/// Generators of the rows' group of order V modulo V, each with a count. The sums of fewer of each are its elements.
fn triangular(mut rows: Vec<Vec<i128>>, volume: i128) -> Vec<(usize, Vec<i128>)> {
    let (n, mut generators, mut left) = (rows.len(), Vec::new(), volume);
    for j in 0..n {
        if left == 1 {
            break;
        }
        // Euclid's algorithm, from V times the unit vector. It leaves zeros in this column of the rows.
        let mut pivot: Vec<i128> = (0..n).map(|i| if i == j { volume } else { 0 }).collect();
        for row in &mut rows {
            while row[j] != 0 {
                let quotient = pivot[j] / row[j];
                (j..n).for_each(|i| pivot[i] = (pivot[i] - quotient * row[i]).rem_euclid(volume));
                std::mem::swap(&mut pivot, row);
            }
        }
        let order = volume / pivot[j];
        left /= order;
        generators.extend((order > 1).then_some((order as usize, pivot)));
    }
    generators
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::mixed_cells::generic_subdivision;
    use crate::plan::support::Support;
    use crate::support::random::Random;
    use crate::testing;

    /// A triangular matrix after some additions of columns, and its determinant.
    fn edges(n: usize, random: &mut Random) -> (Vec<Vec<u32>>, usize) {
        let diagonal: Vec<u32> = (0..n).map(|_| [1, 1, 1, 2, 3, 4][random.below(6) as usize]).collect();
        let mut entry =
            |i: usize, j: usize| if j < i { random.below(90) as u32 } else { diagonal[i] * u32::from(i == j) };
        let mut rows: Vec<Vec<u32>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
        for _ in 0..2 * n {
            let [i, j] = [0; 2].map(|_| random.below(n as u64) as usize);
            rows.iter_mut().filter(|_| i != j).for_each(|row| row[i] += row[j]);
        }
        (rows, diagonal.into_iter().product::<u32>() as usize)
    }

    #[test]
    fn the_roots_are_as_many_as_the_determinant_and_distinct_and_solve_the_binomials() {
        let mut with_large_inverse = 0;
        for (seed, mut random) in testing::seeds(120) {
            let n = 1 + seed as usize % 6;
            let (rows, determinant) = edges(n, &mut random);
            let supports: Vec<Support> = rows.iter().map(|row| vec![vec![0; n], row.clone()]).collect();
            let Ok(subdivision) = generic_subdivision(&testing::context(), &Vec::from_iter(&supports), &mut random)
            else {
                continue;
            };
            let (cell, angles) =
                (&subdivision.cells[0], Vec::from_iter((0..n).map(|_| random.below(999) as f64 / 500.0)));
            let found: Vec<_> = roots(cell.volume, cell.duals(), &angles, 0).collect();
            assert_eq!(found.len(), determinant, "seed {seed}");
            assert!(roots(cell.volume, cell.duals(), &angles, determinant / 2).eq(found[determinant / 2..].to_vec()));
            let is_whole = |turns: f64| (turns - turns.round()).abs() < 1e-9;
            for (k, root) in found.iter().enumerate() {
                for ((row, angle), [a, _]) in rows.iter().zip(&angles).zip(&cell.edges) {
                    let turns: f64 = row.iter().zip(root).map(|(&e, x)| f64::from(e) * x.turns()).sum();
                    assert!(is_whole(if *a == 0 { turns } else { -turns } - angle), "seed {seed}");
                }
                let is_same =
                    |other: &Vec<Double>| other.iter().zip(root).all(|(x, y)| is_whole(x.turns() - y.turns()));
                assert!(!found[..k].iter().any(is_same), "seed {seed}");
            }
            with_large_inverse += usize::from(cell.duals().flatten().any(|entry| entry.abs() > 1 << 24));
        }
        assert!(with_large_inverse >= 10, "{with_large_inverse}");
    }
}
