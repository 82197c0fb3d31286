//! Every exported constant and function. Their comments become `include/rankdrop.h`.

use std::ffi::{CStr, c_char};
use std::sync::Arc;
use std::time::Duration;

use super::draft::Draft;
use super::failure::{Failure, named};
use super::job::{Job, Work};
use super::numbers::{self, Base};
use super::pointers::{Buffer, array, text};
use super::registry::{self, Object};
use super::settings::Settings;
use super::{codes, process, tasks};
use crate::support::caps::require_room;
use crate::{Coefficient, ErrorKind, Polynomial, Solution};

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

/// Returns a new problem over Q with no polynomial yet, for the caller to free.
///
/// `variables` are names between commas, such as "x,y,z[1,2]". Names, shapes and polynomials are checked by the job
/// that uses the problem, so most bad input is reported by `rankdrop_wait` or `rankdrop_run`.
///
/// # Safety
/// `variables` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_problem_new(variables: *const c_char) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let variables = unsafe { text(variables, "variables") }?;
        Ok(registry::insert(Object::Problem(Arc::new(Draft::new(variables)?))))
    })
}

/// Reads the contents of a file, and returns a new handle for the caller to free.
///
/// `kind` is "problem", or "solution" for the JSON of a solve, which gives a result. A problem read this way takes
/// `rankdrop_set` but no further polynomial. Fails with `RANKDROP_BAD_INPUT` if `json` is not such a file.
///
/// # Safety
/// `kind` and `json` are NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_from_json(kind: *const c_char, json: *const c_char) -> i64 {
    type Read = fn(&str) -> crate::Result<Object>;
    let kinds: [(&str, Read); 2] = [
        ("problem", |json| Ok(Object::Problem(Arc::new(Draft::from_json(json)?)))),
        ("solution", |json| Ok(Object::Job(Arc::new(Job::succeeded(Arc::new(Solution::from_json(json)?)))))),
    ];
    guard(|| {
        // SAFETY: the caller's promise.
        let (kind, json) = unsafe { (text(kind, "kind")?, text(json, "json")?) };
        Ok(registry::insert(named(&kinds, "kind", kind).map_err(Failure::misuse)?(json)?))
    })
}

/// Adds a polynomial written as text, such as "(x - 1/2)^2 + y", to a problem. Returns 0.
///
/// `part` is "matrix", "equations" or "objective". For the matrix, the polynomial goes at the end of `row`, which
/// counts from 0 and is an existing row or the next new one. For the other parts `row` is 0. Fails with
/// `RANKDROP_MISUSE` on another part or row, and on a second objective.
///
/// # Safety
/// `part` and `polynomial` are NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_add_text(
    problem: i64,
    part: *const c_char,
    row: i64,
    polynomial: *const c_char,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (part, polynomial) = unsafe { (text(part, "part")?, text(polynomial, "polynomial")?) };
        add(problem, part, row, Ok(polynomial.into()))
    })
}

/// Adds a polynomial given by its terms, placed as by `rankdrop_add_text`. Returns 0.
///
/// `exponents` holds one exponent per variable for each coefficient in turn, so `exponent_count` is `term_count` times
/// the number of variables. Repeated monomials add up, and no term at all is the zero polynomial. Fails with
/// `RANKDROP_BAD_INPUT` on a negative exponent.
///
/// # Safety
/// `part` is NUL-terminated, and each array has as many cells as its count.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_add_terms(
    problem: i64,
    part: *const c_char,
    row: i64,
    coefficients: *const i64,
    term_count: i64,
    exponents: *const i64,
    exponent_count: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (part, coefficients, exponents) = unsafe {
            (
                text(part, "part")?,
                array(coefficients, term_count, "coefficients")?,
                array(exponents, exponent_count, "exponents")?,
            )
        };
        require_room((coefficients.len() * size_of::<Coefficient>()) as f64, "copying the input")?;
        let coefficients = coefficients.iter().map(|&c| Coefficient { numerator: c.into(), denominator: 1.into() });
        add(problem, part, row, numbers::exponents(exponents).map(|e| Polynomial::from_terms(coefficients, e)))
    })
}

/// Like `rankdrop_add_terms`, for coefficients that are integers or fractions of any size. Returns 0.
///
/// `coefficients` lists them between commas, such as "12,-7/3", and is empty for no term. `base` is 10 or 16, and
/// digits have no prefix. White space and backslash-newline pairs are ignored around a number, and the latter inside
/// one too. Fails with `RANKDROP_BAD_INPUT` on anything else.
///
/// # Safety
/// `part` and `coefficients` are NUL-terminated, and `exponents` has `exponent_count` cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_add_big_terms(
    problem: i64,
    part: *const c_char,
    row: i64,
    coefficients: *const c_char,
    base: i64,
    exponents: *const i64,
    exponent_count: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (part, coefficients, exponents) = unsafe {
            (text(part, "part")?, text(coefficients, "coefficients")?, array(exponents, exponent_count, "exponents")?)
        };
        let polynomial = numbers::coefficients(coefficients, Base::new(base)?)
            .and_then(|coefficients| Ok(Polynomial::from_terms(coefficients, numbers::exponents(exponents)?)));
        add(problem, part, row, polynomial)
    })
}

