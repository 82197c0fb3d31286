//! Certified points that are proved to be distinct in x.
//!
//! The input is real, so each point that is not real brings its conjugate, and one entry stands for both. Entries are
//! kept in order of a real form that conjugates share, so a newcomer is compared with its few neighbours only.

use std::collections::BTreeSet;

use super::certify::Certified;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Double;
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

/// An entry, and whether its conjugate is meant.
pub type Place = (usize, bool);

/// Keys differ by at most 1 between points whose discs meet.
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
    /// `None` if the radii leave its value in doubt.
    fn key(&self, real_parts_and_radii: impl Iterator<Item = [f64; 2]>) -> Option<i64> {
        let (mut value, mut error) = (0.0, 0.0);
        for (j, [re, radius]) in (0..).zip(real_parts_and_radii.take(self.variables)) {
            value += re.asinh() * scramble(j) as f64 / u64::MAX as f64;
            error += radius / (re.abs() - radius).max(1.0);
        }
        (value.is_finite() && error * RESOLUTION < 0.25).then(|| (value * RESOLUTION).floor() as i64)
    }

    fn around(&self, key: i64) -> impl Iterator<Item = usize> {
        self.sorted.range((key - 1, 0)..(key + 2, 0)).map(|(_, entry)| *entry)
    }

    /// A point within the relative `distance` that took at most `bits` bits to certify. This only saves a test.
    pub fn recognize(&self, point: &[Double], distance: f64, bits: u64) -> Option<Place> {
        let entries = self.around(self.key(point.iter().map(|x| [x.re, 0.0]))?);
        entries.filter(|&entry| self.entries[entry].bits <= bits).find_map(|entry| {
            let known = self.entries[entry].in_doubles();
            let is_near = |sign: f64| {
                let is_same = |(x, y): (&Double, &Double)| {
                    (x.re - y.re).abs() + (x.im - sign * y.im).abs() <= distance * (y.re.abs() + y.im.abs())
                };
                point.iter().zip(&known).take(self.variables).all(is_same)
            };
            [(1.0, false), (-1.0, true)]
                .into_iter()
                .find(|&(sign, _)| is_near(sign))
                .map(|(_, conjugated)| (entry, conjugated))
        })
    }

    /// Adds the root unless it or its conjugate may be known already.
    pub fn insert(&mut self, root: Certified) -> Place {
        let in_doubles =
            |disc: &Ball<Float>| [&disc.center().re, &disc.radius().into()].map(|x| f64::from_float(x, DOUBLE_BITS));
        let key = self.key(root.discs.iter().map(in_doubles));
        let neighbours: Vec<usize> = match key {
            Some(key) => self.around(key).chain(self.unsorted.iter().copied()).collect(),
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
        match key {
            Some(key) => self.sorted.extend([(key, entry)]),
            None => self.unsorted.push(entry),
        }
        self.count += if root.is_real { 1 } else { 2 };
        self.entries.push(root);
        (entry, false)
    }
}
