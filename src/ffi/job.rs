//! A task on a thread of its own, and afterwards its outcome.
//!
//! A forked child inherits a job without its threads, and perhaps with its locks held. So there the job only reads
//! its outcome and sets its cancellation flag, neither of which waits for a lock.

use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::failure::Failure;
use super::fields::checked_index;
use super::numbers::Base;
use super::pointers::Buffer;
use super::process::{self, contain};
use super::settings::Settings;
use super::value::{Output, Value};
use crate::support::context::Context;
use crate::{ErrorKind, Monitor, Options, Unit};

/// How long freeing a running job waits for its threads.
const PATIENCE: Duration = Duration::from_secs(1);

/// A task with its input.
pub type Work = Box<dyn FnOnce(&Options) -> crate::Result<Arc<dyn Output>> + Send>;

type Outcome = Result<Arc<dyn Output>, Failure>;

/// A field, an index and a base.
type TextKey = (String, i64, Base);

pub struct Job {
    shared: Arc<Shared>,
    generation: u64,
    /// How many threads may write a long text.
    threads: usize,
    thread: Mutex<Option<JoinHandle<()>>>,
    /// The last long text whose size was asked for.
    measured: Mutex<Option<(TextKey, String)>>,
}

#[derive(Default)]
struct Shared {
    monitor: Monitor,
    outcome: OnceLock<Outcome>,
    watch: Mutex<Watch>,
    changed: Condvar,
}

#[derive(Default)]
struct Watch {
    waiters: usize,
    last_seen: Option<Instant>,
    work_done: bool,
    /// Those that the host has not taken yet.
    units: VecDeque<Unit>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    /// Runs `work` on a further thread, and cancels it once it has gone unwatched for `expiry`.
    fn supervise(self: &Arc<Self>, work: Work, options: Options, expiry: Duration) -> Outcome {
        let (began, shared) = (Instant::now(), self.clone());
        let worker = process::spawn(move || {
            let outcome = contain(|| Ok(work(&options)?));
            lock(&shared.watch).work_done = true;
            shared.changed.notify_all();
            outcome
        })?;
        let mut watch = lock(&self.watch);
        while !watch.work_done {
            let left = match watch.waiters {
                0 => expiry.saturating_sub(watch.last_seen.unwrap_or(began).elapsed()),
                _ => Duration::MAX,
            };
            if left.is_zero() {
                break;
            }
            watch = self.changed.wait_timeout(watch, left).unwrap_or_else(PoisonError::into_inner).0;
        }
        let expired = !watch.work_done && !self.monitor.is_cancelled();
        drop(watch);
        if expired {
            self.monitor.cancel();
        }
        process::join(worker).map_err(|mut failure| {
            if expired && failure.kind == Some(ErrorKind::Cancelled) {
                failure.message = format!("the job expired: nobody polled it for {} s", expiry.as_secs_f64());
            }
            failure
        })
    }

    /// Until the job has ended, or has a unit if one is wanted.
    fn wait(&self, timeout: Duration, wants_unit: bool) -> Option<Unit> {
        let mut watch = lock(&self.watch);
        watch.waiters += 1;
        let waited = self.changed.wait_timeout_while(watch, timeout, |watch| {
            while watch.units.front().is_some_and(|unit| !unit.is_wanted()) {
                watch.units.pop_front();
            }
            self.outcome.get().is_none() && (!wants_unit || watch.units.is_empty())
        });
        let (mut watch, _) = waited.unwrap_or_else(PoisonError::into_inner);
        watch.waiters -= 1;
        watch.last_seen = Some(Instant::now());
        self.changed.notify_all();
        wants_unit.then(|| watch.units.pop_front()).flatten()
    }

    fn offer(&self, unit: Unit) {
        lock(&self.watch).units.push_back(unit);
        self.changed.notify_all();
    }
}

impl Job {
    fn new(shared: Arc<Shared>, threads: usize, thread: Option<JoinHandle<()>>) -> Self {
        Self { shared, generation: process::generation(), threads, thread: thread.into(), measured: None.into() }
    }

    pub fn start(work: Work, Settings { options, expiry, hands_out_units }: Settings) -> Result<Self, Failure> {
        let (shared, threads) = (Arc::new(Shared::default()), options.threads);
        let (own, options) = (shared.clone(), options.monitor(&shared.monitor));
        let options = match hands_out_units.then(|| shared.clone()) {
            Some(outbox) => options.executor(move |unit| outbox.offer(unit)),
            None => options,
        };
        let thread = process::spawn(move || {
            let outcome = contain(|| match expiry {
                Some(expiry) => own.supervise(work, options, expiry),
                None => Ok(work(&options)?),
            });
            let mut watch = lock(&own.watch);
            watch.units.clear();
            own.outcome.get_or_init(|| outcome);
            own.changed.notify_all();
        })?;
        Ok(Self::new(shared, threads, Some(thread)))
    }

