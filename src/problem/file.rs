//! The problem file: one JSON object, described in `docs/files.md`.
//!
//! Values are kept as raw text until their key is known. So numbers of any length are read exactly, and an error
//! can name the key.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::builder::{ProblemBuilder, bad_characteristic};
use super::encoding::decode;
use super::input::Polynomial;
use super::json::{Members, explain, mismatch};
use super::msolve;
use super::text::names::shortened;
use crate::support::caps::require_room;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::{floating_point, limits};

const KEYS: [&str; 11] = [
    "variables",
    "parameters",
    "characteristic",
    "matrix",
    "objective",
    "equations",
    "inequalities",
    "rank",
    "weights",
    "comment",
    "expected",
];

fn syntax(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, cause)
}

/// Names a known key only if `key` looks like a slip or a short form of it.
fn unknown_key(key: &str) -> Error {
    let given = key.trim().to_lowercase();
    let distance = |known: &str| strsim::damerau_levenshtein(known, &given);
    let stem = given.trim_end_matches('s');
    let is_close = |known: &&str| distance(known) <= known.len() / 4 || (stem.len() >= 2 && known.starts_with(stem));
    syntax(match KEYS.into_iter().filter(is_close).min_by_key(|known| distance(known)) {
        Some(nearest) => format!("unknown key `{key}`; the nearest known one is `{nearest}`"),
        None => format!("unknown key `{key}`; the known ones are {}", KEYS.join(", ")),
    })
}

fn check_keys(members: &Members) -> Result<()> {
    match members.keys().find(|key| !KEYS.contains(key)) {
        Some(key) => Err(unknown_key(&shortened(key))),
        None => members.check_repeats(),
    }
}

fn list<'a>(value: &'a RawValue, expected: &str) -> Result<Vec<&'a RawValue>> {
    let items: Vec<_> = serde_json::from_str(value.get()).map_err(|_| mismatch(expected, value))?;
    limits::EQUATIONS.admit(items.len() as f64)?;
    Ok(items)
}

/// The text of a string or a number.
fn scalar(value: &RawValue, expected: &str) -> Result<String> {
    if value.get().starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
        return Ok(value.get().to_owned());
    }
    serde_json::from_str(value.get()).map_err(|_| mismatch(expected, value))
}

fn polynomial(value: &RawValue) -> Result<Polynomial> {
    scalar(value, "a polynomial in quotes, or a number").map(Polynomial::from)
}

/// Reads each item of a list. Errors name the list or the item.
fn items<T>(
    value: &RawValue,
    expected: &str,
    [whole, item]: [&str; 2],
    read: impl Fn(&RawValue) -> Result<T>,
) -> Result<Vec<T>> {
    let values = list(value, expected).map_err(|error| error.at(whole))?;
    (1..).zip(values).map(|(i, value)| read(value).map_err(|error| error.at(format_args!("{item} {i}")))).collect()
}

/// A whole number, also in quotes or as `7.0`.
fn whole_number<T: std::str::FromStr>(value: &RawValue) -> Option<T> {
    let text = scalar(value, "").ok()?;
    text.trim().strip_suffix(".0").unwrap_or(text.trim()).parse().ok()
}

fn text(contents: &[u8]) -> Result<Cow<'_, str>> {
    limits::FILE_BYTES.admit(contents.len() as f64)?;
    require_room(4.0 * contents.len() as f64, "reading the problem")?;
    decode(contents)
}

/// A list of rows, or one flat row.
fn matrix(value: &RawValue) -> Result<Vec<Vec<Polynomial>>> {
    let mut rows = list(value, "a list of rows").map_err(|error| error.at("matrix"))?;
    if rows.first().is_some_and(|first| !first.get().starts_with('[')) {
        rows = vec![value];
    }
    let row = |(i, row)| {
        let place = format!("matrix row {i}");
        items(row, "a list of polynomials", [&place, &format!("{place}, column")], polynomial)
    };
    (1..).zip(rows).map(row).collect()
}

impl ProblemBuilder {
    /// Reads the contents of a problem file. Parts can then be overridden before the problem is built.
    ///
    /// # Errors
    /// [`ErrorKind::Syntax`] if it is not JSON, or has an unknown or repeated key, or a value of the wrong type.
    pub fn from_json(contents: impl AsRef<[u8]>) -> Result<Self> {
        floating_point::in_default(|| Self::read(&text(contents.as_ref())?))
    }

    /// The same for a file that may also be in msolve's input format.
    ///
    /// # Errors
    /// Those of [`from_json`](Self::from_json), or a second line that is no characteristic.
    pub fn from_file_contents(contents: impl AsRef<[u8]>) -> Result<Self> {
        floating_point::in_default(|| match text(contents.as_ref())? {
            text if msolve::is_meant(&text) => msolve::read(&text),
            text if !text.contains(['{', '"']) && !text.trim().is_empty() => Err(syntax(
                "not a problem file: it must be JSON such as {\"equations\": [\"x^2 = 2\"]}, or have msolve's format: a line of \
                 variables, a line with the characteristic, and polynomials between commas",
            )),
            text => Self::read(&text),
        })
    }

    fn read(text: &str) -> Result<Self> {
        let members: Members = serde_json::from_str(text)
            .map_err(|error| syntax(format!("not a problem file: {}", explain(text, &error))))?;
        check_keys(&members)?;

        let name = |value: &RawValue| scalar(value, "a name in quotes");
        let remark = |key| Some((key, members.get(key)?.get().to_owned()));
        let mut builder =
            Self { remarks: ["comment", "expected"].into_iter().filter_map(remark).collect(), ..Self::default() };
        if let Some(value) = members.get("variables") {
            builder.variables = items(value, "a list of names", ["variables", "variable"], name)?;
            if builder.variables.is_empty() {
                let cause = "there must be at least one; without this key they are found in the polynomials";
                return Err(Error::new(ErrorKind::Variables, cause).at("variables"));
            }
        }
        if let Some(value) = members.get("parameters") {
            builder = builder.parameters(items(value, "a list of names", ["parameters", "parameter"], name)?);
        }
        if let Some(value) = members.get("characteristic") {
            builder =
                builder.characteristic(whole_number(value).ok_or_else(|| bad_characteristic(shortened(value.get())))?);
        }
        if let Some(value) = members.get("matrix") {
            builder = builder.matrix(matrix(value)?);
        }
        if let Some(value) = members.get("objective") {
            builder = builder.objective(polynomial(value).map_err(|error| error.at("objective"))?);
        }
        if let Some(value) = members.get("equations") {
            builder = builder.equations(items(value, "a list of polynomials", ["equations", "equation"], polynomial)?);
        }
        if let Some(value) = members.get("inequalities") {
            let inequality = |value: &RawValue| scalar(value, "an inequality in quotes");
            builder = builder.inequalities(items(
                value,
                "a list of inequalities",
                ["inequalities", "inequality"],
                inequality,
            )?);
        }
        if let Some(value) = members.get("rank") {
            builder = builder.rank(whole_number(value).ok_or_else(|| mismatch("a whole number", value).at("rank"))?);
        }
        if let Some(value) = members.get("weights") {
            let weight =
                |value: &RawValue| whole_number::<u32>(value).ok_or_else(|| mismatch("a positive integer", value));
            builder = builder.weights(items(value, "a list of integers", ["weights", "weight"], weight)?);
        }
        Ok(builder)
    }
}
