//! Terms x^a e_i of R^p, each packed into one integer, and their order.
//!
//! From the lowest bits up, a term holds i, the exponents of x_1 to x_n, and its degree: the weighted degree of x^a
//! plus a shift for row i. A product is then a sum, and the top bit of each exponent stays clear to catch borrows.
//! Terms are ordered by degree, then reverse lexicographically, then by row.

use crate::problem::sparse::{Exponents, weighted_degree};
use crate::problem::system::System;

/// A term, or a monomial: the difference of two terms in one row.
pub type Term = u128;

#[derive(Clone, Debug)]
pub struct Order {
    weights: Vec<u32>,
    shifts: Vec<u64>,
    row_bits: u32,
    /// The bits in each exponent, and in the degree.
    width: u32,
    /// The top bit of each exponent.
    guards: Term,
    /// All bits of the exponents.
    exponents: Term,
}

impl Order {
    /// Each row is shifted up as far as it can go without raising the degree of a column.
    /// `None` if a variable is past the limit on degrees.
    pub fn new(system: &System<u64>, weights: &[u32]) -> Option<Self> {
        let degrees: Vec<Vec<Option<u64>>> = (system.matrix.iter())
            .map(|row| row.iter().map(|f| f.exponents().map(|e| weighted_degree(weights, e)).max()).collect())
            .collect();
        let of_column = |j: usize| degrees.iter().filter_map(|row| row[j]).max().unwrap_or(0);
        let room = |row: &Vec<Option<u64>>| (0..row.len()).filter_map(|j| Some(of_column(j) - row[j]?)).min();
        let (n, row_bits) = (weights.len() as u32, system.rows().next_power_of_two().ilog2());
        let width = ((Term::BITS - row_bits) / (n + 1)).min(32);
        let order = Self {
            weights: weights.to_vec(),
            shifts: degrees.iter().map(|row| room(row).unwrap_or(0)).collect(),
            row_bits,
            width,
            guards: (1..=n).map(|j| 1 << (row_bits + j * width - 1)).sum(),
            exponents: ((1 << (n * width)) - 1) << row_bits,
        };
        let degrees = weights.iter().map(|&w| w.into()).chain(order.shifts.iter().copied());
        degrees.max().is_some_and(|highest: u64| highest < order.degree_limit()).then_some(order)
    }

    pub fn variables(&self) -> usize {
        self.weights.len()
    }

    pub fn rows(&self) -> usize {
        self.shifts.len()
    }

    /// Terms must stay below this degree. Their least common multiples may pass it.
    pub fn degree_limit(&self) -> u64 {
        1 << (self.width - 1)
    }

    fn offset(&self, variable: usize) -> u32 {
        self.row_bits + variable as u32 * self.width
    }

    /// `None` if the degree is past the limit.
    pub fn term(&self, exponents: &[u32], row: usize) -> Option<Term> {
        let degree = weighted_degree(&self.weights, exponents);
        let packed = || exponents.iter().enumerate().map(|(j, &e)| Term::from(e) << self.offset(j)).sum::<Term>();
        (degree + self.shifts[row] < self.degree_limit()).then(|| self.with_degree(packed() | row as Term))
    }

    /// e_i.
    pub fn unit(&self, row: usize) -> Term {
        self.with_degree(row as Term)
    }

    /// The monomial x_j.
    pub fn variable(&self, j: usize) -> Term {
        1 << self.offset(j) | Term::from(self.weights[j]) << self.offset(self.variables())
    }

    pub fn row(&self, term: Term) -> usize {
        (term & ((1 << self.row_bits) - 1)) as usize
    }

    pub fn exponent(&self, term: Term, variable: usize) -> u64 {
        (term >> self.offset(variable)) as u64 & ((1 << self.width) - 1)
    }

    pub fn exponents(&self, term: Term) -> Exponents {
        (0..self.variables()).map(|j| self.exponent(term, j) as u32).collect()
    }

    pub fn degree(&self, term: Term) -> u64 {
        (term >> self.offset(self.variables())) as u64
    }

    /// Keys compare as their terms do.
    pub fn key(&self, term: Term) -> Term {
        term ^ self.exponents
    }

    /// Requires terms of one row. Their degrees are not read.
    #[inline]
    pub fn divides(&self, a: Term, b: Term) -> bool {
        (b | self.guards).wrapping_sub(a) & self.guards == self.guards
    }

    /// The least common multiple of two terms of one row, with its degree left out.
    #[inline]
    pub fn bare_lcm(&self, a: Term, b: Term) -> Term {
        let a_is_larger = (a | self.guards).wrapping_sub(b) & self.guards;
        let from_a = a_is_larger - (a_is_larger >> (self.width - 1));
        self.bare(a & from_a | b & !from_a)
    }

    /// The term with its degree left out.
    #[inline]
    pub fn bare(&self, term: Term) -> Term {
        term & (self.exponents | ((1 << self.row_bits) - 1))
    }

    pub fn with_degree(&self, bare: Term) -> Term {
        let degree: u64 = self.weights.iter().enumerate().map(|(j, &w)| u64::from(w) * self.exponent(bare, j)).sum();
        bare | Term::from(degree + self.shifts[self.row(bare)]) << self.offset(self.variables())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::sparse::Sparse;
    use crate::testing;

    #[test]
    fn packed_terms_behave_like_their_exponents() {
        for (seed, mut random) in testing::seeds(300) {
            let [n, rows] = [9, 5].map(|most| 1 + random.below(most) as usize);
            let weights: Vec<u32> = (0..n).map(|_| 1 + random.below(3) as u32).collect();
            let system = System { equations: Vec::new(), matrix: vec![vec![Sparse::default(); rows]; rows] };
            let (order, row) = (Order::new(&system, &weights).unwrap(), random.below(rows as u64) as usize);
            let most = [2, order.degree_limit() / (3 * n as u64)][seed as usize % 2];
            let [a, b] = [0; 2].map(|_| random.vector(n, most).into_iter().map(|e| e as u32).collect::<Vec<_>>());
            let term = |exponents: &[u32]| order.term(exponents, row).unwrap();
            let larger: Vec<u32> = a.iter().zip(&b).map(|(x, y)| *x.max(y)).collect();
            let rank = |e: &[u32]| (weighted_degree(&weights, e), e.iter().rev().map(|e| !e).collect::<Vec<_>>());

            assert_eq!(order.with_degree(order.bare_lcm(term(&a), term(&b))), term(&larger), "seed {seed}");
            assert_eq!(order.divides(term(&a), term(&b)), larger == b, "seed {seed}");
            assert_eq!(order.key(term(&a)).cmp(&order.key(term(&b))), rank(&a).cmp(&rank(&b)), "seed {seed}");
            let product = (0..n).map(|j| Term::from(a[j]) * order.variable(j)).sum::<Term>() + order.unit(row);
            assert_eq!((product, order.row(product)), (term(&a), row), "seed {seed}");
        }
    }
}
