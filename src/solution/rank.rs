//! A lower bound on the rank of a matrix that is known in discs.
//!
//! Gaussian elimination takes only pivots that are clear of zero, so k of them prove a rank of at least k.
//!
//! Cost: O(m^2 d) products for an m x d matrix.

use super::enclosure::{Disc, is_zero};

/// At most the rank of every matrix in the discs. Each row's pivot is its entry that is furthest from zero.
pub fn evident_rank(mut rows: Vec<Vec<Disc>>, bits: u64) -> usize {
    let mut rank = 0;
    while let Some(last) = rows.pop() {
        let size = |j: &usize| last[*j].lower().log2();
        let best = (0..last.len()).max_by(|i, j| size(i).total_cmp(&size(j)));
        let Some((column, inverse)) = best.and_then(|j| Some((j, last[j].reciprocal(bits)?))) else { continue };
        for row in rows.iter_mut().filter(|row| !is_zero(&row[column])) {
            let factor = row[column].times(&inverse, bits);
            for (entry, x) in row.iter_mut().zip(&last).filter(|(_, x)| !is_zero(x)) {
                *entry = entry.minus(&factor.times(x, bits), bits);
            }
            row[column] = Disc::default();
        }
        rank += 1;
    }
    rank
}
