//! Reduces combinations of a matrix's rows, eight at a time: one in each lane.
//!
//! The eight are held densely, and each reducer in turn clears its column. Cost: one vector product per entry of the
//! reducers that are met.

use super::matrix::{Matrix, Row, Vector};
use crate::arith::modular::modulus::Modulus;
use crate::arith::modular::poly::Poly;
use crate::arith::modular::sums::{Sums, Words, transposed, with_sums};
use crate::arith::simd::{LANES, Pack};
use crate::support::context::Context;
use crate::support::error::Result;

/// Reducers between two looks at the context.
const STRIDE: usize = 512;

/// A row's position, with its factor in each lane.
pub type Factor = (usize, Words);

pub struct Reduced {
    /// Each lane's entries in the free columns.
    pub rows: [Vec<u64>; LANES],
    /// The products that were made, with the columns that were read.
    pub products: usize,
}

/// The factors that put each of up to eight rows in a lane of its own.
pub fn one_in_each_lane(rows: std::ops::Range<usize>) -> Vec<Factor> {
    let unit = |(own, position)| (position, std::array::from_fn(|lane| u64::from(lane == own)));
    rows.take(LANES).enumerate().map(unit).collect()
}

/// Each lane's combination of rows, in normal form.
pub fn reduce(
    context: &Context,
    modulus: &Modulus,
    matrix: &Matrix,
    vectors: &[Vector],
    factors: &[Factor],
) -> Result<Reduced> {
    with_sums!(modulus, sums => reduce_in(sums, context, modulus, matrix, vectors, factors))
}

#[inline(always)]
fn reduce_in<A: Sums>(
    sums: A,
    context: &Context,
    modulus: &Modulus,
    matrix: &Matrix,
    vectors: &[Vector],
    factors: &[Factor],
) -> Result<Reduced> {
    let (mut cells, width) = (vec![Pack::default(); matrix.columns()], matrix.free.len());
    let mut entries = 3 * matrix.columns() + 6 * width;
    for (position, words) in factors {
        let (row, factor) = (&matrix.rows[*position], sums.factor(words));
        if let Some(lead) = row.lead {
            sums.add_product(&mut cells[lead as usize], &factor, 1);
        }
        entries += add_tail(sums, &mut cells, factor, matrix, vectors, row);
    }
    for (k, row) in matrix.reducers.iter().enumerate().rev() {
        if k % STRIDE == 0 {
            context.check()?;
        }
        if !is_untouched(&cells[width + k]) {
            let factor = clearing_factor(sums, modulus, &cells[width + k]);
            entries += 12 + add_tail(sums, &mut cells, factor, matrix, vectors, row);
        }
    }
    Ok(Reduced { rows: rows_of(sums, &cells[..width]), products: LANES * entries })
}

/// Eight rows with a zero at the end of each pivot row. Each pivot row must end with a 1, and have zeros at the ends of
/// the earlier ones.
pub fn clear_block(modulus: &Modulus, rows: &[Vec<u64>; LANES], pivots: &[Poly]) -> [Vec<u64>; LANES] {
    with_sums!(modulus, sums => clear_block_in(sums, modulus, rows, pivots))
}

#[inline(always)]
fn clear_block_in<A: Sums>(sums: A, modulus: &Modulus, rows: &[Vec<u64>; LANES], pivots: &[Poly]) -> [Vec<u64>; LANES] {
    let mut cells = cells_of(sums, rows);
    for pivot in pivots {
        let factor = clearing_factor(sums, modulus, &cells[pivot.len() - 1]);
        for (cell, &c) in cells.iter_mut().zip(pivot) {
            sums.add_product(cell, &factor, c);
        }
    }
    rows_of(sums, &cells)
}

/// The products of eight vectors, which may be short, with a matrix given by the row, column and value of its entries.
pub fn sparse_product(
    modulus: &Modulus,
    height: usize,
    entries: &[(u32, u32, u64)],
    vectors: &[Vec<u64>; LANES],
) -> [Vec<u64>; LANES] {
    with_sums!(modulus, sums => {
        let (factors, mut cells) = (cells_of(sums, vectors), vec![Pack::default(); height]);
        for &(row, column, c) in entries {
            if let Some(factor) = factors.get(column as usize) {
                sums.add_product(&mut cells[row as usize], factor, c);
            }
        }
        rows_of(sums, &cells)
    })
}

#[inline(always)]
fn cells_of<A: Sums>(sums: A, rows: &[Vec<u64>; LANES]) -> Vec<Pack> {
    let mut cells: Vec<Pack> = transposed(rows).into_iter().map(bytemuck::cast).collect();
    for cell in &mut cells {
        *cell = sums.factor(bytemuck::cast_ref(cell));
    }
    cells
}

#[inline(always)]
fn clearing_factor<A: Sums>(sums: A, modulus: &Modulus, cell: &Pack) -> Pack {
    let mut words = sums.residues(cell);
    for word in &mut words {
        *word = modulus.neg(*word);
    }
    sums.factor(&words)
}

