//! Reduces combinations of a matrix's rows, eight at a time: one in each lane.
//!
//! The eight are held densely, and each reducer in turn clears its column. Cost: one vector product per entry.

use super::matrix::{Matrix, Row};
use crate::arith::modular::modulus::Modulus;
use crate::arith::modular::sums::{Sums, Words, with_sums};
use crate::arith::simd::{LANES, Pack};
use crate::support::context::Context;
use crate::support::error::Result;

/// Reducers between two looks at the context.
const STRIDE: usize = 512;

/// Each lane's combination of rows, in normal form: its entries in the free columns. `factors` has the rows' positions.
pub fn reduce(
    context: &Context,
    modulus: &Modulus,
    matrix: &Matrix,
    factors: &[(usize, Words)],
) -> Result<[Vec<u64>; LANES]> {
    with_sums!(modulus, sums => reduce_in(sums, context, modulus, matrix, factors))
}

#[inline(always)]
fn reduce_in<A: Sums>(
    sums: A,
    context: &Context,
    modulus: &Modulus,
    matrix: &Matrix,
    factors: &[(usize, Words)],
) -> Result<[Vec<u64>; LANES]> {
    let mut cells = vec![Pack::default(); matrix.terms.len()];
    for (position, words) in factors {
        let (row, factor) = (&matrix.rows[*position], sums.factor(words));
        if let Some(lead) = row.lead {
            sums.add_product(&mut cells[lead as usize], &factor, 1);
        }
        add_tail(sums, &mut cells, factor, matrix, row);
    }
    for reducers in matrix.reducers.chunks(STRIDE) {
        context.check()?;
        for row in reducers {
            let words = sums.residues(&cells[row.lead.unwrap_or_default() as usize]);
            if words != [0; LANES] {
                add_tail(sums, &mut cells, sums.factor(&words.map(|x| modulus.neg(x))), matrix, row);
            }
        }
    }
    let mut reduced = [(); LANES].map(|()| Vec::with_capacity(matrix.free.len()));
    for &column in &matrix.free {
        reduced.iter_mut().zip(sums.residues(&cells[column as usize])).for_each(|(row, word)| row.push(word));
    }
    Ok(reduced)
}

#[inline(always)]
fn add_tail<A: Sums>(sums: A, cells: &mut [Pack], factor: Pack, matrix: &Matrix, row: &Row) {
    for (&column, &c) in matrix.lists[row.list].iter().zip(row.coefficients) {
        sums.add_product(&mut cells[column as usize], &factor, c);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::modular::field::Field;
    use crate::testing::{self, naive};

    #[test]
    fn reduction_matches_elimination_row_by_row() {
        for (seed, mut random) in testing::seeds(200) {
            let field = if seed % 5 == 0 { Field::new((1 << 31) - 1) } else { testing::field(&mut random) };
            let (p, columns) = (field.prime(), 1 + testing::length(&mut random, 60));
            let tails: Vec<Vec<u64>> = (0..columns).map(|lead| testing::residues(&mut random, p, lead)).collect();
            let row = |lead: u32| Row { lead: Some(lead), list: 0, coefficients: &tails[lead as usize] };
            let (free, reduced): (Vec<u32>, Vec<u32>) = (0..columns as u32).partition(|_| random.below(3) == 0);
            let matrix = Matrix {
                terms: vec![0; columns],
                lists: vec![(0..columns as u32).collect()],
                rows: free.iter().map(|&lead| row(lead)).collect(),
                reducers: reduced.iter().rev().map(|&lead| row(lead)).collect(),
                free,
            };
            let factors: Vec<(usize, Words)> = (0..matrix.rows.len())
                .map(|position| (position, testing::residues(&mut random, p, LANES).try_into().unwrap()))
                .collect();
            let found = reduce(&testing::context(), &field, &matrix, &factors).unwrap();
            for lane in 0..LANES {
                let mut dense = vec![0; columns];
                let add = |dense: &mut [u64], factor: u64, lead: u32| {
                    let entries = tails[lead as usize].iter().chain([&1]);
                    dense.iter_mut().zip(entries).for_each(|(x, &c)| *x = (*x + naive::mul(p, factor, c)) % p);
                };
                factors.iter().for_each(|(position, words)| add(&mut dense, words[lane], matrix.free[*position]));
                for &lead in reduced.iter().rev() {
                    let factor = (p - dense[lead as usize]) % p;
                    add(&mut dense, factor, lead);
                }
                let expected: Vec<u64> = matrix.free.iter().map(|&column| dense[column as usize]).collect();
                assert_eq!(found[lane], expected, "seed {seed}");
            }
        }
    }
}
