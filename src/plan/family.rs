//! The four families of start systems behind one face.

use malachite_nz::integer::Integer;

use super::column::ColumnFamily;
use super::entry::EntryFamily;
use super::graded::Grading;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::{ErrorKind, Result};
use crate::support::limits::{self, Limit};
use crate::support::options::Start;
use crate::support::wire::wire;

/// Every start that can be asked for. Where costs are equal, the earlier one is taken.
pub const STARTS: [Start; 4] = [Start::Dense, Start::Column, Start::Weighted, Start::Entry];

#[derive(Clone, Debug)]
pub enum Supports {
    Column(ColumnFamily),
    Weighted(Grading, ColumnFamily),
    Dense(Grading, ColumnFamily),
    Entry(EntryFamily),
}

wire!(
    enum Supports {
        Column(a),
        Weighted(a, b),
        Dense(a, b),
        Entry(a),
    }
);

/// A family that contains the problem.
#[derive(Clone, Debug)]
pub struct Family {
    pub start: Start,
    /// The root bound.
    pub paths: u64,
    pub supports: Supports,
}

impl Family {
    /// tau.
    pub fn degree_in_t(&mut self, context: &Context) -> Result<u64> {
        self.degree_of_form(context, None)
    }

    /// The degree in t of a linear form in these variables, or in all. On sparse systems that of one is often far less.
    fn degree_of_form(&mut self, context: &Context, variables: Option<&[usize]>) -> Result<u64> {
        let chosen = |count: usize| variables.map_or_else(|| (0..count).collect(), <[usize]>::to_vec);
        match &mut self.supports {
            _ if self.paths == 0 => Ok(0),
            Supports::Column(family) | Supports::Weighted(_, family) | Supports::Dense(_, family) => {
                family.degree_in_t(context, &chosen(family.variables()))
            }
            Supports::Entry(family) => family.degree_in_t(context, &chosen(family.pattern.variables())),
        }
    }

    /// The same, unless it takes more than so many counted seconds or passes a limit.
    pub fn degree_in_t_within(
        &mut self,
        context: &Context,
        variables: Option<&[usize]>,
        seconds: f64,
    ) -> Result<Option<u64>> {
        match context.within(seconds, |context| self.degree_of_form(context, variables)) {
            Err(error) if error.kind() == ErrorKind::Limit => Ok(None),
            work => Ok(work?.value),
        }
    }
}

/// Makes a system's families, which share the work on its columns. A call that runs out of its context's allowance
/// leaves its work for the next.
pub struct Survey<'a> {
    pub system: &'a System<Integer>,
    weights: Option<&'a [u32]>,
    pub columns: ColumnFamily,
    entry: Option<EntryFamily>,
    grading: Option<Grading>,
    weighted: Option<ColumnFamily>,
}

impl<'a> Survey<'a> {
    #[cfg(test)]
    pub fn new(context: &Context, problem: &'a crate::problem::Problem) -> Result<Self> {
        Ok(Self::of(&problem.system, problem.weights.as_deref(), ColumnFamily::of(context, &problem.system)?))
    }

    pub fn of(system: &'a System<Integer>, weights: Option<&'a [u32]>, columns: ColumnFamily) -> Self {
        Self { system, weights, columns, entry: None, grading: None, weighted: None }
    }

    /// The problem's weights, or the best small ones.
    pub fn grading(&mut self, context: &Context) -> Result<Grading> {
        let find = || match self.weights {
            Some(weights) => Ok(Grading::new(&self.columns, weights.to_vec())),
            None => Grading::search(context, &self.columns),
        };
        cached(&mut self.grading, find).cloned()
    }

    /// Requires one of [`STARTS`]. With a `limit` on the paths, counting them stops once they are known to pass it.
    pub fn family(&mut self, context: &Context, start: Start, limit: Option<Limit>) -> Result<Family> {
        limits::COLUMN_SUBSETS.admit(self.columns.subsets())?;
        if start == Start::Entry {
            let entry = cached(&mut self.entry, || EntryFamily::of(context, self.system))?;
            if !entry.is_column_family() {
                return Ok(Family {
                    start,
                    paths: entry.paths(context, limit)?,
                    supports: Supports::Entry(entry.clone()),
                });
            }
        }
        let (paths, supports) = match start {
            Start::Dense => {
                let grading = Grading::dense(&self.columns);
                let mut family = grading.family(context)?;
                (family.paths(context, limit)?, Supports::Dense(grading, family))
            }
            Start::Weighted => {
                let grading = self.grading(context)?;
                let family = cached(&mut self.weighted, || grading.family(context))?;
                (family.paths(context, limit)?, Supports::Weighted(grading, family.clone()))
            }
            _ => (self.columns.paths(context, limit)?, Supports::Column(self.columns.clone())),
        };
        Ok(Family { start, paths, supports })
    }
}

/// The value in the slot, which is made if it is not there yet.
pub fn cached<T>(slot: &mut Option<T>, make: impl FnOnce() -> Result<T>) -> Result<&mut T> {
    let value = slot.take().map_or_else(make, Ok)?;
    Ok(slot.insert(value))
}
