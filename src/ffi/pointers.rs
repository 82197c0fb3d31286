//! Checks on the caller's pointers and lengths, and the only reads and writes through them.

use std::ffi::{CStr, c_char};
use std::path::Path;

use super::failure::Failure;
use crate::support::caps::require_room;
use crate::support::limits;
use crate::{Error, ErrorKind};

fn length<T>(pointer: *const T, length: i64, what: &str) -> Result<usize, Failure> {
    match usize::try_from(length) {
        Err(_) => Err(Failure::misuse(format!("the length of `{what}` is {length}"))),
        Ok(1..) if pointer.is_null() => Err(null(what)),
        Ok(1..) if !pointer.is_aligned() => Err(Failure::misuse(format!("`{what}` is not aligned"))),
        Ok(length) => Ok(length),
    }
}

fn null(what: &str) -> Failure {
    Failure::misuse(format!("`{what}` is a null pointer"))
}

/// # Safety
/// `pointer` is null, or NUL-terminated and unchanged during `'a`.
pub unsafe fn text<'a>(pointer: *const c_char, what: &str) -> Result<&'a str, Failure> {
    if pointer.is_null() {
        return Err(null(what));
    }
    // SAFETY: not null, and the caller promises the rest.
    let text = unsafe { CStr::from_ptr(pointer) };
    require_room(2.0 * text.count_bytes() as f64, "copying the input")?;
    text.to_str().map_err(|error| {
        Error::new(ErrorKind::Syntax, format!("byte {} is not UTF-8", error.valid_up_to() + 1)).at(what).into()
    })
}

/// On Unix any bytes will do, and elsewhere it is UTF-8.
///
/// # Safety
/// As for [`text`].
pub unsafe fn path<'a>(pointer: *const c_char) -> Result<&'a Path, Failure> {
    #[cfg(unix)]
    if !pointer.is_null() {
        use std::os::unix::ffi::OsStrExt;
        // SAFETY: not null, and the caller promises the rest.
        return Ok(Path::new(std::ffi::OsStr::from_bytes(unsafe { CStr::from_ptr(pointer) }.to_bytes())));
    }
    // SAFETY: the caller's promise.
    unsafe { text(pointer, "path") }.map(Path::new)
}

/// # Safety
/// `pointer` is null, or has `count` cells that are unchanged during `'a`.
pub unsafe fn array<'a, T>(pointer: *const T, count: i64, what: &str) -> Result<&'a [T], Failure> {
    // SAFETY: the caller's promise.
    unsafe { cells(pointer, count, what, limits::EXPANSION_BYTES) }
}

/// For a unit or its answer.
///
/// # Safety
/// As for [`array`].
pub unsafe fn bytes<'a>(pointer: *const u8, count: i64, what: &str) -> Result<&'a [u8], Failure> {
    // SAFETY: the caller's promise.
    unsafe { cells(pointer, count, what, limits::UNIT_BYTES) }
}

/// # Safety
/// As for [`array`].
unsafe fn cells<'a, T>(pointer: *const T, count: i64, what: &str, limit: limits::Limit) -> Result<&'a [T], Failure> {
    let count = length(pointer, count, what)?;
    // A copy of a larger array could exhaust memory, which aborts.
    let bytes = size_of::<T>() as f64 * count as f64;
    limit.admit(bytes).map_err(|error| error.at(what))?;
    require_room(2.0 * bytes, "copying the input")?;
    // SAFETY: aligned, not null and far below `isize::MAX` bytes, and the caller promises the rest.
    Ok(if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(pointer, count) } })
}

/// The caller's room for output, perhaps not initialised. A capacity of 0 asks for the size.
pub struct Buffer<T> {
    start: *mut T,
    capacity: usize,
}

impl<T: Copy> Buffer<T> {
    /// # Safety
    /// `start` is null, or has room for `capacity` cells for as long as the buffer lives.
    pub unsafe fn new(start: *mut T, capacity: i64) -> Result<Self, Failure> {
        Ok(Self { start, capacity: length(start, capacity, "buffer")? })
    }

    pub fn asks_for_size(&self) -> bool {
        self.capacity == 0
    }

    /// Returns the number of cells needed.
    pub fn fill(self, cells: &[T]) -> Result<i64, Failure> {
        self.concatenate(&[cells])
    }

    fn concatenate(self, parts: &[&[T]]) -> Result<i64, Failure> {
        let needed: usize = parts.iter().map(|part| part.len()).sum();
        if self.asks_for_size() {
            return Ok(needed as i64);
        }
        if needed > self.capacity {
            return Err(Failure::misuse(format!("the buffer has {} cells, and {needed} are needed", self.capacity)));
        }
        let mut written = 0;
        for part in parts {
            // SAFETY: the parts fit the room promised to `new`, and are the library's own memory, so do not overlap it.
            unsafe { self.start.add(written).copy_from_nonoverlapping(part.as_ptr(), part.len()) };
            written += part.len();
        }
        Ok(needed as i64)
    }
}

impl Buffer<u8> {
    /// Returns the number of bytes needed, with the NUL.
    pub fn fill_text(self, text: &str) -> Result<i64, Failure> {
        self.concatenate(&[text.as_bytes(), &[0]])
    }
}
