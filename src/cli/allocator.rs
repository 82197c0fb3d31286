//! The command owns its process, so it may tune the system's allocator, and end in good order when that refuses.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

use crate::status::PAST_LIMIT;

/// The system's allocator, with the exit status of a limit in place of an abort.
struct Exiting;

#[global_allocator]
static ALLOCATOR: Exiting = Exiting;

#[inline]
fn granted(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() { exit() } else { pointer }
}

#[cold]
fn exit() -> ! {
    // This allocates nothing. The lock is kept, so that of many threads only one writes.
    let mut errors = std::io::stderr().lock();
    let _ = errors.write_all(b"rankdrop: past the memory limit: the system refused an allocation\n");
    std::process::exit(PAST_LIMIT.into())
}

// SAFETY: each method hands its arguments, and with them its caller's promises, to the system's allocator.
unsafe impl GlobalAlloc for Exiting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        granted(unsafe { System.realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// Keeps freed memory, which spares the page faults of taking it again: several percent of a solve. Under a cap on
/// address space or data, it takes no more than it needs instead.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn tune() {
    /// An arena takes 64 MiB at a time. There is one for so many bytes of the cap.
    const CAP_PER_ARENA: libc::rlim_t = 256 << 20;
    let cap = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the pointer is to a local value, which a failure leaves as it is.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        limit.rlim_cur
    };
    let settings: &[_] = match cap(libc::RLIMIT_AS).min(cap(libc::RLIMIT_DATA)) {
        plenty if plenty / CAP_PER_ARENA >= 64 => {
            &[(libc::M_TRIM_THRESHOLD, i32::MAX), (libc::M_MMAP_THRESHOLD, 32 << 20), (libc::M_TOP_PAD, 64 << 20)]
        }
        bytes => &[(libc::M_ARENA_MAX, (bytes / CAP_PER_ARENA).max(1) as i32)],
    };
    for &(parameter, value) in settings {
        // SAFETY: it takes no pointer, and no other thread has started. A value that is refused changes nothing.
        unsafe { libc::mallopt(parameter, value) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn tune() {}
