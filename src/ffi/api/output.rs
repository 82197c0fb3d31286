//! The functions that read a job's fields.

use std::ffi::c_char;

use super::guard;
use crate::ffi::files;
use crate::ffi::numbers::Base;
use crate::ffi::pointers::{self, Buffer, text};
use crate::ffi::registry;

/// Writes a field of integers, and returns how many there are. A single number is a list of one.
///
/// `index` counts from 0, and is 0 for a field that takes none.
///
/// Every result has the text `kind`: "solution", "real", "complex", "rational", "optimum", "samples", "orbits",
/// "real_orbits", "family", "rows", "bounds" or "plot". All but the last three have the integers `characteristic` and
/// `variable_count`, and the texts `variable` (indexed), `json` for its file, `summary` for a person, and `table`, which
/// adds the first points to that. Those with boxes have the integer `precision`. A plot has the text `svg`.
///
/// `job` may also be a problem, whose `kind` is "problem". It has `characteristic`, `variable_count`, `variable`,
/// `parameter_count`, `parameter` and `json`, in which parameters that have values are replaced by those.
///
/// Polynomials start at the constant term. There is one
/// point per root T of the eliminant w. Its coordinate i is numerator(T) / (scale * w'(T)) in rational form, and
/// numerator(T) / scale in polynomial form. The fields of a solution are:
///
/// - integers: `points`, `linear_form`, `eliminant`, `multiplicities`, `bound`, `seed`,
///   `paths_followed`, `paths_diverged` and `paths_not_isolated`;
/// - integers, indexed by variable: `numerator` (empty for zero) and `scale`;
/// - integers, indexed like `multiplicities`: `factor`, the eliminant's factor whose points have that multiplicity;
/// - text: `form`, `completeness`, `start`, `method`, and `maple`, `sage` and `julia` for source text of the whole.
///
/// A solution and the results of "real", "complex" and "rational" also have:
///
/// - the integer `finite`: 1 if the isolated points are all the solutions, 0 if there are also curves or larger
///   components, and empty if that is not known;
/// - the integer `certified`: how many distinct isolated points were found, real or not. An older file may have none;
/// - the text `stopped`: "time_limit" or "cancelled" for a partial result, and otherwise empty.
///
/// Those of "real" and "complex" are `points`, `multiplicities` (one per point), and `completeness`, `bound`, `start`,
/// `method`, `seed` and the `paths_` counts as above. Indexed by point, `box` has fractions, read as text: the low and
/// the high end for each variable, or for its real and then its imaginary part. Each side is at most 2^-`precision`
/// wide, for the option of that name (default 64). "real" also has `objective` (indexed; two ends, or empty), and the
/// doubles near the middles of those: `coordinates` and `objective_value`.
/// "complex" also has the integers `is_real`, and `coordinates` (indexed; doubles, real and imaginary parts in turn).
///
/// "rational" has the same but for `box`, and also `point` (indexed): its coordinates, as fractions over Q, read as
/// text, and as integers from 0 over a prime field. Over Q, `coordinates` has them as doubles.
///
/// With the option `kernel`, these three have the integer `kernel_length`, the entries in a vector. Otherwise, or
/// without a point, it is empty. Indexed by point:
///
/// - `kernel_dimension` is one integer. It is empty if that is not proved, which needs an incomplete result;
/// - `kernel` is a basis, vector after vector, with each entry laid out as a coordinate is in `box` or `point`. The
///   vectors have F v = 0 if F is square or tall, and v F = 0 if it is wide. With an objective f and s equations g, they
///   have v_1 grad g_1 + ... + v_s grad g_s = v_(s+1) grad f;
/// - `multipliers` are the l with grad f = l_1 grad g_1 + ... + l_s grad g_s, and empty unless there is exactly one such l;
/// - for "real" and "complex", `kernel_coordinates` and `multiplier_coordinates` have the same as doubles.
///
/// "sample", "minimize" and "maximize" have `points`, `box`, `coordinates`, `stopped`,
/// and the integers `active` (indexed by point): the inequalities that hold with equality, counted from 0, with
/// each link of a chain as one and without those that are "!=". An optimum also has:
///
/// - the text `status`: "minimum" or "maximum"; "infimum" or "supremum" if it is not attained; "unbounded",
///   "infeasible" or "undecided". The text `reason` says why;
/// - the fractions `lower` and `upper`, read as text, which enclose it. Each is empty if there is no such bound;
/// - the double `value`, between those, or the best so far, or empty;
/// - the integer `all`: 1 if it is proved that no other point attains it;
/// - the integers `polynomial`, whose only root between the bounds it is. They are empty without the option `exact`.
///
/// "orbits" has the integers `orbits`, `points`, `finite` and `types`. Indexed by type, it
/// has the integers `parts` (how often each distinct value occurs), `size` (the points in an orbit), `type_orbits` and
/// `type_finite`, and the result `solution` if the type has an orbit. "real_orbits" has `orbits` and `finite`; indexed by
/// orbit, `box`, `coordinates`, `objective`, `objective_value`, `parts` and `size`; and the result `complex`, which is
/// that of "orbits" without its solutions.
///
/// A family has `parameter_count`, `parameter` (indexed text),
/// and the integer `paths` that a row follows, which is empty if each is solved as an ordinary problem. A job on rows
/// has the integer `rows`, and the result `row` (indexed).
///
/// Those of "bounds", each empty if it is past a limit, are: the integers `column`, `weighted`, `dense`, `entry`, `rho`
/// and `weights`; the fractions `c`, `e` and `kappa`, read as text; the doubles `seconds` and `megabytes`; and `json`.
///
/// Any job, running or not, also has `stage` (text for a person) and `progress` (a double from 0 to 1, the part of that
/// stage which is done). The double `best` is the best value so far of a running "minimize" or "maximize", or empty.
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
        buffer.fill(&registry::with_fields(job)?.field(field, index)?.integers(field)?)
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
        buffer.fill(&registry::with_fields(job)?.field(field, index)?.doubles(field)?)
    })
}

