//! Square systems for Newton's method, from problems of other shapes.
//!
//! Each solution of the problem solves them. A simple one is regular, unless the random coefficients are unlucky, which
//! Newton's method and the certificates then see.
//!
//! Cost: for each polynomial that is made, the terms of those that it combines.

use std::cmp::Reverse;

use malachite_nz::integer::Integer;
use rustc_hash::FxHashMap;

use super::sparse::{Exponents, Sparse, total_degree};
use super::system::System;
use crate::support::random::Random;
use crate::support::sorting::Sorting;

/// Surplus generators are added with factors below this.
const FACTOR_BOUND: u64 = 1 << 24;
/// Rows are mixed with factors below this, of either sign. Larger ones would harm the condition.
const MIXING_BOUND: u64 = 8;
/// The weight of a row in its own mixture.
const OWN_WEIGHT: i64 = 11;

fn combination<'a>(terms: impl IntoIterator<Item = (i64, &'a Exponents, &'a Integer)>) -> Sparse<Integer> {
    let mut sums: FxHashMap<&Exponents, Integer> = FxHashMap::default();
    for (factor, exponents, c) in terms {
        *sums.entry(exponents).or_default() += c * Integer::from(factor);
    }
    let mut terms: Vec<_> = sums.into_iter().filter(|(_, c)| *c != 0).map(|(e, c)| (e.clone(), c)).collect();
    terms.sort_unstable();
    Sparse { terms }
}

impl System<Integer> {
    /// The degrees of the n + p - 1 highest generators of the module, which are those of [`squared`](Self::squared).
    pub fn highest_degrees(&self) -> Vec<u64> {
        let degree = |generator: Vec<(usize, &Exponents, _)>| generator.iter().map(|term| total_degree(term.1)).max();
        let mut degrees: Vec<u64> = self.generators().map(|generator| degree(generator).unwrap_or(0)).collect();
        degrees.order_by_key(|&degree| Reverse(degree));
        degrees.resize(self.variables() + self.rows() - 1, 0);
        degrees
    }

    /// For an overdetermined system: its highest generators as columns, each plus a random combination of the others.
    pub fn squared(&self, random: &mut Random) -> Self {
        if self.is_square() {
            return self.clone();
        }
        let mut generators: Vec<_> = self.generators().collect();
        generators.order_by_key(|terms| Reverse(terms.iter().map(|term| total_degree(term.1)).max()));
        let (highest, surplus) = generators.split_at(self.variables() + self.rows() - 1);
        let mut matrix = vec![Vec::new(); self.rows()];
        for own in highest {
            let factors: Vec<i64> = surplus.iter().map(|_| random.nonzero_below(FACTOR_BOUND) as i64).collect();
            for (i, row) in matrix.iter_mut().enumerate() {
                let parts = [(1, own)].into_iter().chain(factors.iter().copied().zip(surplus));
                let terms =
                    parts.flat_map(|(factor, terms)| terms.iter().map(move |&(row, e, c)| (row, (factor, e, c))));
                row.push(combination(terms.filter(|(row, _)| *row == i).map(|(_, term)| term)));
            }
        }
        Self::new(self.variables(), Vec::new(), matrix)
    }

    /// For rank F <= r in the expected codimension. The last k = p - r rows are then combinations of r pivot rows, which
    /// are random mixtures. All k relations are one kernel vector of a matrix with k r + 1 rows and k q columns:
    ///
    /// ```text
    /// | pivots     0     |
    /// |   0      pivots  |
    /// | row r+1  row r+2 |
    /// ```
    ///
    /// That matrix also drops rank where the pivots do, but by k or more. So for k > 1 each regular solution is a simple
    /// point of the problem.
    pub fn stacked(&self, rank: usize, random: &mut Random) -> Self {
        let (q, (firsts, lasts)) = (self.columns(), self.matrix.split_at(rank));
        let mut matrix = vec![vec![Sparse::default(); lasts.len() * q]; lasts.len() * rank];
        for (i, own) in firsts.iter().enumerate() {
            let mut draw = || random.nonzero_below(MIXING_BOUND) as i64 * (1 - 2 * random.below(2) as i64);
            let parts: Vec<_> = [(OWN_WEIGHT, own)].into_iter().chain(lasts.iter().map(|row| (draw(), row))).collect();
            for j in 0..q {
                let terms =
                    parts.iter().flat_map(|&(factor, row)| row[j].terms.iter().map(move |(e, c)| (factor, e, c)));
                let pivot = combination(terms);
                (0..lasts.len()).for_each(|block| matrix[block * rank + i][block * q + j] = pivot.clone());
            }
        }
        matrix.push(lasts.concat());
        Self::new(self.variables(), self.equations.clone(), matrix)
    }
}
