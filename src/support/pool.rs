//! The threads of one call. They have all ended when the pool is dropped.
//!
//! Starting and waking threads costs more than they save on a small problem. So work begins on one, and the others start
//! only if it lasts.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::support::error::{Error, ErrorKind, Result};

/// Work stealing nests tasks on one stack, so workers get more than the default.
pub const WORKER_STACK_BYTES: usize = 16 << 20;
/// For how long the first thread works alone.
const ALONE: Duration = Duration::from_millis(2);

pub struct Pool {
    /// It is dropped first, which tells the workers to end.
    pool: ThreadPool,
    workers: Workers,
}

#[derive(Default)]
struct Workers {
    waiting: Vec<ThreadBuilder>,
    running: Vec<JoinHandle<()>>,
}

/// How many threads the process may run at once. The system is asked at most once a second, since it reads several files.
pub fn cores() -> usize {
    /// The second, and the count in the lowest bits.
    static LATEST: AtomicU64 = AtomicU64::new(0);
    let (now, latest) =
        (SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs(), LATEST.load(Ordering::Relaxed));
    if latest != 0 && latest >> 16 == now {
        return (latest as u16).into();
    }
    let count = std::thread::available_parallelism().map_or(1, usize::from).min(u16::MAX.into());
    LATEST.store(now << 16 | count as u64, Ordering::Relaxed);
    count
}

fn refusal(error: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Limit, format!("cannot start the threads: {error}"))
}

impl Pool {
    pub fn new(threads: usize) -> Result<Self> {
        let mut workers = Workers::default();
        let defer = |worker| {
            workers.waiting.push(worker);
            Ok(())
        };
        let pool = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(defer).build().map_err(refusal)?;
        Ok(Self { pool, workers })
    }

    /// Starts them all.
    pub fn on_every_thread(&mut self, work: impl Fn() -> Result<()> + Sync) -> Result<()> {
        self.workers.start(usize::MAX)?;
        self.pool.broadcast(|_| work()).into_iter().collect()
    }

    /// A panic becomes an error. If the work lasts, `meanwhile` runs on the caller's thread.
    pub fn run<T: Send>(mut self, work: impl FnOnce() -> Result<T> + Send, meanwhile: impl FnOnce()) -> Result<T> {
        let (mut outcome, (running, finished)) = (None, channel::<()>());
        self.workers.start(1)?;
        self.pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                outcome = Some(catch_unwind(AssertUnwindSafe(work)));
                drop(running);
            });
            if finished.recv_timeout(ALONE) == Err(RecvTimeoutError::Timeout) {
                // The threads that run take the share of any that the system refuses.
                let _ = self.workers.start(usize::MAX);
                meanwhile();
            }
        });
        outcome.expect("a scope waits for its work").unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
    }
}

impl Workers {
    /// So many more, at most.
    fn start(&mut self, count: usize) -> Result<()> {
        for worker in self.waiting.drain(..count.min(self.waiting.len())) {
            let builder = std::thread::Builder::new().name("rankdrop".into()).stack_size(WORKER_STACK_BYTES);
            self.running.push(builder.spawn(|| worker.run()).map_err(refusal)?);
        }
        Ok(())
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        // A worker's panic has already reached `catch_unwind`.
        self.running.drain(..).for_each(|worker| drop(worker.join()));
    }
}