/// Writes a field of numbers or text as text, and returns its size with the NUL.
/// Fields and failures are as for `rankdrop_get_integers`.
///
/// Numbers come between commas without spaces, such as "-18,0,1", and a fraction as "-3/2". `base` is 10 or 16, and
/// applies to exact numbers only; hexadecimal digits are in lower case with no prefix. Base 16 takes linear time.
/// Base 10 and `json` take subquadratic time, during which the call blocks; the text made to learn the size is kept for
/// the next call. `stage`, `progress` and `best` can change between two calls, but always fit 256 bytes.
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
        registry::with_fields(job)?.write_text(field, index, Base::new(base)?, buffer)
    })
}

/// Writes a field of text, such as "json" or "svg", to a file with a line end after it. Returns 0.
///
/// The file is replaced in one step, so a failure leaves it as it was. Fails with `RANKDROP_BAD_INPUT` if it cannot be
/// written, and otherwise as `rankdrop_get_text` does.
///
/// # Safety
/// `field` and `path` are NUL-terminated. On Unix the path need not be UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_save(handle: i64, field: *const c_char, path: *const c_char) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let (field, path) = unsafe { (text(field, "field")?, pointers::path(path)?) };
        files::save(path, &registry::with_fields(handle)?.text(field, 0, Base::new(10)?)?).map(|()| 0)
    })
}

/// Returns a new handle for a field that is itself a result, for the caller to free. It may outlive `job`.
///
/// For a `row` that has failed, it returns that row's failure. Other failures are as for `rankdrop_get_integers`.
///
/// # Safety
/// `field` is NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_get_result(job: i64, field: *const c_char, index: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let field = unsafe { text(field, "field") }?;
        Ok(registry::insert_result(registry::job(job)?.field(field, index)?.result(field)?))
    })
}
