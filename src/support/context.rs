//! The one context that passes through every stage: seed, threads, progress, cancellation and limits.
//!
//! Each call gets a pool of its own and joins it before returning, so a host may fork between calls.
//! Stages call [`Context::check`] between products, which bounds how long a cancellation waits.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::support::caps::{Caps, Watch, require_arena};
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::floating_point;
use crate::support::limits;
use crate::support::memory;
use crate::support::meter::{Meter, Metered};
use crate::support::monitor::Monitor;
use crate::support::options::Options;
use crate::support::pool::{Pool, WORKER_STACK_BYTES, cores};
use crate::support::random::Random;
use crate::support::units::Outlet;

/// The system is not asked whether it has so few bytes.
const FEW_BYTES: f64 = 4e6;

#[derive(Debug)]
pub struct Context {
    seed: u64,
    monitor: Monitor,
    began: Instant,
    time_limit: Option<Duration>,
    /// The memory limit in bytes. Asking the system takes as long as a small solve, so only longer or larger work does.
    available: Arc<OnceLock<f64>>,
    /// Only where the process has caps.
    watch: Option<Arc<Watch>>,
    /// Only within an allowance.
    meter: Option<Meter>,
    /// Whether stages and their progress are kept from the monitor.
    is_silent: bool,
    /// Only with an executor or a checkpoint.
    outlet: Option<Outlet>,
    /// Whether a stage has been refused its memory.
    was_short: Arc<AtomicBool>,
}

impl Context {
    pub fn new(options: &Options) -> Self {
        Self {
            seed: options.seed,
            monitor: options.monitor.clone().unwrap_or_default(),
            began: Instant::now(),
            time_limit: options.time_limit,
            available: Arc::new(
                options.memory_limit.map_or_else(OnceLock::new, |megabytes| (megabytes as f64 * 1e6).into()),
            ),
            watch: None,
            meter: None,
            is_silent: false,
            outlet: None,
            was_short: Arc::default(),
        }
    }

    /// Runs `work` on a new pool of threads. A panic becomes an error.
    pub fn run<T: Send>(options: &Options, work: impl FnOnce(&Self) -> Result<T> + Send) -> Result<T> {
        let (mut work, mut value) = (Some(work), None);
        let mut erased = |context: &Self| work.take().map(|work| work(context)).transpose().map(|made| value = made);
        Self::run_erased(options, &mut erased)?;
        Ok(value.expect("the work has run"))
    }

    /// This is compiled once, whatever the work.
    fn run_erased(options: &Options, work: &mut (dyn FnMut(&Self) -> Result<()> + Send)) -> Result<()> {
        floating_point::in_default(|| Self::run_on_pool(options, work))
    }

    fn run_on_pool(options: &Options, work: &mut (dyn FnMut(&Self) -> Result<()> + Send)) -> Result<()> {
        let (caps, stack) = (Caps::of_process(), WORKER_STACK_BYTES as f64);
        let threads = match options.threads {
            0 => caps.map_or(cores(), |caps| cores().min(caps.threads(stack))),
            requested => requested,
        };
        limits::THREADS.admit(threads as f64)?;
        let mut context = Self { outlet: Outlet::open(options)?, ..Self::new(options) };
        context.monitor.report_best(None);
        let Some(caps) = caps else {
            return Pool::new(threads)?.run(|| work(&context), || _ = context.available_memory());
        };
        caps.admit_threads(threads, stack)?;
        let (room, mut pool) = (caps.room() - threads as f64 * stack, Pool::new(threads)?);
        pool.on_every_thread(require_arena)?;
        let watch = Watch::new(caps, threads);
        context.available = Arc::new(context.available_memory().min(watch.usable(room)).into());
        context.watch = Some(Arc::new(watch));
        pool.run(|| work(&context), || {})
    }

    pub fn available_memory(&self) -> f64 {
        *self.available.get_or_init(memory::available)
    }

    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// A generator keyed by the seed and the input, so that no input can be built to contain its own primes.
    pub fn random(&self, input: impl IntoIterator<Item = u64>) -> Random {
        Random::keyed(self.seed, input)
    }

    /// Fails once the work is cancelled, out of time, or close to the process's caps on memory.
    pub fn check(&self) -> Result<()> {
        if self.monitor.is_cancelled() {
            return Err(Error::new(ErrorKind::Cancelled, "cancelled"));
        }
        match self.time_limit {
            Some(limit) if self.began.elapsed() >= limit => {
                Err(Error::new(ErrorKind::TimeLimit, format!("the time limit of {} s has passed", limit.as_secs_f64())))
            }
            _ => self.watch.as_deref().map_or(Ok(()), Watch::check),
        }
    }

