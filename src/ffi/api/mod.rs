//! Every exported constant and function. Their comments become `include/rankdrop.h`, in the order of the modules.

mod input;
mod jobs;
mod output;
mod units;

use std::ffi::{CStr, c_char};

use super::failure::Failure;
use super::pointers::Buffer;
use super::registry::{self, Object};
use super::{codes, process};
use crate::ErrorKind;

/// The version of the ABI that this header describes, and the number in the shared library's name.
pub const RANKDROP_ABI_VERSION: i64 = 1;

/// Status: the call succeeded.
pub const RANKDROP_OK: i64 = 0;
/// Status: a problem, an option or a file is not valid. The message names the place and the cause.
pub const RANKDROP_BAD_INPUT: i64 = 1;
/// Status: past a size limit or the memory limit, a thread cannot start, or a number does not fit `int64_t`.
pub const RANKDROP_LIMIT: i64 = 2;
/// Status: the option `time_limit` has passed.
pub const RANKDROP_TIME_LIMIT: i64 = 3;
/// Status: the job was cancelled, or has expired.
pub const RANKDROP_CANCELLED: i64 = 4;
/// Status: the prime field is too small for this problem.
pub const RANKDROP_FIELD_TOO_SMALL: i64 = 5;
/// Status: a result does not solve the problem that it was checked against.
pub const RANKDROP_WRONG_RESULT: i64 = 6;
/// Status: the calling code is at fault: a bad handle, pointer, length, index, or name of a task, part or field.
pub const RANKDROP_MISUSE: i64 = 7;
/// Status: a fault of rankdrop or of the system.
pub const RANKDROP_INTERNAL: i64 = 8;

/// The body of an exported function: turns errors and panics into codes.
fn guard(work: impl FnOnce() -> Result<i64, Failure>) -> i64 {
    #[cfg(unix)]
    super::fork::watch();
    process::contain(work).unwrap_or_else(|Failure { kind, message }| {
        let status = match kind {
            None => RANKDROP_MISUSE,
            Some(ErrorKind::TimeLimit) => RANKDROP_TIME_LIMIT,
            Some(ErrorKind::FieldTooSmall) => RANKDROP_FIELD_TOO_SMALL,
            Some(ErrorKind::Cancelled) => RANKDROP_CANCELLED,
            Some(ErrorKind::WrongResult) => RANKDROP_WRONG_RESULT,
            Some(kind) if kind.is_limit() => RANKDROP_LIMIT,
            Some(kind) if kind.is_bad_input() => RANKDROP_BAD_INPUT,
            Some(_) => RANKDROP_INTERNAL,
        };
        codes::record(status, message)
    })
}

/// Returns the library's `RANKDROP_ABI_VERSION`. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_abi_version() -> i64 {
    RANKDROP_ABI_VERSION
}

/// Returns the release, such as "0.1.0". The library owns the text, which lasts for ever. Never fails.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_version() -> *const c_char {
    const VERSION: &CStr = match CStr::from_bytes_with_nul(concat!(env!("CARGO_PKG_VERSION"), "\0").as_bytes()) {
        Ok(version) => version,
        Err(_) => unreachable!(),
    };
    VERSION.as_ptr()
}

/// Returns the status of a failure code, or `RANKDROP_OK` if `code` is not negative. Never fails.
///
/// Later releases may add statuses.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_status(code: i64) -> i64 {
    match codes::status(code) {
        _ if code >= 0 => RANKDROP_OK,
        RANKDROP_OK => RANKDROP_MISUSE,
        status => status,
    }
}

/// Writes the message of a failure code, and returns its size. It is empty if `code` is not negative.
///
/// A message takes at most 1024 bytes with its NUL. Those of the process's last 1024 failures are kept; an older code
/// gives a text that says so. Fails only on a bad buffer.
///
/// # Safety
/// `buffer` has room for `capacity` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_message(code: i64, buffer: *mut c_char, capacity: i64) -> i64 {
    // SAFETY: the caller's promise.
    guard(|| unsafe { Buffer::new(buffer.cast(), capacity) }?.fill_text(&codes::message(code)))
}

/// Releases a handle of any kind, and returns 0. Freeing 0 does nothing.
///
/// A running job is cancelled, and the call waits for its threads to end, but for at most a second: after that they
/// end by themselves. Fails with `RANKDROP_MISUSE` if the handle does not exist or was freed before.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_free(handle: i64) -> i64 {
    guard(|| {
        if handle != 0
            && let Object::Job(job) = registry::remove(handle)?
        {
            job.stop();
        }
        Ok(0)
    })
}

#[cfg(test)]
mod tests {
    use super::codes::{MESSAGE_BYTES, message};
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_with_its_message_cut_to_fit() {
        let code = guard(|| panic!("broken {}", "é".repeat(2000)));
        assert_eq!(rankdrop_status(code), RANKDROP_INTERNAL);
        assert!(message(code).contains("broken é"));
        assert!((MESSAGE_BYTES - 2..MESSAGE_BYTES).contains(&message(code).len()));
    }

    #[test]
    fn a_refused_allocation_becomes_a_limit() {
        let code = guard(|| Ok(std::hint::black_box(crate::support::memory::filled(0u8, 1 << 62)).len() as i64));
        assert_eq!(rankdrop_status(code), RANKDROP_LIMIT);
    }
}
