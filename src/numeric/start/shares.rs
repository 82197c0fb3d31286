//! A start system cut into shares, each of which a worker can solve alone.

use super::{Cells, Point, Source, Square, Start, chosen_zero, selections};
use crate::numeric::foresight::{Harvest, choice_key};
use crate::numeric::polyhedral::Slice;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::subsets::choices_from;
use crate::support::wire::{Put, Reader, Take, wire};

/// Some roots of one square system, which become points by the coordinates that are appended.
pub struct Share {
    roots: Roots,
    appended: Point,
}

wire!(Share { roots, appended });

enum Roots {
    Polyhedral(Slice),
    /// Each equation's factors, the choices that are skipped, and how many are taken.
    Products(Vec<Vec<Point>>, usize, usize),
}

wire!(
    enum Roots {
        Polyhedral(slice),
        Products(factors, skipped, count),
    }
);
wire!(
    enum Source {
        Whole(subdivision),
        Polynomials(named, cells),
        Products(forms),
    }
);

/// Runs through a start system's points in their order, without finding them.
pub struct Scout {
    start: Start,
    /// The roots that have been given out: of the open square system, and of its next cell.
    given: usize,
    given_of_cell: usize,
}

impl Scout {
    pub fn new(start: Start) -> Self {
        Self { start, given: 0, given_of_cell: 0 }
    }

    /// The next so many points, or all that are left.
    pub fn next(&mut self, mut wanted: usize) -> Vec<Share> {
        let (start, mut shares) = (&mut self.start, Vec::new());
        while wanted > 0 {
            let Some(part) = start.open.first_mut() else {
                let Some(subset) = start.subsets.next() else { break };
                let part = (start.size_of(&subset) > 0).then(|| start.part(&subset));
                start.open.extend(part.flatten());
                continue;
            };
            let count = wanted.min(part.size() - self.given);
            let roots = match &mut part.square {
                Square::Polyhedral(polyhedral) => Roots::Polyhedral(polyhedral.cut(&mut self.given_of_cell, count)),
                Square::Products(factors, _) => Roots::Products(factors.clone(), self.given, count),
            };
            shares.push(Share { roots, appended: part.appended.clone() });
            (wanted, self.given) = (wanted - count, self.given + count);
            if self.given == part.size() {
                (start.open, self.given) = (Vec::new(), 0);
            }
        }
        shares
    }
}

impl Share {
    /// Its points, and what the search needs to come to the same.
    pub fn solve(self, context: &Context) -> Result<(Vec<Point>, Harvest)> {
        let mut harvest = Harvest::default();
        let mut points;
        match self.roots {
            Roots::Polyhedral(slice) => (points, harvest.fates) = slice.solve(context)?,
            Roots::Products(factors, skipped, count) => {
                let root = |choice: Vec<usize>| {
                    Ok((choice_key(&self.appended, &choice), chosen_zero(context, &factors, &choice)?))
                };
                let choices = choices_from(factors.iter().map(Vec::len).collect(), skipped);
                harvest.roots = choices.take(count).try_par_map(root)?;
                points = harvest.roots.iter().filter_map(|(_, root)| root.clone()).collect();
            }
        }
        points.iter_mut().for_each(|point| point.extend(&self.appended));
        Ok((points, harvest))
    }
}

/// A worker gets the equations, and not the means to find their points: those are in the shares.
impl Put for Start {
    fn put(&self, out: &mut Vec<u8>) {
        (&self.system, &self.mixing).put(out);
        match &self.source {
            Source::Whole(_) => Source::Products(Vec::new()).put(out),
            Source::Polynomials(named, _) => Source::Polynomials(named.clone(), Cells::new()).put(out),
            products @ Source::Products(_) => products.put(out),
        }
    }
}

impl Take for Start {
    fn take(input: &mut Reader) -> Option<Self> {
        let (system, mixing, source) = Take::take(input)?;
        Some(Self::new(system, source, selections(std::iter::empty()), mixing))
    }
}
