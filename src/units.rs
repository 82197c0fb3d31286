//! A worker's side of work units.

use crate::numeric::{BOXES, EXTENSION, LOOPS, PATHS, REFINEMENT};
use crate::solver::{PRIMES, REPLAYS};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Options;
use crate::support::units::Work;
use crate::support::units::envelope::{self, Opened};
use crate::tasks::FACES;
use crate::tasks::family::ROWS;

static KINDS: &[&Work] = &[&PATHS, &LOOPS, &EXTENSION, &BOXES, &REFINEMENT, &PRIMES, &REPLAYS, &FACES, &ROWS];

/// Runs the [bytes of a unit](crate::Unit::bytes), and returns those of its answer.
///
/// Of the options, only the threads, the limits and the monitor count. The work also ends once the time limit of the call
/// that made the unit has passed. If it fails otherwise, as at this worker's memory limit, the answer leaves it to that call.
///
/// # Errors
/// [`ErrorKind::Syntax`] if the unit is damaged or from another version of rankdrop. A time limit or a cancellation.
pub fn run_unit(unit: &[u8], options: &Options) -> Result<Vec<u8>> {
    let Opened { kind, key, seed, time_limit, work: input } = Opened::new(unit)?;
    let unknown = || Error::new(ErrorKind::Syntax, format!("the unit is of an unknown kind, `{kind:.40}`"));
    let work = KINDS.iter().find(|work| work.kind == kind).ok_or_else(unknown)?;
    let time_limit = time_limit.into_iter().chain(options.time_limit).min();
    let options = Options { seed, time_limit, executor: None, checkpoint: None, ..options.clone() };
    Context::run(&options, |context| {
        let result = match context.as_unit(None, |context| work.run(context, input)) {
            (Ok(result), true) => result,
            _ => context.check().map(|()| Vec::new())?,
        };
        Ok(envelope::answer(kind, &key, &result))
    })
}
