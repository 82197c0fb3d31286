//! A growing set of independent vectors over F_P, by Gaussian elimination.
//!
//! Cost: the rank times the length, for each vector.

use super::field::Field;
use crate::support::context::Context;
use crate::support::error::Result;

/// The counted seconds of one entry of one row operation.
const ENTRY: f64 = 3e-10;

/// Independent vectors. Each has a 1 at its pivot, and 0 at the earlier ones.
pub struct Span<'a> {
    field: &'a Field,
    /// Pivots lie among so many first entries. The others only record the combinations.
    width: usize,
    pub rows: Vec<(usize, Vec<u64>)>,
}

impl<'a> Span<'a> {
    pub fn new(field: &'a Field, width: usize) -> Self {
        Self { field, width, rows: Vec::new() }
    }

    /// What is left of the vector once the pivots are cleared.
    pub fn reduced(&self, context: &Context, mut vector: Vec<u64>) -> Result<Vec<u64>> {
        context.spend((self.rows.len() * vector.len()) as f64 * ENTRY)?;
        for (pivot, row) in &self.rows {
            if let factor @ 1.. = self.field.neg(vector[*pivot]) {
                vector.resize(vector.len().max(row.len()), 0);
                self.field.add_scaled(&mut vector, factor, row);
            }
        }
        Ok(vector)
    }

    /// Adds the vector, or else returns the record of its dependence.
    pub fn insert(&mut self, context: &Context, vector: Vec<u64>) -> Result<Option<Vec<u64>>> {
        let mut rest = self.reduced(context, vector)?;
        let Some(pivot) = rest[..self.width].iter().position(|&c| c != 0) else {
            return Ok(Some(rest.split_off(self.width)));
        };
        self.rows.push((pivot, self.field.scaled(self.field.inv(rest[pivot]), &rest)));
        Ok(None)
    }

    /// Adds the vector and all that the maps make of it. Returns whether it was new.
    pub fn close(
        &mut self,
        context: &Context,
        vector: Vec<u64>,
        maps: impl Fn(&[u64]) -> Result<Vec<Vec<u64>>>,
    ) -> Result<bool> {
        let known = self.rows.len();
        self.insert(context, vector)?;
        let mut next = known;
        while let Some((_, row)) = self.rows.get(next) {
            for image in maps(row)? {
                self.insert(context, image)?;
            }
            next += 1;
        }
        Ok(next > known)
    }
}
