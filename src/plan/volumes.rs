//! A list of supports without repeats, and the mixed volumes found among them so far.

use std::collections::HashMap;

use super::bezout::{Bezout, bezout};
use super::mixed_cells::MixedVolume;
use super::support::Support;
use super::tropical::overflow;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::limits::Limit;
use crate::support::parallel::Parallel;
use crate::support::sorting::Sorting;
use crate::support::wire::{Put, Reader, Take};

/// So many mixed volumes share what is left of an allowance.
const AT_ONCE: usize = 64;
/// In counted seconds. It keeps the last of an allowance from being shared out for ever.
const LEAST_SHARE: f64 = 1e-5;

/// A support's name is its position in the list.
#[derive(Clone, Debug, Default)]
pub struct Volumes {
    supports: Vec<Support>,
    known: HashMap<Vec<usize>, u64>,
    /// Those that an allowance has cut short.
    begun: HashMap<Vec<usize>, Sum>,
}

#[derive(Clone, Debug)]
struct Sum {
    of_cells: MixedVolume,
    /// Whether it may yet be shown to be the product of the degrees.
    may_be_sharp: bool,
}

/// A unit carries the supports alone.
impl Put for Volumes {
    fn put(&self, out: &mut Vec<u8>) {
        self.supports.put(out);
    }
}

impl Take for Volumes {
    fn take(input: &mut Reader) -> Option<Self> {
        Some(Self { supports: Take::take(input)?, ..Self::default() })
    }
}

impl Volumes {
    pub fn name(&mut self, support: Support) -> usize {
        self.supports.iter().position(|known| *known == support).unwrap_or_else(|| {
            self.supports.push(support);
            self.supports.len() - 1
        })
    }

    pub fn names(&self) -> usize {
        self.supports.len()
    }

    pub fn support(&self, name: usize) -> &Support {
        &self.supports[name]
    }

    pub fn supports(&self, names: &[usize]) -> Vec<&Support> {
        names.iter().map(|&name| self.support(name)).collect()
    }

    /// The mixed volume of each tuple of names. The new ones are computed on all threads, and one that passes
    /// `limit` is refused rather than finished. If the context's allowance runs out, another call goes on.
    pub fn of_all(&mut self, context: &Context, mut tuples: Vec<Vec<usize>>, limit: Option<Limit>) -> Result<Vec<u64>> {
        // Regeneration is quickest with the small supports first.
        tuples.iter_mut().for_each(|names| names.order_by_key(|&name| (self.supports[name].len(), name)));
        let mut new: Vec<&Vec<usize>> = tuples.iter().filter(|&names| !self.known.contains_key(names)).collect();
        new.sort_unstable();
        new.dedup();
        while !new.is_empty() {
            // Equal shares make the progress independent of the threads.
            let (turn, mut tasks) = (new.len().min(AT_ONCE), Vec::new());
            let share = context.left() / turn as f64 + LEAST_SHARE;
            for names in new.drain(..turn) {
                let random = || context.random(names.iter().map(|&name| name as u64));
                let new = || Sum { of_cells: MixedVolume::new(random()), may_be_sharp: true };
                tasks.push((names, self.begun.remove(names).unwrap_or_else(new)));
            }
            let compute = |(names, sum): &mut (&Vec<usize>, Sum)| {
                context.within(share, |context| self.compute(context, names, sum, limit))
            };
            let outcomes = tasks.iter_mut().try_par_map(compute)?;
            let seconds = outcomes.iter().map(|outcome| outcome.seconds).sum();
            for ((names, sum), outcome) in tasks.into_iter().zip(outcomes) {
                match outcome.value {
                    Some(volume) => drop(self.known.insert(names.clone(), volume)),
                    None => {
                        self.begun.insert(names.clone(), sum);
                        new.push(names);
                    }
                }
            }
            context.spend(seconds)?;
        }
        Ok(tuples.iter().map(|names| self.known[names]).collect())
    }

    fn compute(&self, context: &Context, names: &[usize], sum: &mut Sum, limit: Option<Limit>) -> Result<u64> {
        let supports = self.supports(names);
        match if sum.may_be_sharp { bezout(context, &supports) } else { Bezout::NotShown } {
            Bezout::Sharp(degrees) => {
                let approximate = degrees.iter().map(|&degree| degree as f64).product();
                limit.map_or(Ok(()), |limit| limit.admit_at_least(approximate))?;
                degrees.into_iter().try_fold(1, u64::checked_mul).ok_or_else(overflow)
            }
            unsettled => {
                sum.may_be_sharp = unsettled == Bezout::CutShort;
                sum.of_cells.finish(context, &supports, limit)
            }
        }
    }
}
