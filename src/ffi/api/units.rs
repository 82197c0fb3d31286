//! The functions that hand out work units, run them, and take their answers back.

use std::ffi::c_char;
use std::sync::Arc;

use super::guard;
use super::jobs::{settings_of, start, timeout};
use crate::ffi::pointers::{Buffer, bytes, text};
use crate::ffi::registry;
use crate::ffi::units::{Lease, answering};

/// Waits at most `seconds` for a piece of a job's work, and returns it as a unit for the caller to free. Returns 0 if none
/// has come by then, or the job has ended. This counts as waiting for the job.
///
/// A job hands out units if it was started with the option `units`, and then only ends if they are finished. Bring the
/// unit's field `bytes` to `rankdrop_start_unit`, in any process with the same version of rankdrop, and the answer to
/// `rankdrop_finish_unit`. Units may be run in any order, and many at once. The job's result is the same as without them.
/// The text `work` is a word for logs, such as "paths".
///
/// A unit that is freed unfinished counts as lost, and is handed out again. At its eighth loss the job fails with
/// `RANKDROP_INTERNAL`. Fails with `RANKDROP_MISUSE` if `seconds` is negative or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_take_unit(job: i64, seconds: f64) -> i64 {
    guard(|| {
        let unit = registry::job(job)?.take_unit(timeout(seconds)?)?;
        Ok(unit.map_or(0, |unit| registry::insert_result(Arc::new(Lease::new(unit)))))
    })
}

/// Starts a worker's job on the `count` bytes of a unit, and returns it for the caller to free. Its field `bytes` is the answer.
///
/// Of the `options`, which may be 0, only `threads`, `memory_limit`, `time_limit` and `expiry` count. The job also ends at
/// the time limit of the job that made the unit. It fails with `RANKDROP_BAD_INPUT` if the unit is damaged, or from another
/// version. Work that is past its memory limit gives an answer which leaves it to the job that made the unit.
///
/// # Safety
/// `unit` has `count` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_start_unit(unit: *const c_char, count: i64, options: i64) -> i64 {
    // SAFETY: the caller's promise.
    guard(|| start(answering(unsafe { bytes(unit.cast(), count, "unit") }?.to_vec()), settings_of(options)?))
}

/// Hands the `count` bytes of an answer back to the unit's job, and returns 0. The caller still frees the unit.
///
/// A second answer, or one that the job no longer needs, is checked and ignored. Fails with `RANKDROP_BAD_INPUT` if the
/// answer is damaged, or belongs to another unit or version. The unit then stays unfinished.
///
/// # Safety
/// `answer` has `count` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_finish_unit(unit: i64, answer: *const c_char, count: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let answer = unsafe { bytes(answer.cast(), count, "answer") }?;
        Ok(registry::result::<Lease>(unit, "a unit")?.unit()?.finish(answer).map(|()| 0)?)
    })
}

/// Writes a field of bytes, which may be of any value and end with no NUL, and returns how many there are.
/// Failures are as for `rankdrop_get_integers`.
///
/// # Safety
/// `field` is NUL-terminated, and `buffer` has room for `capacity` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_get_bytes(
    job: i64,
    field: *const c_char,
    index: i64,
    buffer: *mut c_char,
    capacity: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (field, buffer) = unsafe { (text(field, "field")?, Buffer::new(buffer.cast(), capacity)?) };
        buffer.fill(registry::job(job)?.field(field, index)?.bytes(field)?)
    })
}
