//! The command's own process is short, so its allocator need not give memory back between stages.

/// Spares the page faults of taking that memory again: several percent of a solve.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub fn keep_freed_memory() {
    for (parameter, bytes) in
        [(libc::M_TRIM_THRESHOLD, i32::MAX), (libc::M_MMAP_THRESHOLD, 32 << 20), (libc::M_TOP_PAD, 64 << 20)]
    {
        // SAFETY: it takes no pointer, and no other thread has started. A value that is refused changes nothing.
        unsafe { libc::mallopt(parameter, bytes) };
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn keep_freed_memory() {}
