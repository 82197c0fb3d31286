//! Life inside a host's process: silent panics, threads that take no signal, and the count of forks.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Once;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::{self, JoinHandle};

use super::failure::Failure;
use crate::support::caps::Caps;
use crate::support::floating_point;
use crate::{Error, ErrorKind};

/// The name that `Context::run` gives its workers too.
const THREAD_NAME: &str = "rankdrop";
/// For the polynomial parser, which recurses.
const STACK_BYTES: usize = 8 << 20;

static FORKS: AtomicU64 = AtomicU64::new(0);

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
}

/// A number that differs between a process and its forked descendants.
pub fn generation() -> u64 {
    FORKS.load(Ordering::Relaxed)
}

/// For the child of a fork.
#[cfg(unix)]
pub fn begin_generation() {
    FORKS.fetch_add(1, Ordering::Relaxed);
}

/// Runs `work` in the default floating-point environment, silently turning a panic into a failure.
pub fn contain<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    floating_point::in_default(|| quietly(|| catch_unwind(AssertUnwindSafe(work))))
        .unwrap_or_else(|panic| Err(Error::from_panic(&*panic).into()))
}

/// Runs `work`, which must not unwind, with panic messages off.
///
/// A Rust host may share the panic hook, so panics outside the library still reach the previous one.
fn quietly<T>(work: impl FnOnce() -> T) -> T {
    static SET_UP: Once = Once::new();
    // Changing the hook while unwinding would itself panic.
    if !thread::panicking() {
        SET_UP.call_once(|| {
            let previous = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |panic| {
                if !QUIET.get() && thread::current().name() != Some(THREAD_NAME) {
                    previous(panic);
                }
            }));
        });
    }
    let was_quiet = QUIET.replace(true);
    let outcome = work();
    QUIET.set(was_quiet);
    outcome
}

/// Starts a thread that has asynchronous signals blocked from birth, as have the threads that it starts.
pub fn spawn<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<JoinHandle<T>, Failure> {
    Caps::of_process().map_or(Ok(()), |caps| caps.admit_threads(1, STACK_BYTES as f64))?;
    let builder = thread::Builder::new().name(THREAD_NAME.into()).stack_size(STACK_BYTES);
    #[cfg(unix)]
    let _blocked = unix::BlockedSignals::new();
    builder.spawn(work).map_err(|error| Error::new(ErrorKind::Limit, format!("cannot start a thread: {error}")).into())
}

pub fn join<T>(thread: JoinHandle<Result<T, Failure>>) -> Result<T, Failure> {
    thread.join().unwrap_or_else(|panic| Err(Error::from_panic(&*panic).into()))
}

#[cfg(unix)]
mod unix {
    use std::mem::zeroed;

    /// Restores the thread's signal mask when dropped.
    pub struct BlockedSignals(libc::sigset_t);

    impl BlockedSignals {
        pub fn new() -> Self {
            // SAFETY: a `sigset_t` is plain integers, and every pointer is to a local one.
            unsafe {
                let (mut blocked, mut previous) = (zeroed(), zeroed());
                libc::sigfillset(&raw mut blocked);
                // POSIX leaves a fault undefined while its signal is blocked.
                for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL] {
                    libc::sigdelset(&raw mut blocked, fault);
                }
                libc::pthread_sigmask(libc::SIG_BLOCK, &raw const blocked, &raw mut previous);
                Self(previous)
            }
        }
    }

    impl Drop for BlockedSignals {
        fn drop(&mut self) {
            // SAFETY: the mask was filled in by `new`, and the old one may be null.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &raw const self.0, std::ptr::null_mut()) };
        }
    }
}
