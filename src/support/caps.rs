//! The process's limits on address space and data (`ulimit -v` and `-d`), which are known on Linux only.
//!
//! Past a cap the system refuses allocations, and Rust then aborts. Estimates alone cannot prevent that, so running work
//! also watches the room that is left, and stops while there is still a reserve.

use std::fs::read_to_string;
use std::hint::black_box;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use crate::support::error::{Error, ErrorKind, Result};
use crate::support::memory::field;

/// glibc's allocator takes address space for each thread in pieces of this size.
const ARENA_BYTES: f64 = (64 << 20) as f64;
/// glibc keeps up to this much of the stacks of threads that have ended, for new ones.
const CACHED_STACK_BYTES: f64 = (40 << 20) as f64;
/// What a thread may take between two looks. Smaller needs than this are not checked beforehand.
const STEP_BYTES: f64 = 4e6;
/// The fastest that a thread fills fresh memory.
const BYTES_PER_MICROSECOND: f64 = 4e3;

/// In bytes. One of them may be infinite.
#[derive(Clone, Copy, Debug)]
pub struct Caps {
    address_space: f64,
    data: f64,
}

impl Caps {
    /// `None` if there is no cap.
    pub fn of_process() -> Option<Self> {
        let [address_space, data] = soft_limits();
        address_space.min(data).is_finite().then_some(Self { address_space, data })
    }

    /// What is left of each.
    fn left(self) -> Self {
        let status = read_to_string("/proc/self/status").unwrap_or_default();
        let used = |name| 1024.0 * field(&status, name).unwrap_or(0.0);
        Self { address_space: self.address_space - used("VmSize:"), data: self.data - used("VmData:") }
    }

    /// The bytes that the process may still map.
    pub fn room(self) -> f64 {
        let left = self.left();
        left.address_space.min(left.data).max(0.0)
    }

    /// How many threads leave most of the room to the work. At least one.
    pub fn threads(self, stack_bytes: f64) -> usize {
        let left = self.left();
        (left.address_space / (2.0 * (stack_bytes + ARENA_BYTES))).min(left.data / (4.0 * stack_bytes)).max(1.0)
            as usize
    }

    /// Fails unless so many new threads fit. If each cannot have an arena, has them share those that there is room for.
    pub fn admit_threads(self, threads: usize, stack_bytes: f64) -> Result<()> {
        let stacks = threads as f64 * stack_bytes;
        require_room(stacks - CACHED_STACK_BYTES, "starting the threads")?;
        // An arena is cut from a piece of twice its size.
        let arenas = (self.left().address_space - stacks) / ARENA_BYTES;
        if arenas < threads as f64 + 1.0 {
            limit_arenas((arenas / 2.0).max(1.0) as i32);
        }
        Ok(())
    }
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn soft_limits() -> [f64; 2] {
    [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: it writes only to `limit`, and leaves that as it is if it fails.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        if limit.rlim_cur == libc::RLIM_INFINITY { f64::INFINITY } else { limit.rlim_cur as f64 }
    })
}

#[cfg(not(target_os = "linux"))]
fn soft_limits() -> [f64; 2] {
    [f64::INFINITY; 2]
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
fn limit_arenas(most: i32) {
    // SAFETY: it takes no pointer, and only bounds how many arenas are made from now on.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, most) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn limit_arenas(_most: i32) {}

/// Makes this thread take its arena. Fails if it got none: glibc then maps a page for each allocation, however small,
/// which no estimate or reserve allows for.
pub fn require_arena() -> Result<()> {
    let cells: [Box<u8>; 4] = black_box(Default::default());
    let has_own_pages = cells.iter().all(|cell| (&raw const **cell).addr() % 4096 == 16);
    if has_own_pages { Err(refusal("a thread has no room for its heap".into())) } else { Ok(()) }
}

fn refusal(cause: String) -> Error {
    Error::new(ErrorKind::Limit, cause + " under the process's memory limit (ulimit -v or -d)")
}

/// Fails unless the caps leave room for `bytes` more. It serves work that has no context to watch it.
pub fn require_room(bytes: f64, task: &str) -> Result<()> {
    match (bytes >= STEP_BYTES).then(Caps::of_process).flatten().map(Caps::room) {
        Some(room) if room < bytes + STEP_BYTES => {
            let (needed, room) = (((bytes + STEP_BYTES) / 1e6).ceil(), (room / 1e6).floor());
            Err(refusal(format!("{task} needs about {needed} MB, and {room} MB are left")))
        }
        _ => Ok(()),
    }
}

/// Looks at the room now and then: the less there is, the more often.
#[derive(Debug)]
pub struct Watch {
    caps: Caps,
    threads: f64,
    reserve: f64,
    began: Instant,
    /// In microseconds since then.
    next_look: AtomicU64,
}

impl Watch {
    /// Requires that the `threads` have started and have their arenas, so that those are counted.
    pub fn new(caps: Caps, threads: usize) -> Self {
        let threads = threads as f64;
        let reserve = (ARENA_BYTES + 4.0 * threads * STEP_BYTES).min(caps.room() / 2.0);
        Self { caps, threads, reserve, began: Instant::now(), next_look: AtomicU64::new(0) }
    }

    /// The bytes that the work may plan for, given the `room` beside the stacks before the threads took their arenas.
    /// Stacks and arenas that earlier calls have left look used, so a small plan is never refused.
    pub fn usable(&self, room: f64) -> f64 {
        (room.max(self.caps.room()) - self.reserve).max(4.0 * STEP_BYTES)
    }

    /// Fails for as long as less than the reserve is left.
    pub fn check(&self) -> Result<()> {
        let now = self.began.elapsed().as_micros() as u64;
        if now < self.next_look.load(Ordering::Relaxed) {
            return Ok(());
        }
        let spare = self.caps.room() - self.reserve;
        if spare < 0.0 {
            return Err(refusal("the work needs more memory than is left".into()));
        }
        // The host allocates too, so even plenty of room is not trusted for long.
        let share = (spare / self.threads - ARENA_BYTES).clamp(STEP_BYTES, 10.0 * STEP_BYTES);
        self.next_look.store(now + (share / BYTES_PER_MICROSECOND) as u64, Ordering::Relaxed);
        Ok(())
    }
}