    /// Runs `work` until it has spent an allowance of counted seconds. Those are not charged to this context.
    pub fn within<T>(&self, seconds: f64, work: impl FnOnce(&Self) -> Result<T>) -> Result<Metered<T>> {
        let metered = Self { meter: Some(Meter::new(seconds)), ..self.unmetered() };
        match work(&metered) {
            Ok(value) => Ok(Metered { value: Some(value), seconds: metered.spent() }),
            Err(error) if error.kind() == ErrorKind::TimeLimit && metered.left() < 0.0 => {
                self.check().map(|()| Metered { value: None, seconds })
            }
            Err(error) => Err(error),
        }
    }

    /// Counts work, and then [checks](Self::check). Past an allowance it fails in a way that [`Self::within`] catches.
    pub fn spend(&self, seconds: f64) -> Result<()> {
        self.charge(seconds);
        if self.left() < 0.0 { Err(Error::new(ErrorKind::TimeLimit, "an allowance has run out")) } else { self.check() }
    }

    /// Counts work that is done already, and not to be lost.
    pub fn charge(&self, seconds: f64) {
        self.meter.iter().for_each(|meter| meter.add(seconds));
    }

    /// What has been spent of the allowance.
    pub fn spent(&self) -> f64 {
        self.meter.as_ref().map_or(0.0, Meter::spent)
    }

    /// What is left of it.
    pub fn left(&self) -> f64 {
        self.meter.as_ref().map_or(f64::INFINITY, Meter::left)
    }

    /// For the little work that is still due after a cancellation or the time limit.
    pub fn unstoppable(&self) -> Self {
        Self { monitor: Monitor::new(), time_limit: None, outlet: None, ..self.unmetered() }
    }

    /// For one of many solves that run side by side.
    pub fn silent(&self) -> Self {
        Self { is_silent: true, ..self.unmetered() }
    }

    fn unmetered(&self) -> Self {
        let (monitor, available, watch) = (self.monitor.clone(), self.available.clone(), self.watch.clone());
        Self {
            monitor,
            available,
            watch,
            meter: None,
            outlet: self.outlet.clone(),
            was_short: self.was_short.clone(),
            ..*self
        }
    }

    /// Runs a unit silently, and tells whether it had all the memory that it asked for. Otherwise another engine may have
    /// taken over, and given a result that says less.
    pub fn as_unit<T>(&self, outlet: Option<Outlet>, work: impl FnOnce(&Self) -> T) -> (T, bool) {
        let own = Self { outlet, was_short: Arc::default(), ..self.silent() };
        let (value, was_short) = (work(&own), own.was_short.load(Ordering::Relaxed));
        self.was_short.fetch_or(was_short, Ordering::Relaxed);
        (value, !was_short)
    }

    /// Where units go. There is none within an allowance, since a unit does not bring back what it has spent.
    pub fn outlet(&self) -> Option<&Outlet> {
        self.outlet.as_ref().filter(|_| self.meter.is_none())
    }

    /// Until the time limit, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        self.time_limit.map(|limit| limit.saturating_sub(self.began.elapsed()))
    }

    /// Fails if `task` is estimated to need more bytes than the limit.
    pub fn require_memory(&self, bytes: f64, task: &str) -> Result<()> {
        if (bytes <= FEW_BYTES && self.available.get().is_none()) || bytes <= self.available_memory() {
            return Ok(());
        }
        self.was_short.store(true, Ordering::Relaxed);
        let (needed, limit) = ((bytes / 1e6).ceil(), (self.available_memory() / 1e6).floor());
        Err(Error::new(ErrorKind::Limit, format!("{task} needs about {needed} MB, and the memory limit is {limit} MB")))
    }

    pub fn begin(&self, stage: &'static str) {
        if !self.is_silent {
            self.monitor.begin(stage);
        }
    }

    /// Adds `fraction` to the part of the current stage that is done.
    pub fn advance(&self, fraction: f64) {
        if !self.is_silent {
            self.monitor.advance(fraction);
        }
    }

    /// Tells the best value of an objective so far.
    pub fn report_best(&self, value: f64) {
        self.monitor.report_best(Some(value));
    }
}
