//! Root bounds for problems that are not square, from their degrees.
//!
//! Let entry (i, j) have degree at most a_i + b_j, and let sum c_k t^k = prod (1 + b_j t) / prod (1 - a_i t). A generic
//! such matrix has rank at most r on a set of degree det[c_(q-r+j-i)], of size p - r (Porteous). That family is
//! irreducible and Cohen-Macaulay, so each isolated point of a member is the limit of as many generic ones as its
//! multiplicity. An overdetermined system has at most the points of its highest generators' random combinations.

use malachite_base::num::basic::traits::{One, Zero};
use malachite_nz::integer::Integer;
use malachite_q::Rational;

use super::root_bounds::{dense_bound, saturated};
use crate::problem::formulation::{Formulation, Kind};
use crate::problem::sparse::Sparse;
use crate::problem::system::System;

/// A bound on the isolated points, counted with multiplicity, which is known at once.
pub fn degree_bound(formulation: &Formulation) -> u64 {
    let Formulation { problem, first, .. } = formulation;
    match formulation.kind {
        Kind::Square => dense_bound(&first.reduced.system),
        Kind::LowRank => of_rank(&problem.system, problem.rank),
        Kind::Overdetermined => {
            let degrees: Vec<i64> = first.system.highest_degrees().into_iter().map(|degree| degree as i64).collect();
            saturated(&porteous(&vec![0; first.system.rows()], &degrees, first.system.rows() - 1))
        }
    }
}

fn of_rank(system: &System<Integer>, rank: usize) -> u64 {
    let degrees = |line: &mut dyn Iterator<Item = &Sparse<Integer>>| line.map(|f| f.degree() as i64).collect();
    let by_rows: Vec<Vec<i64>> = system.matrix.iter().map(|row| degrees(&mut row.iter())).collect();
    let by_columns: Vec<Vec<i64>> = (0..system.columns()).map(|j| degrees(&mut system.column(j))).collect();
    let highest =
        |lines: &[Vec<i64>]| lines.iter().map(|line| line.iter().copied().fold(0, i64::max)).collect::<Vec<_>>();
    // The least degrees for these lines, given those of the lines across.
    let beside = |lines: &[Vec<i64>], across: &[i64]| -> Vec<i64> {
        lines
            .iter()
            .map(|line| line.iter().zip(across).map(|(degree, b)| degree - b).fold(i64::MIN, i64::max))
            .collect()
    };
    let (a, b) = (highest(&by_rows), highest(&by_columns));
    let count = porteous(&beside(&by_rows, &b), &b, rank).min(porteous(&a, &beside(&by_columns, &a), rank));
    saturated(&system.equations.iter().fold(count, |count, g| count * Integer::from(g.degree())))
}

/// Requires a_i + b_j >= 0.
fn porteous(a: &[i64], b: &[i64], rank: usize) -> Integer {
    let (size, middle) = (a.len() - rank, b.len() - rank);
    let mut c = vec![Rational::ZERO; middle + size];
    c[0] = Rational::ONE;
    let step = |c: &mut [Rational], k: usize, degree: i64| c[k] = &c[k] + &c[k - 1] * Rational::from(degree);
    for &degree in b {
        (1..middle + size).rev().for_each(|k| step(&mut c, k, degree));
    }
    for &degree in a {
        (1..middle + size).for_each(|k| step(&mut c, k, degree));
    }
    let mut rows: Vec<Vec<Rational>> = (0..size).map(|i| c[middle - i..][..size].to_vec()).collect();
    let mut determinant = Rational::ONE;
    for k in 0..size {
        let Some(pivot) = (k..size).find(|&i| rows[i][k] != 0) else { return Integer::ZERO };
        rows.swap(k, pivot);
        let pivot = std::mem::take(&mut rows[k]);
        for row in &mut rows[k + 1..] {
            let factor = &row[k] / &pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x -= &factor * y);
        }
        determinant *= &pivot[k];
    }
    // It is not negative, so the swaps' sign does not matter.
    determinant.into_numerator().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linear_matrices_have_the_degrees_of_determinantal_varieties() {
        // Giambelli's product of binomial coefficients gives these.
        for (p, q, r, degree) in
            [(3, 3, 1, 6), (4, 4, 2, 20), (5, 5, 2, 175), (7, 7, 4, 4116), (3, 5, 1, 15), (2, 6, 1, 6)]
        {
            assert_eq!(porteous(&vec![0; p], &vec![1; q], r), degree);
            assert_eq!(porteous(&vec![5; p], &vec![-4; q], r), degree);
        }
        // At rank 0 it is Bézout's number.
        assert_eq!(porteous(&[0, 2], &[1, 2, 4], 0), 8 * (3 * 4 * 6));
    }
}
