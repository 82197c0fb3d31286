//! Certified points that are proved to be distinct in x.
//!
//! The input is real, so each point that is not real brings its conjugate, and one entry stands for both. Entries are
//! kept in order of a real form that conjugates share, so a newcomer is compared with its few neighbours only.

use std::collections::BTreeSet;

use super::certify::Certified;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::support::random::scramble;

#[derive(Debug)]
pub struct Roster {
    variables: usize,
    pub entries: Vec<Certified>,
    count: usize,
    /// Entries by the form's value. Those whose value is poorly known have none.
    sorted: BTreeSet<(i64, usize)>,
    unsorted: Vec<usize>,
}

/// Places differ by at most 1 between points whose discs meet.
const RESOLUTION: f64 = 1e6;

impl Roster {
    pub fn new(variables: usize) -> Self {
        Self { variables, entries: Vec::new(), count: 0, sorted: BTreeSet::new(), unsorted: Vec::new() }
    }

    /// The number of points, conjugates included.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The form is a sum of asinh of real parts, which changes no faster than they do, and slowly where they are large.
    fn place(&self, root: &Certified) -> Option<i64> {
        let (mut value, mut error) = (0.0, 0.0);
        for (j, disc) in (0..).zip(&root.discs[..self.variables]) {
            let (re, radius) = (
                f64::from_float(&disc.center().re, DOUBLE_BITS),
                f64::from_float(&Float::from(disc.radius()), DOUBLE_BITS),
            );
            value += re.asinh() * scramble(j) as f64 / u64::MAX as f64;
            error += radius / (re.abs() - radius).max(1.0);
        }
        (value.is_finite() && error * RESOLUTION < 0.25).then(|| (value * RESOLUTION).floor() as i64)
    }

    /// Adds the root unless it or its conjugate may be known already. Returns its entry, and whether it is the conjugate.
    pub fn insert(&mut self, root: Certified) -> (usize, bool) {
        let place = self.place(&root);
        let neighbours: Vec<usize> = match place {
            Some(place) => self
                .sorted
                .range((place - 1, 0)..(place + 2, 0))
                .map(|(_, entry)| *entry)
                .chain(self.unsorted.iter().copied())
                .collect(),
            None => (0..self.entries.len()).collect(),
        };
        for (entry, conjugated) in neighbours.into_iter().flat_map(|entry| [(entry, false), (entry, true)]) {
            let known = &self.entries[entry];
            let bits = 2 * root.bits.max(known.bits);
            let mut pairs = root.discs.iter().zip(&known.discs).take(self.variables);
            if !pairs
                .any(|(x, y)| if conjugated { x.conjugate().is_apart_from(y, bits) } else { x.is_apart_from(y, bits) })
            {
                return (entry, conjugated);
            }
        }
        let entry = self.entries.len();
        match place {
            Some(place) => self.sorted.extend([(place, entry)]),
            None => self.unsorted.push(entry),
        }
        self.count += if root.is_real { 1 } else { 2 };
        self.entries.push(root);
        (entry, false)
    }
}