    pub fn succeeded(output: Arc<dyn Output>) -> Self {
        Self::new(Arc::new(Shared { outcome: Ok(output).into(), ..Shared::default() }), 0, None)
    }

    fn is_inherited(&self) -> bool {
        self.generation != process::generation()
    }

    /// Whether the job has succeeded, or else is still running. Joins its thread if it has ended.
    pub fn wait(&self, timeout: Option<Duration>) -> Result<bool, Failure> {
        if !self.is_inherited() {
            self.shared.wait(timeout.unwrap_or(Duration::MAX), false);
        }
        match self.shared.outcome.get() {
            None if self.is_inherited() => {
                Err(Failure::misuse("the job was running at a fork, and stays with the parent"))
            }
            None => Ok(false),
            Some(outcome) => {
                if !self.is_inherited() {
                    // The lock is held meanwhile, so that other waiters return after the join too.
                    lock(&self.thread).take().map(JoinHandle::join);
                }
                outcome.as_ref().map(|_| true).map_err(Failure::clone)
            }
        }
    }

    pub fn take_unit(&self, timeout: Option<Duration>) -> Result<Option<Unit>, Failure> {
        match self.is_inherited() {
            true if self.shared.outcome.get().is_none() => self.wait(None).map(|_| None),
            true => Ok(None),
            false => Ok(self.shared.wait(timeout.unwrap_or(Duration::MAX), true)),
        }
    }

    /// Returns whether the job was running.
    pub fn cancel(&self) -> bool {
        self.shared.monitor.cancel();
        !self.is_inherited() && self.shared.outcome.get().is_none()
    }

    pub fn stop(&self) {
        self.cancel();
        // Nobody wants the outcome.
        let _ = self.wait(Some(PATIENCE));
    }

    pub fn output(&self) -> Result<&Arc<dyn Output>, Failure> {
        match self.shared.outcome.get() {
            Some(Ok(output)) => Ok(output),
            Some(Err(failure)) => Err(Failure::misuse(format!("the job has no result: {}", failure.message))),
            None => Err(Failure::misuse("the job has no result yet")),
        }
    }

    pub fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        if !matches!(name, "stage" | "progress" | "best") {
            return self.output()?.field(name, index);
        }
        checked_index(name, index, 1)?;
        let progress = match self.wait(Some(Duration::ZERO)) {
            Ok(false) => Some(self.shared.monitor.progress()),
            Err(inherited) if self.shared.outcome.get().is_none() => return Err(inherited),
            _ => None,
        };
        Ok(match name {
            "stage" => Value::word(progress.as_ref().map_or("ended", |progress| progress.stage())),
            "progress" => Value::Doubles(vec![progress.map_or(1.0, |progress| progress.fraction())]),
            _ => Value::Doubles(progress.and_then(|progress| progress.best()).into_iter().collect()),
        })
    }

    /// On a thread of the library, unless it is short.
    pub fn text(&self, name: &str, index: i64, base: Base) -> Result<String, Failure> {
        if let Some(text) = self.field(name, index)?.writable(name)?.short_text(base) {
            return Ok(text);
        }
        let (output, name, options) = (self.output()?.clone(), name.to_owned(), Options::new().threads(self.threads));
        process::join(process::spawn(move || {
            let value = output.field(&name, index)?;
            Ok(Context::run(&options, |context| value.long_text(context, base))?)
        })?)
    }

    pub fn write_text(&self, name: &str, index: i64, base: Base, buffer: Buffer<u8>) -> Result<i64, Failure> {
        if let Some(text) = self.field(name, index)?.writable(name)?.short_text(base) {
            return buffer.fill_text(&text);
        }
        let key = (name.to_owned(), index, base);
        let text = match self.measured.try_lock().ok().and_then(|mut kept| kept.take_if(|(known, _)| *known == key)) {
            Some((_, text)) => text,
            None => self.text(name, index, base)?,
        };
        let will_come_back = buffer.asks_for_size();
        let size = buffer.fill_text(&text);
        if will_come_back && let Ok(mut kept) = self.measured.try_lock() {
            *kept = Some((key, text));
        }
        size
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if self.is_inherited() {
            // The thread does not exist here, so it must not be detached; and the text may be half written.
            std::mem::forget(std::mem::take(&mut self.thread));
            if self.measured.try_lock().is_err() {
                std::mem::forget(std::mem::take(&mut self.measured));
            }
        }
    }
}
