//! The type of an orbit: how often each of its distinct values occurs.

use num_bigint::BigInt;

use crate::support::error::Result;
use crate::support::limits;

/// Positive parts, in decreasing order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition(pub Vec<usize>);

impl Partition {
    /// Those of n with at most so many parts: by their number of parts, and then in decreasing lexicographic order.
    ///
    /// # Errors
    /// The limit on types.
    pub fn all(n: usize, most_parts: usize) -> Result<Vec<Self>> {
        // By conjugation, as many as have no part above that.
        let mut counts = vec![0.0; n + 1];
        counts[0] = 1.0;
        (1..=most_parts).for_each(|part| (part..=n).for_each(|sum| counts[sum] += counts[sum - part]));
        limits::ORBIT_TYPES.admit(counts[n])?;
        let mut found = Vec::new();
        (1..=most_parts).for_each(|parts| extend(&mut Vec::new(), n, parts, &mut found));
        Ok(found)
    }

    pub fn parts(&self) -> usize {
        self.0.len()
    }

    /// The number of points in an orbit.
    pub fn orbit_size(&self) -> BigInt {
        let factorial = |k: usize| (1..=k).product::<BigInt>();
        factorial(self.0.iter().sum()) / self.0.iter().map(|&part| factorial(part)).product::<BigInt>()
    }

    /// Whether joining some of its parts gives the other, which has fewer.
    pub fn refines(&self, coarser: &Self) -> bool {
        self.parts() > coarser.parts() && fits(&self.0, &mut coarser.0.clone())
    }
}

/// Adds so many more parts, with this sum, in every way.
fn extend(first: &mut Vec<usize>, sum: usize, parts: usize, found: &mut Vec<Partition>) {
    if parts == 0 {
        return found.push(Partition(first.clone()));
    }
    let largest = first.last().map_or(sum, |&last| last).min(sum + 1 - parts);
    for part in (sum.div_ceil(parts)..=largest).rev() {
        first.push(part);
        extend(first, sum - part, parts - 1, found);
        first.pop();
    }
}

/// Whether the parts can be shared out so that they fill the rooms. Requires equal sums.
fn fits(parts: &[usize], rooms: &mut [usize]) -> bool {
    let Some((&part @ 2.., others)) = parts.split_first() else { return true };
    (0..rooms.len()).any(|k| {
        if rooms[k] < part || rooms[..k].contains(&rooms[k]) {
            return false;
        }
        rooms[k] -= part;
        let does = fits(others, rooms);
        rooms[k] += part;
        does
    })
}
