//! What is known of a problem's isolated points so far. The engines' results only ever add to it.

use super::census::{Census, Totals};
use crate::solution::Report;
use crate::support::options::{Completeness, Method, Start};

pub struct Ledger {
    /// Simple points that the paths have certified: a lower bound.
    pub certified: usize,
    /// The least root bound, and the start that has it.
    pub bound: (u64, Start),
    /// The exact count.
    pub count: Option<Totals>,
    /// The points modulo primes, unless the certified ones are all.
    pub census: Option<Census>,
    /// Whether the isolated points are all the solutions.
    pub finite: Option<bool>,
    /// The last homotopy.
    pub followed: Option<Followed>,
}

#[derive(Clone, Copy, Debug)]
pub struct Followed {
    pub start: Start,
    pub method: Method,
    pub paths: u64,
    /// Whether those are all the paths from that start.
    pub is_whole: bool,
    pub diverged: u64,
}

impl Ledger {
    pub fn new(dense_bound: u64) -> Self {
        Self {
            certified: 0,
            bound: (dense_bound, Start::Dense),
            count: None,
            census: None,
            finite: None,
            followed: None,
        }
    }

    /// Takes the certified points to be all.
    pub fn close(&mut self) {
        self.record(Totals { distinct: self.certified, with_multiplicity: self.certified });
    }

    pub fn enter(&mut self, census: Census) {
        self.record(census.count());
        self.census = Some(census);
    }

    fn record(&mut self, count: Totals) {
        self.count = Some(count);
        // A point on a curve would be the limit of one more path than there are.
        if count.with_multiplicity as u64 == self.bound.0 && self.bound.0 > 0 {
            self.finite = Some(true);
        }
    }

    pub fn report(&self, seed: u64) -> Report {
        let (bound, start) = self.bound;
        let isolated = self.count.map_or(self.certified, |count| count.with_multiplicity) as u64;
        let completeness = match self.count {
            None => Completeness::Unknown,
            Some(_) if isolated == bound => Completeness::Bound,
            Some(_) => Completeness::Symbolic,
        };
        let none = Followed { start, method: Method::Symbolic, paths: 0, is_whole: false, diverged: 0 };
        let Followed { start, method, paths, is_whole, diverged } = self.followed.unwrap_or(none);
        let others = paths.saturating_sub(isolated);
        // The numeric way does not see where every path ends. Those not seen to diverge are put on the curves, if any.
        let diverged = if is_whole && self.finite == Some(true) { others } else { diverged.min(paths) };
        Report {
            completeness,
            finite: self.finite,
            stopped: None,
            certified: self.count.map_or(self.certified, |count| count.distinct) as u64,
            is_counted: true,
            bound,
            start,
            method,
            seed,
            followed: paths,
            diverged,
            not_isolated: if is_whole && self.finite == Some(false) { others.saturating_sub(diverged) } else { 0 },
        }
    }
}
