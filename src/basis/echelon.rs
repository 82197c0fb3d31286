//! The reduced echelon form of a matrix's rows, once its reducers have cleared their columns.
//!
//! In a dense matrix most rows would reduce to zero, so random combinations of all rows are reduced instead, until some
//! of those bring nothing new. In a sparse one each row meets few reducers, and the rows are taken as they are.
//! Cost: the entries that are met times the rank, or times the rows.

use super::matrix::{Matrix, Vector};
use super::price;
use super::reduce::{Factor, clear_block, one_in_each_lane, reduce};
use crate::arith::modular::field::Field;
use crate::arith::modular::poly::{self, Poly};
use crate::arith::simd::LANES;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::{self, Parallel};
use crate::support::random::Random;

/// Random combinations miss a row of the echelon form about once in 2^this.
const LUCK_BITS: u32 = 44;
/// A matrix is sparse if its rows have, on average, fewer entries than one for so many free columns.
const SPARSE: usize = 16;
/// The products that a batch of rows is taken to cost for each pivot, which it mostly does not need.
const SPARSE_CLEARING: usize = 1000;
/// A matrix with fewer entries is not worth sharing among threads.
const PARALLEL: usize = 20_000;

pub struct Echelon {
    /// Over the free columns, in the order in which they were found. Each ends with its leading 1.
    pub rows: Vec<Poly>,
    /// If no combinations are drawn, the matrix's row that gave each.
    pub origins: Vec<usize>,
    /// The source of the combinations, if they are drawn.
    random: Option<Random>,
    /// The rows or combinations that have been reduced.
    taken: usize,
}

/// Whether reducing the rows as they are is likely to be quicker than reducing combinations.
pub fn prefers_rows(matrix: &Matrix) -> bool {
    let rows = matrix.rows.len();
    rows <= 2 * LANES || SPARSE * matrix.entries < (rows + matrix.reducers.len()) * matrix.free.len()
}

impl Echelon {
    /// With `random`, combinations are drawn from it.
    pub fn new(random: Option<Random>) -> Self {
        Self { rows: Vec::new(), origins: Vec::new(), random, taken: 0 }
    }

    /// Goes on from where the last call ran out of its allowance. `bytes` are taken already.
    pub fn finish(
        &mut self,
        context: &Context,
        field: &Field,
        matrix: &Matrix,
        vectors: &[Vector],
        bytes: usize,
    ) -> Result<()> {
        let width = matrix.free.len();
        let threads = if matrix.entries < PARALLEL { 1 } else { parallel::threads() };
        while let wanted @ 1.. = self.wanted(field, matrix) {
            let (known, batches) = (self.rows.len(), threads.min(wanted.div_ceil(LANES)));
            context.require_memory((bytes + 24 * width * (known + batches * LANES)) as f64, "a Gröbner basis")?;
            let batch = |k: usize| {
                let factors = self.factors(field, matrix, self.taken + k * LANES);
                let reduced = reduce(context, field, matrix, vectors, &factors)?;
                let rows = match self.random {
                    // Combinations are dense, and each needs every pivot.
                    Some(_) => clear_block(field, &reduced.rows, &self.rows),
                    None => reduced.rows.map(|row| cleared(field, row, &self.rows)),
                };
                Ok((reduced.products, rows))
            };
            // Only the batches that one thread would have made are used and paid for.
            for (products, rows) in (0..batches).try_par_map(batch)? {
                if self.wanted(field, matrix) == 0 {
                    break;
                }
                // Clearing is priced by the pivots, so that it does not matter which of them came in this round.
                let clearing = if self.random.is_some() { LANES * width } else { SPARSE_CLEARING } * self.rows.len();
                for row in rows {
                    let row = cleared(field, row, &self.rows[known..]);
                    if !row.is_empty() {
                        self.rows.push(poly::monic(field, &row));
                        self.origins.extend(self.random.is_none().then_some(self.taken));
                    }
                    self.taken += 1;
                }
                context.spend((products + clearing + 30 * LANES * width) as f64 * price::product(field))?;
            }
        }
        let finish = |i: usize| {
            let mut row = self.rows[i].clone();
            let products = clear(field, &mut row, &self.rows[i + 1..]);
            context.check().map(|()| (row, products))
        };
        let indices = 0..self.rows.len();
        let rows = indices.try_par_map_if(self.rows.len() * (width + 1) > 2 * PARALLEL, finish)?;
        let (rows, products): (_, Vec<usize>) = rows.into_iter().unzip();
        self.rows = rows;
        context.charge(products.iter().sum::<usize>() as f64 * price::product(field));
        Ok(())
    }

    /// How many more rows or combinations may be needed.
    fn wanted(&self, field: &Field, matrix: &Matrix) -> usize {
        let (count, width, rank) = (matrix.rows.len(), matrix.free.len(), self.rows.len());
        match self.random {
            Some(_) if (self.taken - rank) as u32 * field.prime().ilog2() >= LUCK_BITS => 0,
            Some(_) => count.min(width) - rank,
            None if rank == width => 0,
            None => count.saturating_sub(self.taken),
        }
    }

    /// The batch that comes after so many rows or combinations.
    fn factors(&self, field: &Field, matrix: &Matrix, taken: usize) -> Vec<Factor> {
        let Some(mut random) = self.random.as_ref().map(|random| random.stream(taken as u64)) else {
            return one_in_each_lane(taken..matrix.rows.len());
        };
        (0..matrix.rows.len()).map(|row| (row, std::array::from_fn(|_| random.below(field.prime())))).collect()
    }
}

/// The row with a zero at the end of each pivot row. Each pivot row must have zeros at the ends of the earlier ones.
pub fn cleared(field: &Field, mut row: Vec<u64>, pivots: &[Poly]) -> Poly {
    clear(field, &mut row, pivots);
    poly::trimmed(row)
}

/// The same in place. Returns what it cost in products.
fn clear(field: &Field, row: &mut [u64], pivots: &[Poly]) -> usize {
    let mut products = 10 * pivots.len();
    for pivot in pivots {
        if let Some(&factor) = row.get(pivot.len() - 1).filter(|&&factor| factor != 0) {
            field.add_scaled(row, field.neg(factor), pivot);
            products += 2 * pivot.len() + 100;
        }
    }
    products
}
