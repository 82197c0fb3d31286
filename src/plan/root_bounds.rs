//! The root bounds of the starts, worked out in slices: a mixed volume can take far longer than a solve.

use malachite_base::num::arithmetic::traits::Floor;
use malachite_nz::integer::Integer;

use super::column::ColumnFamily;
use super::family::{Family, STARTS, Survey, cached};
use super::graded::Grading;
use crate::problem::system::System;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::limits;
use crate::support::options::Start;
use crate::support::sorting::Sorting;

/// Hosts read a bound as a signed word.
const LARGEST_BOUND: u64 = i64::MAX as u64;

pub struct RootBounds<'a> {
    system: &'a System<Integer>,
    weights: Option<&'a [u32]>,
    survey: Option<Survey<'a>>,
    /// In the order of [`STARTS`].
    pending: Vec<Start>,
    /// Those that are counted and within the limits, in the same order.
    pub families: Vec<Family>,
    /// Why the tightest of the others is not.
    pub refusal: Option<Error>,
    pub spent: f64,
}

/// The dense start's number of paths, which is known at once.
pub fn dense_bound(system: &System<Integer>) -> u64 {
    saturated(&Grading::dense(&ColumnFamily::unpruned(system)).c().floor())
}

pub fn saturated(bound: &Integer) -> u64 {
    u64::try_from(bound).map_or(LARGEST_BOUND, |bound| bound.min(LARGEST_BOUND))
}

impl<'a> RootBounds<'a> {
    /// For the requested start, or for all. A system that is not square has none.
    pub fn new(system: &'a System<Integer>, weights: Option<&'a [u32]>, requested: Option<Start>) -> Self {
        let pending =
            STARTS.into_iter().filter(|&start| [Some(Start::Auto), Some(start)].contains(&requested)).collect();
        Self { system, weights, survey: None, pending, families: Vec::new(), refusal: None, spent: 0.0 }
    }

    pub fn is_finished(&self) -> bool {
        self.pending.is_empty()
    }

    /// The family with the least bound so far.
    pub fn tightest(&mut self) -> Option<&mut Family> {
        self.families.iter_mut().min_by_key(|family| family.paths)
    }

    /// Gives each start that is left up to so many counted seconds.
    pub fn advance(&mut self, context: &Context, seconds: f64) -> Result<()> {
        context.begin("counting the paths");
        for start in std::mem::take(&mut self.pending) {
            match context.within(seconds, |context| self.family(context, start)) {
                Ok(work) => {
                    self.spent += work.seconds;
                    self.pending.extend(work.value.is_none().then_some(start));
                    self.families.extend(work.value);
                }
                Err(error) if error.kind() == ErrorKind::Limit => {
                    // No bound is below the entry family's, and no graded one below the column family's.
                    if matches!(start, Start::Column | Start::Entry) {
                        self.pending.clear();
                    }
                    self.refusal = Some(error);
                }
                Err(error) => return Err(error),
            }
        }
        self.families.order_by_key(|family| STARTS.iter().position(|&start| start == family.start));
        Ok(())
    }

    fn family(&mut self, context: &Context, start: Start) -> Result<Family> {
        let begin = || Ok(Survey::of(self.system, self.weights, ColumnFamily::of(context, self.system)?));
        let family = cached(&mut self.survey, begin)?.family(context, start, Some(limits::PATHS))?;
        limits::PATHS.admit(family.paths as f64).map(|()| family)
    }
}
