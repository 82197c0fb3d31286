//! Holds the registry's lock during each fork, so that the child finds it whole and unlocked.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::{MutexGuard, Once};

use super::process;
use super::registry::{self, Registry};

thread_local! {
    /// `ManuallyDrop` spares the host's thread a destructor.
    static HELD: Cell<Option<ManuallyDrop<MutexGuard<'static, Registry>>>> = const { Cell::new(None) };
}

extern "C" fn before() {
    HELD.set(Some(ManuallyDrop::new(registry::lock())));
}

extern "C" fn in_parent() {
    drop(HELD.take().map(ManuallyDrop::into_inner));
}

extern "C" fn in_child() {
    process::begin_generation();
    in_parent();
}

/// Installs the handlers, the first time that it is called.
pub fn watch() {
    static INSTALLED: Once = Once::new();
    // SAFETY: the handlers take no argument and do not unwind.
    INSTALLED.call_once(|| _ = unsafe { libc::pthread_atfork(Some(before), Some(in_parent), Some(in_child)) });
}