#[inline(always)]
fn is_untouched(cell: &Pack) -> bool {
    bytemuck::cast_ref::<_, Words>(cell).iter().fold(0, |bits, word| bits | word) == 0
}

#[inline(always)]
fn rows_of<A: Sums>(sums: A, cells: &[Pack]) -> [Vec<u64>; LANES] {
    let mut rows = [(); LANES].map(|()| vec![0; cells.len()]);
    for (column, cell) in cells.iter().enumerate() {
        if !is_untouched(cell) {
            for (row, word) in rows.iter_mut().zip(sums.residues(cell)) {
                row[column] = word;
            }
        }
    }
    rows
}

/// Returns the number of entries.
#[inline(always)]
fn add_tail<A: Sums>(
    sums: A,
    cells: &mut [Pack],
    factor: Pack,
    matrix: &Matrix,
    vectors: &[Vector],
    row: &Row,
) -> usize {
    let coefficients = &vectors[row.vector as usize].coefficients;
    for (&column, &c) in matrix.lists[row.list as usize].iter().zip(coefficients) {
        sums.add_product(&mut cells[column as usize], &factor, c);
    }
    coefficients.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::field::Field;
    use crate::testing::{self, naive};

    #[test]
    fn a_sparse_product_matches_the_plain_sums() {
        for (seed, mut random) in testing::seeds(100) {
            let field = if seed % 5 == 0 { Field::new((1 << 31) - 1) } else { testing::field(&mut random) };
            let (p, values) = (field.prime(), testing::residues(&mut random, field.prime(), 90));
            let entries: Vec<_> =
                values.iter().map(|&c| (random.below(5) as u32, random.below(20) as u32, c)).collect();
            let vectors = std::array::from_fn(|lane| testing::residues(&mut random, p, 2 * lane));
            for (found, vector) in sparse_product(&field, 6, &entries, &vectors).iter().zip(&vectors) {
                let mut expected = [0; 6];
                for &(i, j, c) in entries.iter().filter(|entry| (entry.1 as usize) < vector.len()) {
                    expected[i as usize] = (expected[i as usize] + naive::mul(p, c, vector[j as usize])) % p;
                }
                assert_eq!(*found, expected, "seed {seed}");
            }
        }
    }

    #[test]
    fn reduction_matches_elimination_row_by_row() {
        for (seed, mut random) in testing::seeds(200) {
            let field = if seed % 5 == 0 { Field::new((1 << 31) - 1) } else { testing::field(&mut random) };
            let (p, columns) = (field.prime(), 1 + testing::length(&mut random, 60) as u32);
            let width = random.below(columns.into()) as u32;
            let tail = |lead| Vector { terms: [].into(), coefficients: testing::residues(&mut random, p, lead) };
            let vectors: Vec<Vector> = (0..columns as usize).map(tail).collect();
            let row = |lead: u32| Row { lead: Some(lead), list: 0, vector: lead };
            let mut matrix = Matrix {
                free: vec![0; width as usize],
                lists: vec![(0..columns).collect()],
                rows: (0..columns).map(row).collect(),
                reducers: (width..columns).map(row).collect(),
                entries: 0,
            };
            let factors: Vec<Factor> = (0..matrix.rows.len())
                .step_by(3)
                .map(|position| (position, testing::residues(&mut random, p, LANES).try_into().unwrap()))
                .collect();
            // Without their leads the rows are not reducers themselves.
            matrix.rows.iter_mut().step_by(2).for_each(|row| row.lead = None);
            let found = reduce(&testing::context(), &field, &matrix, &vectors, &factors).unwrap().rows;
            for lane in 0..LANES {
                let mut dense = vec![0; columns as usize];
                let add = |dense: &mut [u64], factor: u64, row: &Row| {
                    let entries = vectors[row.vector as usize].coefficients.iter().copied().chain(row.lead.map(|_| 1));
                    dense.iter_mut().zip(entries).for_each(|(x, c)| *x = (*x + naive::mul(p, factor, c)) % p);
                };
                factors.iter().for_each(|(position, words)| add(&mut dense, words[lane], &matrix.rows[*position]));
                for row in matrix.reducers.iter().rev() {
                    let factor = (p - dense[row.vector as usize]) % p;
                    add(&mut dense, factor, row);
                }
                assert_eq!(found[lane], dense[..width as usize], "seed {seed}");
            }
            let pivot = |lead: usize| [&vectors[lead].coefficients[..], &[1]].concat();
            let pivots: Vec<Poly> = (0..width as usize).rev().step_by(2).map(pivot).collect();
            for (row, cleared) in found.iter().zip(clear_block(&field, &found, &pivots)) {
                let mut expected = row.clone();
                for pivot in &pivots {
                    let factor = (p - expected[pivot.len() - 1]) % p;
                    expected.iter_mut().zip(pivot).for_each(|(x, &c)| *x = (*x + naive::mul(p, factor, c)) % p);
                }
                assert_eq!(cleared, expected, "seed {seed}");
            }
        }
    }
}
