//! Work units: pieces of a stage as plain bytes, for a host's executor and for a checkpoint.
//!
//! A unit holds all its input, and its result is what the stage would have computed in place, bit for bit. Stages are cut
//! by counted work, never by the number of workers or threads, so a run that is resumed meets the same units again.
//! Without an executor or a checkpoint the context has no [`Outlet`], and nothing is encoded.

mod checkpoint;
pub mod envelope;
mod queue;
mod unit;

use self::checkpoint::Checkpoint;
pub use self::queue::Queue;
pub use self::unit::{Executor, Unit};
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::options::Options;
use crate::support::wire::{Put, Reader, Take};

/// In counted seconds: a stage that is shorter stays in place, and no unit is meant to be shorter.
const LEAST_SECONDS: f64 = 0.005;
/// The same for a stage within a unit that runs here, which is saved itself.
const LEAST_SECONDS_WITHIN: f64 = 1.0;
/// Units take about this long, unless that makes fewer or more of them than these bounds.
pub const USUAL_SECONDS: f64 = 0.2;
const UNITS_PER_STAGE: [f64; 2] = [4.0, 4096.0];

/// A kind of unit. `src/units.rs` lists them all.
pub struct Work {
    pub kind: &'static str,
    /// Reads what all units share and then the unit's own part, and writes the result.
    pub serve: fn(&Context, &mut Reader, &mut Vec<u8>) -> Result<()>,
}

impl Work {
    /// Work that was stopped has no result, even where the options would keep a partial one.
    pub fn run(&self, context: &Context, input: &[u8]) -> Result<Vec<u8>> {
        let mut result = Vec::new();
        context.check()?;
        (self.serve)(context, &mut Reader::new(context, input), &mut result)?;
        context.check().map(|()| result)
    }
}

/// Where units go.
#[derive(Clone, Debug)]
pub struct Outlet {
    executor: Option<Executor>,
    checkpoint: Option<Checkpoint>,
    least_seconds: f64,
}

/// The counted seconds of one unit, in a stage of so many.
pub fn unit_seconds(stage: f64) -> f64 {
    let [fewest, most] = UNITS_PER_STAGE;
    USUAL_SECONDS.min(stage / fewest).max(stage / most).max(LEAST_SECONDS)
}

/// Takes the results at some positions.
type Reading<'a> = &'a mut dyn FnMut(std::ops::Range<usize>, &mut Reader) -> Result<()>;

/// Whether the result at a position may be right.
pub type Check<'a, T> = &'a dyn Fn(usize, &T) -> Result<bool>;

/// Any iterator of values that can be encoded.
pub trait Items {
    fn put_next(&mut self, out: &mut Vec<u8>);
}

impl<I: Iterator<Item: Put>> Items for I {
    fn put_next(&mut self, out: &mut Vec<u8>) {
        self.next().expect("a stage has as many items as it was told").put(out);
    }
}

impl Outlet {
    /// `None` if the options name neither an executor nor a checkpoint.
    pub fn open(options: &Options) -> Result<Option<Self>> {
        let checkpoint = options.checkpoint.as_deref().map(Checkpoint::open).transpose()?;
        let (is_wanted, executor) = (checkpoint.is_some() || options.executor.is_some(), options.executor.clone());
        Ok(is_wanted.then_some(Self { executor, checkpoint, least_seconds: LEAST_SECONDS }))
    }

    fn within_a_unit(&self) -> Option<Self> {
        let checkpoint = Some(self.checkpoint.clone()?);
        Some(Self { executor: None, checkpoint, least_seconds: LEAST_SECONDS_WITHIN })
    }

    pub fn is_worth(&self, seconds: f64) -> bool {
        seconds >= self.least_seconds
    }
}

/// A list of like items, for each of which a worker gives one result.
pub struct Stage<'a> {
    context: &'a Context,
    outlet: &'a Outlet,
    work: &'static Work,
    count: usize,
    per_unit: usize,
}

impl<'a> Stage<'a> {
    /// For so many items of so many counted seconds each. `None` if they stay in place.
    pub fn new(context: &'a Context, work: &'static Work, count: usize, seconds: &dyn Fn() -> f64) -> Option<Self> {
        let (outlet, total) = (context.outlet()?, count as f64 * seconds());
        let units = (total / unit_seconds(total)).round().max(1.0) as usize;
        outlet.is_worth(total).then(|| Self { context, outlet, work, count, per_unit: count.div_ceil(units) })
    }

    /// The results, in the items' order. A worker finds `shared` and then a list of items, and writes a list as long.
    /// Each item is dropped once it is encoded. The first result of each unit must pass the `check`.
    pub fn map<T: Take>(&self, shared: &dyn Put, items: &mut dyn Items, check: Check<T>) -> Result<Vec<T>> {
        let (results, outcome) = self.map_until_stopped(shared, items, check);
        outcome.map(|()| results)
    }

    /// The same, but an error leaves the results before it.
    pub fn map_until_stopped<T: Take>(
        &self,
        shared: &dyn Put,
        items: &mut dyn Items,
        check: Check<T>,
    ) -> (Vec<T>, Result<()>) {
        let mut results = Vec::with_capacity(self.count);
        let outcome = self.run(shared, items, &mut |range, input| {
            for position in range.clone() {
                let result = input.read()?;
                if position == range.start && !check(position, &result)? {
                    return Err(input.failure());
                }
                results.push(result);
            }
            Ok(())
        });
        (results, outcome)
    }

    fn run(&self, shared: &dyn Put, source: &mut dyn Items, read: Reading) -> Result<()> {
        let (context, mut queue) = (self.context, Queue::new(self.outlet, self.work, shared));
        let items = |unit: usize| unit * self.per_unit..self.count.min((unit + 1) * self.per_unit);
        let (units, mut sent) = (self.count.div_ceil(self.per_unit), 0);
        for unit in 0..units {
            while sent < units && queue.has_room(context) {
                queue.send(context, &mut |out| {
                    items(sent).len().put(out);
                    items(sent).for_each(|_| source.put_next(out));
                })?;
                sent += 1;
            }
            queue.receive(context, &mut |input| match input.read::<usize>()? == items(unit).len() {
                true => read(items(unit), input),
                false => Err(input.failure()),
            })?;
            context.advance(items(unit).len() as f64 / self.count as f64);
        }
        Ok(())
    }
}
