//! Follows mixed cells while the lifting moves along a line (Jensen, Tropical homotopy continuation).
//!
//! A cell picks an edge (a_i, b_i) of each support. Its normal α makes both ends equally low, and every other
//! point c has a slack ω(c) - ω(a_i) + α·(c - a_i) > 0. For the lifting base + h · slope, slacks are linear in h.
//! As h falls, the first slack to reach zero brings its point into the cell, in place of one end or, splitting
//! the cell, of each. Where two cells merge, only one goes on.
//!
//! All arithmetic is exact and checked. Cost: O(n^2 + n · points) per step.

use std::cmp::Ordering;
use std::slice::Chunks;

use malachite_nz::integer::Integer;

use crate::support::error::{Error, ErrorKind};
use crate::support::wire::wire;

/// A support with its moving lifting.
#[derive(Clone, Debug)]
pub struct Configuration {
    /// The non-zero coordinates of each point.
    points: Vec<Vec<(usize, i64)>>,
    base: Vec<i64>,
    slope: Vec<i64>,
}

impl Configuration {
    pub fn new(points: &[Vec<u32>], base: Vec<i64>, slope: Vec<i64>) -> Self {
        let sparse =
            |point: &Vec<u32>| point.iter().map(|&e| i64::from(e)).enumerate().filter(|(_, e)| *e != 0).collect();
        Self { points: points.iter().map(sparse).collect(), base, slope }
    }
}

#[derive(Clone, Debug)]
pub struct Cell {
    /// The positions of a_i and b_i in each support.
    pub edges: Vec<[usize; 2]>,
    pub volume: i64,
    /// Row k has product `volume` with b_k - a_k, and 0 with the other edges.
    duals: Vec<i64>,
}

wire!(Cell { edges, volume, duals });

#[derive(Debug)]
pub enum Halt {
    /// Two slacks vanish at once: the lifting is not generic.
    Tie,
    Fatal(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub fn overflow() -> Error {
    Error::new(ErrorKind::Limit, "the exponents are too large: the root bound's computation would pass 63 bits")
}

fn narrow(x: i128) -> Result<i64, Error> {
    i64::try_from(x).map_err(|_| overflow())
}

fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Sizes below this leave room in 128 bits for sums of products with exponents.
const NORMAL_BOUND: u128 = 1 << 90;

fn dot(point: &[(usize, i64)], normal: &[i128]) -> i128 {
    point.iter().map(|&(j, e)| i128::from(e) * normal[j]).sum()
}

/// A point whose slack, times the volume, is `base + h · slope` with a positive slope.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    pub support: usize,
    pub point: usize,
    pub base: i128,
    slope: i128,
}

impl Wall {
    /// Compares the values of h at which the slacks vanish.
    fn cmp_height(&self, other: &Self) -> Ordering {
        match (other.base.checked_mul(self.slope), self.base.checked_mul(other.slope)) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => (Integer::from(other.base) * Integer::from(self.slope))
                .cmp(&(Integer::from(self.base) * Integer::from(other.slope))),
        }
    }
}

impl Cell {
    /// The cell whose edge i runs from point 0, the origin, to point i + 1, the i-th unit vector.
    pub fn unit(dimension: usize) -> Self {
        let duals = (0..dimension * dimension).map(|k| i64::from(k % (dimension + 1) == 0)).collect();
        Self { edges: (0..dimension).map(|i| [0, i + 1]).collect(), volume: 1, duals }
    }

