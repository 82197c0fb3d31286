//! The four families of start systems behind one face.

use malachite_nz::integer::Integer;

use super::column::ColumnFamily;
use super::entry::EntryFamily;
use super::graded::Grading;
use crate::problem::Problem;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits::{self, Limit};
use crate::support::options::Start;

/// Every start that can be asked for. Where costs are equal, the earlier one is taken.
pub const STARTS: [Start; 4] = [Start::Dense, Start::Column, Start::Weighted, Start::Entry];

#[derive(Clone, Debug)]
pub enum Supports {
    Column(ColumnFamily),
    Weighted(Grading, ColumnFamily),
    Dense(Grading, ColumnFamily),
    Entry(EntryFamily),
}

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
        match &mut self.supports {
            _ if self.paths == 0 => Ok(0),
            Supports::Column(family) | Supports::Weighted(_, family) | Supports::Dense(_, family) => {
                family.degree_in_t(context)
            }
            Supports::Entry(family) => family.degree_in_t(context),
        }
    }
}

/// Makes a problem's families, which share the work on its columns.
pub struct Survey<'a> {
    pub system: &'a System<Integer>,
    weights: Option<&'a [u32]>,
    pub columns: ColumnFamily,
}

impl<'a> Survey<'a> {
    pub fn new(context: &Context, problem: &'a Problem) -> Result<Self> {
        Ok(Self {
            system: &problem.system,
            weights: problem.weights.as_deref(),
            columns: ColumnFamily::of(context, &problem.system)?,
        })
    }

    /// The problem's weights, or the best small ones.
    pub fn grading(&self, context: &Context) -> Result<Grading> {
        self.weights.map_or_else(
            || Grading::search(context, &self.columns),
            |weights| Ok(Grading::new(&self.columns, weights.to_vec())),
        )
    }

    /// Requires one of [`STARTS`]. With a `limit` on the paths, counting them stops once they are known to pass it.
    pub fn family(&mut self, context: &Context, start: Start, limit: Option<Limit>) -> Result<Family> {
        limits::COLUMN_SUBSETS.admit(self.columns.subsets())?;
        let entry = (start == Start::Entry).then(|| EntryFamily::of(context, self.system)).transpose()?;
        let (paths, supports) = match (start, entry.filter(|entry| !entry.is_column_family())) {
            (_, Some(mut entry)) => (entry.paths(context, limit)?, Supports::Entry(entry)),
            (Start::Dense | Start::Weighted, _) => {
                let grading =
                    if start == Start::Dense { Grading::dense(&self.columns) } else { self.grading(context)? };
                let mut family = grading.family(context)?;
                (
                    family.paths(context, limit)?,
                    if start == Start::Dense { Supports::Dense } else { Supports::Weighted }(grading, family),
                )
            }
            _ => (self.columns.paths(context, limit)?, Supports::Column(self.columns.clone())),
        };
        Ok(Family { start, paths, supports })
    }
}
