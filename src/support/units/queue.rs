//! The units of one stage that are under way. Their results are taken in the order in which they were sent.
//!
//! A result comes from the checkpoint, else from the executor, else from this call's own threads. Those also run a unit
//! that a worker has declined, so a limit that the worker met changes nothing, and any other error is the local one.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use super::envelope::{self, Sealed};
use super::unit::{Mailbox, Unit};
use super::{Outlet, Work};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::parallel::{self, Parallel};
use crate::support::wire::{Put, Reader};

/// A unit that is lost so often is likely to be what ends its workers.
const MOST_LOSSES: usize = 8;
/// How long a cancellation may go unseen.
const PATIENCE: Duration = Duration::from_millis(20);
/// The part of the memory limit for units under way. A host holds a few copies of each.
const MEMORY_SHARE: f64 = 1.0 / 32.0;
/// Without an executor, so many units run together for each thread.
const UNITS_PER_THREAD: usize = 4;

pub struct Queue {
    outlet: Outlet,
    work: &'static Work,
    /// What every unit begins with.
    shared: Vec<u8>,
    mailbox: Arc<Mailbox>,
    slots: VecDeque<Slot>,
    taken: usize,
    bytes: usize,
}

struct Slot {
    unit: Arc<Sealed>,
    result: Option<Result<Vec<u8>>>,
    losses: usize,
}

impl Queue {
    pub fn new(outlet: &Outlet, work: &'static Work, common: &dyn Put) -> Self {
        let (mut shared, mailbox) = (Vec::new(), Mailbox::new(outlet.checkpoint.clone()));
        common.put(&mut shared);
        Self { outlet: outlet.clone(), work, shared, mailbox, slots: VecDeque::new(), taken: 0, bytes: 0 }
    }

    /// How many results have been taken, and how many units are under way.
    pub fn counts(&self) -> [usize; 2] {
        [self.taken, self.slots.len()]
    }

    pub fn has_room(&self, context: &Context) -> bool {
        let most = if self.outlet.executor.is_some() { usize::MAX } else { UNITS_PER_THREAD * parallel::threads() };
        let fits = self.slots.len() < 2 || (self.bytes as f64) < MEMORY_SHARE * context.available_memory();
        self.slots.is_empty() || self.slots.len() < most && fits && context.check().is_ok()
    }

    pub fn send(&mut self, context: &Context, own: &mut dyn FnMut(&mut Vec<u8>)) -> Result<()> {
        let unit = Arc::new(Sealed::new(self.work.kind, context.seed(), context.time_left(), &self.shared, own));
        let saved = self.outlet.checkpoint.as_ref().map_or(Ok(None), |checkpoint| checkpoint.load(&unit))?;
        if saved.is_none() {
            self.hand_out(&unit, self.taken + self.slots.len());
        }
        self.bytes += unit.bytes.len();
        self.slots.push_back(Slot { unit, result: saved.map(Ok), losses: 0 });
        Ok(())
    }

    fn hand_out(&self, unit: &Arc<Sealed>, number: usize) {
        if let Some(executor) = &self.outlet.executor {
            (executor.0)(Unit::new(unit.clone(), number, &self.mailbox));
        }
    }

    /// Waits for the oldest unit's result, and lets `read` take it and check it. Requires a unit under way.
    pub fn receive(&mut self, context: &Context, read: &mut dyn FnMut(&mut Reader) -> Result<()>) -> Result<()> {
        let result = loop {
            match self.slots[0].result.take() {
                Some(result) => break result,
                None if self.outlet.executor.is_some() => self.read_letters(context)?,
                None => {
                    let open = self.slots.iter_mut().filter(|slot| slot.result.is_none());
                    open.par_map(|slot| slot.result = Some(run_here(context, &self.outlet, self.work, &slot.unit)));
                }
            }
        };
        let Slot { unit, .. } = self.slots.pop_front().expect("it has just been read");
        (self.taken, self.bytes) = (self.taken + 1, self.bytes - unit.bytes.len());
        let result = match result? {
            declined if declined.is_empty() => run_here(context, &self.outlet, self.work, &unit)?,
            result => result,
        };
        read(&mut Reader::new(context, &result)).map_err(|error| {
            if error.kind() != ErrorKind::WrongResult {
                return error;
            }
            self.outlet.checkpoint.iter().for_each(|checkpoint| checkpoint.discard(&unit));
            error.at(format_args!("the answer to a unit of {}", unit.kind))
        })
    }

    fn read_letters(&mut self, context: &Context) -> Result<()> {
        context.check()?;
        for (number, result) in self.mailbox.collect(PATIENCE) {
            // A unit sends one letter, and a slot has one unit out at a time.
            let slot = &mut self.slots[number - self.taken];
            slot.losses += usize::from(result.is_none());
            slot.result = result;
            if slot.losses == MOST_LOSSES {
                let cause = format!("a unit of {} was lost {MOST_LOSSES} times", self.work.kind);
                slot.result = Some(context.check().and(Err(Error::new(ErrorKind::Internal, cause))));
            } else if slot.result.is_none() {
                self.hand_out(&self.slots[number - self.taken].unit, number);
            }
        }
        Ok(())
    }
}

fn run_here(context: &Context, outlet: &Outlet, work: &Work, unit: &Sealed) -> Result<Vec<u8>> {
    let (result, had_memory) = context.as_unit(outlet.within_a_unit(), |context| work.run(context, unit.work()));
    let result = result?;
    // The next run may have more memory, and find more.
    if let Some(checkpoint) = outlet.checkpoint.as_ref().filter(|_| had_memory) {
        checkpoint.save(unit, &envelope::answer(unit.kind, &unit.key, &result))?;
    }
    Ok(result)
}
