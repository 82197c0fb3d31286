//! The functions that make problems, rows and options, and read files.

use std::ffi::c_char;
use std::sync::Arc;

use super::{guard, jobs};
use crate::ffi::draft::{Draft, Given};
use crate::ffi::failure::{Failure, named};
use crate::ffi::files;
use crate::ffi::numbers::{self, Base};
use crate::ffi::pointers::{self, array, text};
use crate::ffi::registry::{self, Object};
use crate::ffi::rows::Table;
use crate::ffi::settings::Settings;
use crate::support::caps::require_room;
use crate::{Coefficient, Family, Polynomial, ProblemBuilder, Solution};

/// Returns a new problem over Q with no polynomial yet, for the caller to free.
///
/// `variables` are names between commas, such as "x,y,z[1,2]". With "" they are the names in the problem's text that
/// are not parameters, in natural order (x2 before x10), and no terms may be added. Names, shapes and polynomials are
/// checked by the job that uses the problem, so most bad input is reported by `rankdrop_wait` or `rankdrop_run`.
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
/// `kind` is "any", which does as `rankdrop_load` does, or it insists on "problem", "solution" or "family". Of a
/// "solution" only the structure is checked. Fails with `RANKDROP_BAD_INPUT` if `json` is not such a file.
///
/// # Safety
/// `kind` and `json` are NUL-terminated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_from_json(kind: *const c_char, json: *const c_char) -> i64 {
    type Read = fn(&str) -> Result<i64, Failure>;
    let kinds: [(&str, Read); 4] = [
        ("problem", |json| {
            Ok(registry::insert(Object::Problem(Arc::new(Draft::from_file(ProblemBuilder::from_file_contents(json)?)))))
        }),
        ("solution", |json| Ok(registry::insert_result(Arc::new(Solution::from_json(json)?)))),
        ("family", |json| {
            let json = json.to_owned();
            jobs::run(Box::new(|options| Ok(Arc::new(Family::from_json(json, options)?))), Settings::default())
        }),
        ("any", |json| files::object_of(json.into()).map(registry::insert)),
    ];
    guard(|| {
        // SAFETY: the caller's promise.
        let (kind, json) = unsafe { (text(kind, "kind")?, text(json, "json")?) };
        named(&kinds, "kind", kind).map_err(Failure::misuse)?(json)
    })
}

/// Reads a problem file or any result file, and returns a new handle for the caller to free.
///
/// The handle's field `kind` says which it was. A problem may be in msolve's input format, and takes `rankdrop_set` but
/// no further polynomial. A result has all the fields of its task. It is checked as far as it can be without its
/// problem, and a family's points are certified again. The file may be UTF-8 or UTF-16. Fails with
/// `RANKDROP_BAD_INPUT` if it cannot be read, or is no such file.
///
/// # Safety
/// `path` is NUL-terminated. On Unix it need not be UTF-8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_load(path: *const c_char) -> i64 {
    // SAFETY: the caller's promise.
    guard(|| files::load(unsafe { pointers::path(path) }?).map(registry::insert))
}

/// Adds a polynomial written as text, such as "(x - 1/2)^2 + y", to a problem. Returns 0.
///
/// The text may divide by a polynomial, whose zeros are then excluded. `part` is one of:
///
/// - "matrix", where the polynomial goes at the end of `row`. That counts from 0, and is an existing row or the next
///   new one. For the other parts `row` is 0.
/// - "equations" or "objective". Equations alone are an ordinary system, which may be overdetermined.
/// - "non_negative", "positive" or "non_zero", which compare the polynomial with zero.
/// - "inequalities", for a whole inequality such as "0 <= x < 1" or "x != y". This part takes only text.
/// - "denominator", which divides the polynomial that was added last.
///
/// `problem` may also be rows. They take the part "row": one more row of exact numbers, such as "1/2,-3,2.5e-3".
///
/// Fails with `RANKDROP_MISUSE` on another part or row, a second objective, or a denominator that follows no
/// polynomial.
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
        add(problem, part, row, Given::Text(polynomial))
    })
}

/// Adds a polynomial given by its terms, placed as by `rankdrop_add_text`. Returns 0.
///
/// `exponents` holds one exponent per variable, and then one per parameter, for each coefficient in turn. So
/// `exponent_count` is `term_count` times the number of those. Repeated monomials add up, and no term at all is the
/// zero polynomial. Fails with `RANKDROP_BAD_INPUT` on a negative exponent.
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
        let polynomial = numbers::exponents(exponents).map(|e| Polynomial::from_terms(coefficients, e));
        add(problem, part, row, Given::Terms(polynomial))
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
        add(problem, part, row, Given::Terms(polynomial))
    })
}

fn add(problem: i64, part: &str, row: i64, given: Given) -> Result<i64, Failure> {
    registry::edit(problem, |object| match (object, given) {
        (Object::Problem(draft), given) => Arc::make_mut(draft).add(part, row, given),
        (Object::Rows(table), Given::Text(text)) => Arc::make_mut(table).add(part, row, text),
        (other, _) => Err(other.is_not(problem, "a problem")),
    })
}

/// Returns new rows of values for `family`, the result of that task, for the caller to free.
///
/// `values` holds one value per parameter for each row in turn, and may be empty. Each double stands for its exact
/// value; `rankdrop_add_text` adds rows of fractions and decimals. A value that is not a finite number fails its own
/// row only. The rows keep the family, so that may be freed. Fails with `RANKDROP_MISUSE` if the last row is not whole.
///
/// # Safety
/// `values` has `count` cells.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rankdrop_rows_new(family: i64, values: *const f64, count: i64) -> i64 {
    guard(|| {
        // SAFETY: the caller's promise.
        let values = unsafe { array(values, count, "values") }?;
        let family = Arc::unwrap_or_clone(registry::result::<Family>(family, "a family")?);
        Ok(registry::insert(Object::Rows(Arc::new(Table::new(family, values)?))))
    })
}

/// Returns a new set of options with their defaults, for the caller to free.
#[unsafe(no_mangle)]
pub extern "C" fn rankdrop_options_new() -> i64 {
    guard(|| Ok(registry::insert(Object::Options(Settings::default()))))
}

/// Sets an option, or a property of a problem, by name. Returns 0. Numbers are decimal, and lists have commas.
///
/// Problems: `characteristic` (0 or a prime below 2^63), `weights` (one positive integer per variable) and `rank` (the
/// most that the matrix may have, by default one less than full; with an objective, the codimension of the equations).
/// `parameters` are names that stand for numbers. `value`, such as "r=1/2", fixes one, and may be set once for each.
///
/// Options: `method`, `start`, `form` ("rational" or "polynomial"), `linear_form` (one integer per variable), `seed`,
/// `precision` (bits), `threads` (0 for all), `time_limit` (seconds), `memory_limit` (megabytes) and `expiry` (seconds:
/// a job cancels itself once nobody has waited for it or read its progress for this long). "inf" seconds mean never.
/// With `partial` ("true" or "1"; "false" or "0"), a "real" or "complex" job that is cancelled or out of time succeeds
/// with the points certified so far, and its field `stopped` says so. So do "minimize", "maximize" and
/// "sample", with what they have found. With `exact`, an optimum also has its `polynomial`. With `kernel`, real,
/// complex and rational points have their kernel vectors. `window`, such as "-1,1,0,2", has the ends of a plot's axes.
///
/// `checkpoint` names a folder for finished pieces of work, from which the same task goes on after it was stopped or
/// killed. With `units` ("true" or "1"), the caller runs those pieces: see `rankdrop_take_unit`.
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
