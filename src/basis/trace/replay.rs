//! Repeats recorded reductions modulo eight primes at once.
//!
//! One row at a time is held densely. A prime at which a pivot vanishes, or an entry that was zero does not, is spoilt.
//! Cost: one product in each lane per entry that is met.

use super::primes::{ONE, Primes, ZERO, add_sparse, negated};
use crate::arith::simd::{Pack, with_lanes};
use crate::basis::matrix::{Matrix, Row};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::wire::wire;

/// Columns in increasing order, and their entries.
pub type SparseRow = (Vec<u32>, Vec<Pack>);

/// A step of the basis, without its rows that reduce to zero.
pub struct Elimination {
    pub matrix: Matrix,
    /// For each row, the column of the new vector's leading term, and those of its other coefficients.
    pub results: Vec<(u32, Vec<u32>)>,
}

wire!(Elimination { matrix, results });

pub struct Replay<'a> {
    pub context: &'a Context,
    pub primes: Primes,
    /// The coefficients of the basis's vectors so far.
    pub vectors: Vec<Vec<Pack>>,
    /// The lanes' products, with the cells that were read.
    pub products: usize,
}

/// A row to subtract, so that it clears its column.
struct Reducer<'a> {
    column: u32,
    columns: &'a [u32],
    entries: &'a [Pack],
}

impl Replay<'_> {
    /// Appends the step's new vectors.
    pub fn eliminate(&mut self, Elimination { matrix, results }: &Elimination) -> Result<()> {
        let (mut cells, width) = (vec![ZERO; matrix.columns()], matrix.free.len());
        let mut pivots: Vec<SparseRow> = Vec::new();
        let reducers = reducers(matrix, &self.vectors);
        for (row, (lead, _)) in matrix.rows.iter().zip(results) {
            self.context.check()?;
            let earlier: Vec<Reducer> = pivots.iter().zip(results).map(pivot).collect();
            self.products += load(&mut cells, matrix, &self.vectors, row)
                + clear(&self.primes, &mut cells, &reducers)
                + clear(&self.primes, &mut cells, &earlier);
            let scale = self.primes.inverse(std::mem::take(&mut cells[*lead as usize]));
            let (columns, entries) = take_entries(&mut cells[..width]);
            self.products += 300 + width / 2 + entries.len();
            pivots.push((columns, self.primes.scaled(scale, &entries)));
        }
        let mut tails = vec![Vec::new(); results.len()];
        for k in (0..results.len()).rev() {
            self.context.check()?;
            let (columns, entries) = std::mem::take(&mut pivots[k]);
            columns.into_iter().zip(entries).for_each(|(column, entry)| cells[column as usize] = entry);
            let later: Vec<Reducer> = pivots.iter().zip(results).skip(k + 1).map(pivot).collect();
            self.products += clear(&self.primes, &mut cells, &later) + width;
            tails[k] = results[k].1.iter().map(|&column| std::mem::take(&mut cells[column as usize])).collect();
            take_entries(&mut cells[..width]).1.into_iter().for_each(|rest| self.primes.expect_zero(rest));
            pivots[k] = results[k].1.iter().copied().zip(tails[k].iter().copied()).filter(|(_, x)| *x != ZERO).unzip();
        }
        self.vectors.extend(tails);
        Ok(())
    }

    /// The matrix's rows in normal form, with these numbers for the free columns.
    pub fn normal_forms(&mut self, matrix: &Matrix, places: &[u32]) -> Result<Vec<SparseRow>> {
        let (mut cells, reducers) = (vec![ZERO; matrix.columns()], reducers(matrix, &self.vectors));
        let mut forms = Vec::new();
        for row in &matrix.rows {
            self.context.check()?;
            self.products += load(&mut cells, matrix, &self.vectors, row)
                + clear(&self.primes, &mut cells, &reducers)
                + places.len();
            let (columns, entries) = take_entries(&mut cells[..places.len()]);
            forms.push((columns.into_iter().map(|column| places[column as usize]).collect(), entries));
        }
        Ok(forms)
    }
}

/// By decreasing column.
fn reducers<'a>(matrix: &'a Matrix, vectors: &'a [Vec<Pack>]) -> Vec<Reducer<'a>> {
    let reducer = |(k, row): (usize, &Row)| Reducer {
        column: (matrix.free.len() + k) as u32,
        columns: &matrix.lists[row.list as usize],
        entries: &vectors[row.vector as usize],
    };
    matrix.reducers.iter().enumerate().rev().map(reducer).collect()
}

fn pivot<'a>(((columns, entries), (column, _)): (&'a SparseRow, &(u32, Vec<u32>))) -> Reducer<'a> {
    Reducer { column: *column, columns, entries }
}

/// Writes a row into cells that are zero. Returns its length.
fn load(cells: &mut [Pack], matrix: &Matrix, vectors: &[Vec<Pack>], row: &Row) -> usize {
    let entries = matrix.lists[row.list as usize].iter().copied().zip(vectors[row.vector as usize].iter().copied());
    entries.chain(row.lead.map(|lead| (lead, ONE))).map(|(column, entry)| cells[column as usize] = entry).count()
}

/// Lets each reducer in turn clear its column. Returns the products and the cells that were read.
fn clear(primes: &Primes, cells: &mut [Pack], reducers: &[Reducer]) -> usize {
    let mut products = reducers.len();
    with_lanes!(lanes => {
        let r = primes.residues(lanes);
        for Reducer { column, columns, entries } in reducers {
            if !is_zero(&cells[*column as usize]) {
                let factor = negated(std::mem::take(&mut cells[*column as usize]));
                add_sparse(r, cells, factor, columns, entries);
                products += 8 + entries.len();
            }
        }
    });
    products
}

#[inline(always)]
fn is_zero(cell: &Pack) -> bool {
    // The shift drops the sign.
    cell.0.iter().fold(0, |bits, x| bits | x.to_bits()) << 1 == 0
}

/// The cells that are not zero, which are then made so.
fn take_entries(cells: &mut [Pack]) -> SparseRow {
    (0..).zip(cells).filter(|(_, cell)| !is_zero(cell)).map(|(column, cell)| (column, std::mem::take(cell))).unzip()
}