fn add(problem: i64, part: &str, row: i64, polynomial: crate::Result<Polynomial>) -> Result<i64, Failure> {
    registry::edit(problem, |object| match object {
        Object::Problem(draft) => Arc::make_mut(draft).add(part, row, polynomial),
        other => Err(other.is_not(problem, "a problem")),
    })
}

/// Returns a new set of options with their defaults, for the caller to free.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_new() -> i64 {
    guard(|| Ok(registry::insert(Object::Options(Settings::default()))))
}

/// Sets an option, or a property of a problem, by name. Returns 0. Numbers are decimal, and lists have commas.
///
/// Problems: `characteristic` (0 or a prime below 2^63) and `weights` (one positive integer per variable).
///
/// Options: `method`, `start`, `form` ("rational" or "polynomial"), `linear_form` (one integer per variable), `seed`,
/// `precision` (bits), `threads` (0 for all), `time_limit` (seconds), `memory_limit` (megabytes) and `expiry` (seconds:
/// a job cancels itself once nobody has waited for it or read its progress for this long). "inf" seconds mean never.
/// With `partial` ("true" or "1"; "false" or "0"), a "real" or "complex" job that is cancelled or out of time succeeds
/// with the points certified so far, and its field `stopped` says so.
///
/// Fails with `RANKDROP_BAD_INPUT` on a bad value or an unknown name, and then lists the known names or choices.
///
/// # Safety
/// `name` and `value` are NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_set(handle: i64, name: *const c_char, value: *const c_char) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (name, value) = unsafe { (text(name, "name")?, text(value, "value")?) };
        registry::edit(handle, |object| match object {
            Object::Problem(draft) => Ok(Arc::make_mut(draft).set(name, value)?),
            Object::Options(settings) => Ok(settings.set(name, value)?),
            other => Err(other.is_not(handle, "a problem or a set of options")),
        })
    })
}

/// Starts a task on threads of its own, and returns at once with a job for the caller to free.
///
/// - "solve" takes `problem`, and finds its isolated points.
/// - "convert" takes `result`, and gives the same points in the form that the option `form` names.
/// - "verify" takes both, substitutes the result into the problem, and gives the same result if it holds.
/// - "real" takes `problem`, over Q, and finds its real isolated points in disjoint boxes.
/// - "complex" takes `problem`, over Q, and finds all its isolated points approximately.
/// - "bounds" takes `problem`, and gives root bounds and estimated costs without solving it.
///
/// Pass 0 for a handle that the task does not take, and 0 as `options` for the defaults. The job keeps its own copy of
/// each, so they may be changed or freed straight away. Fails with `RANKDROP_MISUSE` on an unknown task, and then
/// lists the known ones. Failures of the task itself come from `rankdrop_wait`.
///
/// # Safety
/// `task` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_start(task: *const c_char, problem: i64, result: i64, options: i64) -> i64 {
    // SAFETY: the caller's promise.
    guard(|| start(unsafe { text(task, "task") }?, problem, result, options, Job::start))
}

/// Runs a task as `rankdrop_start` does, and blocks until it ends. Returns a result for the caller to free.
///
/// After a failure there is nothing to free. The option `expiry` has no effect.
///
/// # Safety
/// `task` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_run(task: *const c_char, problem: i64, result: i64, options: i64) -> i64 {
    guard(|| {
        let without_expiry = |work, settings| Job::start(work, Settings { expiry: None, ..settings });
        // SAFETY: the caller's promise.
        let handle = start(unsafe { text(task, "task") }?, problem, result, options, without_expiry)?;
        registry::job(handle)?.wait(None).map(|_| handle).inspect_err(|_| drop(registry::remove(handle)))
    })
}

fn start(
    task: &str,
    problem: i64,
    result: i64,
    options: i64,
    launch: impl FnOnce(Work, Settings) -> Result<Job, Failure>,
) -> Result<i64, Failure> {
    let settings = if options == 0 { Settings::default() } else { registry::settings(options)? };
    let job = launch(tasks::prepare(task, problem, result)?, settings)?;
    Ok(registry::insert(Object::Job(Arc::new(job))))
}

/// Waits for a job for at most `seconds`, which may be 0 or infinite.
///
/// Returns 0 if it is still running, 1 if it has succeeded, and a failure code if it has failed. Once it has ended,
/// its threads and working memory are gone, and every further call gives the same outcome. The caller frees the job
/// whatever the outcome. Fails with `RANKDROP_MISUSE` if `seconds` is negative or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_wait(job: i64, seconds: f64) -> i64 {
    guard(|| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Failure::misuse(format!("cannot wait for {seconds} seconds")));
        }
        Ok(registry::job(job)?.wait(Duration::try_from_secs_f64(seconds).ok())?.into())
    })
}