    /// The columns of the inverse of the edges' matrix, times the volume.
    pub fn duals(&self) -> Chunks<'_, i64> {
        self.duals.chunks(self.edges.len())
    }

    /// Accounts for edge `k` having become `factor` times as long.
    pub fn stretch(&mut self, k: usize, factor: i64) -> Result<(), Error> {
        self.volume = narrow(wide(self.volume, factor))?;
        for (_, dual) in self.duals.chunks_mut(self.edges.len()).enumerate().filter(|(i, _)| *i != k) {
            for entry in dual {
                *entry = narrow(wide(*entry, factor))?;
            }
        }
        Ok(())
    }

    /// The volume times the inner normal, for the lifting `height(support, point)`, whose values are below 2^54.
    pub fn normal(&self, height: impl Fn(usize, usize) -> i64) -> Result<Vec<i128>, Error> {
        let mut normal = vec![0; self.edges.len()];
        for (i, (&[a, b], dual)) in self.edges.iter().zip(self.duals()).enumerate() {
            let drop = height(i, a) - height(i, b);
            if drop != 0 {
                normal.iter_mut().zip(dual).for_each(|(entry, &d)| *entry += wide(drop, d));
            }
        }
        if normal.iter().all(|entry| entry.unsigned_abs() < NORMAL_BOUND) { Ok(normal) } else { Err(overflow()) }
    }

    /// Calls `visit` for each point whose slack shrinks as h falls.
    pub fn walls(&self, configurations: &[&Configuration], mut visit: impl FnMut(Wall)) -> Result<(), Error> {
        let base_normal = self.normal(|i, point| configurations[i].base[point])?;
        let slope_normal = self.normal(|i, point| configurations[i].slope[point])?;
        for (support, (configuration, &[a, b])) in configurations.iter().zip(&self.edges).enumerate() {
            let Configuration { points, base, slope } = configuration;
            let base_level = |c: usize| wide(self.volume, base[c]) + dot(&points[c], &base_normal);
            let slope_level = |c: usize| wide(self.volume, slope[c]) + dot(&points[c], &slope_normal);
            let (base_floor, slope_floor) = (base_level(a), slope_level(a));
            for point in (0..points.len()).filter(|&c| c != a && c != b) {
                let slope = slope_level(point) - slope_floor;
                if slope > 0 {
                    visit(Wall { support, point, base: base_level(point) - base_floor, slope });
                }
            }
        }
        Ok(())
    }

    /// The wall that a falling h meets first. With `positive`, only walls at h > 0 count.
    pub fn first_wall(&self, configurations: &[&Configuration], positive: bool) -> Result<Option<Wall>, Halt> {
        let (mut first, mut tied): (Option<Wall>, _) = (None, false);
        self.walls(configurations, |wall| {
            if !positive || wall.base < 0 {
                match first.map_or(Ordering::Greater, |first| wall.cmp_height(&first)) {
                    Ordering::Greater => (first, tied) = (Some(wall), false),
                    Ordering::Equal => tied = true,
                    Ordering::Less => {}
                }
            }
        })?;
        if tied { Err(Halt::Tie) } else { Ok(first) }
    }

    /// Passes to `emit` the cells that take this one's place beyond the wall.
    pub fn cross(
        &self,
        configurations: &[&Configuration],
        wall: Wall,
        mut emit: impl FnMut(Self),
    ) -> Result<(), Error> {
        let (n, i, c) = (self.edges.len(), wall.support, wall.point);
        let [a, b] = self.edges[i];
        let points = &configurations[i].points;
        let along = |dual: &[i64], point: usize| points[point].iter().map(|&(j, e)| wide(e, dual[j])).sum::<i128>();
        // volume · (c - a) is the sum of weights[k] · (b_k - a_k).
        let weights =
            self.duals.chunks(n).map(|dual| narrow(along(dual, c) - along(dual, a))).collect::<Result<Vec<_>, _>>()?;
        let [with_a, with_b] = [weights[i], narrow(i128::from(self.volume) - i128::from(weights[i]))?];
        for (kept, volume, other_volume, sign) in [(a, with_a, with_b, 1), (b, with_b, with_a, -1)] {
            // A negative other volume means that a second cell merges in. The one that gains the lower point goes on.
            if volume <= 0 || (other_volume < 0 && c > kept) {
                continue;
            }
            let pivot: Vec<i64> =
                self.duals[i * n..][..n].iter().map(|&entry| narrow(wide(sign, entry))).collect::<Result<_, _>>()?;
            let mut next = Self { volume, ..self.clone() };
            next.edges[i] = [kept, c];
            for (k, dual) in next.duals.chunks_mut(n).enumerate() {
                for (entry, &p) in dual.iter_mut().zip(&pivot) {
                    *entry = if k == i { p } else { divide(wide(volume, *entry) - wide(weights[k], p), self.volume)? };
                }
            }
            emit(next);
        }
        Ok(())
    }
}

/// An exact quotient.
#[inline]
fn divide(x: i128, divisor: i64) -> Result<i64, Error> {
    match i64::try_from(x) {
        Ok(x) if divisor == 1 => Ok(x),
        Ok(x) => Ok(x / divisor),
        Err(_) => narrow(x / i128::from(divisor)),
    }
}
