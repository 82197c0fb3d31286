//! Polynomials in Y whose coefficients are truncated expansions in a base t.
//!
//! This is only the storage. Whether t is a variable or the prime itself is for [`Radix`](super::radix::Radix) to say.
//! Layout: one row per power of Y, constant term first, each with `precision` digits in [0, P), lowest first.

use std::ops::Range;
use std::slice::{ChunksExact, ChunksExactMut};

use super::poly::{self, Poly};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeriesPoly {
    precision: usize,
    digits: Vec<u64>,
}

impl Default for SeriesPoly {
    fn default() -> Self {
        Self::zero(0, 1)
    }
}

impl SeriesPoly {
    /// Requires a positive precision that divides the number of digits.
    pub fn new(precision: usize, digits: Vec<u64>) -> Self {
        debug_assert!(precision > 0 && digits.len().is_multiple_of(precision));
        Self { precision, digits }
    }

    pub fn zero(length: usize, precision: usize) -> Self {
        Self::new(precision, vec![0; length * precision])
    }

    /// `f` at precision 1, padded to `length` rows.
    pub fn from_poly(f: &[u64], length: usize) -> Self {
        let mut digits = f.to_vec();
        digits.resize(length, 0);
        Self::new(1, digits)
    }

    /// The polynomial at t = 0.
    pub fn residue(&self) -> Poly {
        poly::trimmed(self.rows().map(|row| row[0]).collect())
    }

    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The number of rows.
    pub fn length(&self) -> usize {
        self.digits.len() / self.precision
    }

    pub fn is_zero(&self) -> bool {
        self.digits.iter().all(|&digit| digit == 0)
    }

    pub fn row(&self, i: usize) -> &[u64] {
        &self.digits[i * self.precision..][..self.precision]
    }

    pub fn row_mut(&mut self, i: usize) -> &mut [u64] {
        &mut self.digits[i * self.precision..][..self.precision]
    }

    pub fn rows(&self) -> ChunksExact<'_, u64> {
        self.digits.chunks_exact(self.precision)
    }

    pub fn rows_mut(&mut self) -> ChunksExactMut<'_, u64> {
        self.digits.chunks_exact_mut(self.precision)
    }

    pub fn flat(&self) -> &[u64] {
        &self.digits
    }

    pub fn flat_mut(&mut self) -> &mut [u64] {
        &mut self.digits
    }

    /// The given rows and digits. Those that do not exist are zero.
    pub fn part(&self, rows: Range<usize>, digits: Range<usize>) -> Self {
        let present = digits.start.min(self.precision)..digits.end.min(self.precision);
        let mut part = Vec::with_capacity(rows.len() * digits.len());
        for row in self.rows().take(rows.end).skip(rows.start) {
            part.extend_from_slice(&row[present.clone()]);
            part.resize(part.len() + digits.len() - present.len(), 0);
        }
        part.resize(rows.len() * digits.len(), 0);
        Self::new(digits.len(), part)
    }

    /// The given digits of every row.
    pub fn digits(&self, digits: Range<usize>) -> Self {
        self.part(0..self.length(), digits)
    }

    /// The rows in the opposite order.
    pub fn reversed(&self) -> Self {
        Self::new(self.precision, self.rows().rev().flatten().copied().collect())
    }

    /// Appends rows of the same precision.
    pub fn extend(&mut self, higher: &Self) {
        debug_assert_eq!(self.precision, higher.precision);
        self.digits.extend_from_slice(&higher.digits);
    }
}