/// Asks a job to end soon with `RANKDROP_CANCELLED`, and returns 0 without waiting. A job that has ended keeps its
/// outcome, and one with the option `partial` may succeed. The caller still frees the job. Fails only on a bad handle.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_cancel(job: i64) -> i64 {
    guard(|| registry::job(job).map(|job| job.cancel()).map(|_| 0))
}

/// Cancels every running job of the process, those inside `rankdrop_run` too, and returns how many there were.
/// It frees nothing and does not wait.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_cancel_all() -> i64 {
    guard(|| Ok(registry::jobs().iter().map(|job| i64::from(job.cancel())).sum()))
}

/// Writes a field of integers, and returns how many there are. A single number is a list of one.
///
/// `index` counts from 0, and is 0 for a field that takes none. Polynomials start at the constant term. There is one
/// point per root T of the eliminant w. Its coordinate i is numerator(T) / (scale * w'(T)) in rational form, and
/// numerator(T) / scale in polynomial form. The fields of a solution are:
///
/// - integers: `points`, `characteristic`, `variable_count`, `linear_form`, `eliminant`, `multiplicities`, `bound`,
///   `seed`, `paths_followed`, `paths_diverged` and `paths_not_isolated`;
/// - integers, indexed by variable: `numerator` (empty for zero) and `scale`;
/// - integers, indexed like `multiplicities`: `factor`, the eliminant's factor whose points have that multiplicity;
/// - text: `variable` (indexed), `form`, `completeness`, `start`, `method`, and `json` for the whole result.
///
/// A solution and the results of "real" and "complex" also have:
///
/// - the integer `finite`: 1 if the isolated points are all the solutions, 0 if there are also curves or larger
///   components, and empty if that is not known;
/// - the integer `certified`: how many distinct isolated points were found, real or not;
/// - the text `stopped`: "time_limit" or "cancelled" for a partial result, and otherwise empty.
///
/// Those of "real" and "complex" are `points`, `multiplicities` (one per point), and `completeness`, `bound`, `start`,
/// `method`, `seed` and the `paths_` counts as above. Indexed by point, `box` has fractions, read as text: the low and
/// the high end for each variable, or for its real and then its imaginary part. Each side is at most 2^-`precision`
/// wide, for the option of that name (default 64). "real" also has `objective` (indexed; two ends, or empty) and `json`.
/// "complex" also has the integers `is_real`, and `coordinates` (indexed; doubles, real and imaginary parts in turn).
///
/// Those of "bounds", each empty if it is past a limit, are: the integers `column`, `weighted`, `dense`, `entry`, `rho`
/// and `weights`; the fractions `c`, `e` and `kappa`, read as text; the doubles `seconds` and `megabytes`; and `json`.
///
/// Any job, running or not, also has `stage` (text for a person) and `progress` (a double from 0 to 1, the part of
/// that stage which is done).
///
/// Fails with `RANKDROP_LIMIT` if a number does not fit `int64_t`: read it as text. Fails with `RANKDROP_MISUSE` on a
/// bad index, a field of another type, a job that has not succeeded, or an unknown field (listing the known ones).
///
/// # Safety
/// `field` is NUL-terminated, and `buffer` has room for `capacity` cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_get_integers(
    job: i64,
    field: *const c_char,
    index: i64,
    buffer: *mut i64,
    capacity: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (field, buffer) = unsafe { (text(field, "field")?, Buffer::new(buffer, capacity)?) };
        buffer.fill(&registry::job(job)?.field(field, index)?.integers(field)?)
    })
}

/// Writes a field of doubles, and returns how many there are. Exact numbers are never rounded to doubles.
/// Fields and failures are as for `rankdrop_get_integers`.
///
/// # Safety
/// `field` is NUL-terminated, and `buffer` has room for `capacity` cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_get_doubles(
    job: i64,
    field: *const c_char,
    index: i64,
    buffer: *mut f64,
    capacity: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (field, buffer) = unsafe { (text(field, "field")?, Buffer::new(buffer, capacity)?) };
        buffer.fill(&registry::job(job)?.field(field, index)?.doubles(field)?)
    })
}

/// Writes any field as text, and returns its size with the NUL. Fields and failures are as for `rankdrop_get_integers`.
///
/// Numbers come between commas without spaces, such as "-18,0,1", and a fraction as "-3/2". `base` is 10 or 16, and
/// applies to exact numbers only; hexadecimal digits are in lower case with no prefix. Base 16 takes linear time.
/// Base 10 and `json` take subquadratic time, during which the call blocks; the text made to learn the size is kept for
/// the next call. `stage` can change between two calls, but always fits 256 bytes.
///
/// # Safety
/// `field` is NUL-terminated, and `buffer` has room for `capacity` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_get_text(
    job: i64,
    field: *const c_char,
    index: i64,
    base: i64,
    buffer: *mut c_char,
    capacity: i64,
) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (field, buffer) = unsafe { (text(field, "field")?, Buffer::new(buffer.cast(), capacity)?) };
        registry::job(job)?.write_text(field, index, Base::new(base)?, buffer)
    })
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
