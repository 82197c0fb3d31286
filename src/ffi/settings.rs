//! Options set by name from text.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use super::failure::named;
use crate::{Error, ErrorKind, Options, Result};

#[derive(Clone, Default)]
pub struct Settings {
    pub options: Options,
    /// How long a job may go unwatched.
    pub expiry: Option<Duration>,
    pub hands_out_units: bool,
}

type Setter = fn(&mut Settings, &str) -> Result<()>;

const OPTIONS: &[(&str, Setter)] = &[
    ("method", |s, text| text.parse().map(|value| s.options.method = value)),
    ("start", |s, text| text.parse().map(|value| s.options.start = value)),
    ("form", |s, text| text.parse().map(|value| s.options.form = value)),
    ("linear_form", |s, text| list(text, "a 64-bit integer").map(|value| s.options.linear_form = Some(value))),
    ("precision", |s, text| count(text, "a whole number of bits").map(|value| s.options.precision = value)),
    ("seed", |s, text| number(text, "an integer from 0 to 2^64 - 1").map(|value| s.options.seed = value)),
    ("threads", |s, text| count(text, "a number of threads, or 0 for all").map(|value| s.options.threads = value)),
    ("time_limit", |s, text| seconds(text).map(|value| s.options.time_limit = value)),
    ("memory_limit", |s, text| megabytes(text).map(|value| s.options.memory_limit = Some(value))),
    ("partial", |s, text| truth(text).map(|value| s.options.partial = value)),
    ("exact", |s, text| truth(text).map(|value| s.options.exact = value)),
    ("kernel", |s, text| truth(text).map(|value| s.options.kernel = value)),
    ("window", |s, text| window(text).map(|value| s.options.window = Some(value))),
    ("checkpoint", |s, text| folder(text).map(|value| s.options.checkpoint = Some(value))),
    ("units", |s, text| truth(text).map(|value| s.hands_out_units = value)),
    ("expiry", |s, text| seconds(text).map(|value| s.expiry = value)),
];

impl Settings {
    pub fn set(&mut self, name: &str, text: &str) -> Result<()> {
        named(OPTIONS, "option", name).map_err(invalid)?(self, text).map_err(|error| error.at(name))
    }
}

pub fn invalid(cause: String) -> Error {
    Error::new(ErrorKind::InvalidOption, cause)
}

pub fn mismatch(expected: &str, text: &str) -> Error {
    invalid(format!("expected {expected}, found `{text:.80}`"))
}

pub fn number<T: FromStr>(text: &str, expected: &str) -> Result<T> {
    text.trim().parse().map_err(|_| mismatch(expected, text))
}

pub fn list<T: FromStr>(text: &str, expected: &str) -> Result<Vec<T>> {
    text.split(',').map(|item| number(item, expected)).collect()
}

/// A whole number, also if it is written as `1e3` or `4.0`.
pub fn count<T: FromStr>(text: &str, expected: &str) -> Result<T> {
    number::<f64>(text, expected)?.to_string().parse().map_err(|_| mismatch(expected, text))
}

/// Rounded down. Infinity is the most that there can be.
fn megabytes(text: &str) -> Result<u64> {
    match number(text, "a number of megabytes")? {
        megabytes @ 0f64.. => Ok(megabytes as u64),
        _ => Err(mismatch("a number of megabytes", text)),
    }
}

fn window(text: &str) -> Result<[[f64; 2]; 2]> {
    match list(text, "a number")?[..] {
        [left, right, bottom, top] => Ok([[left, right], [bottom, top]]),
        _ => Err(mismatch("the low and the high end of each axis, such as -1,1,0,2", text)),
    }
}

fn folder(text: &str) -> Result<PathBuf> {
    if text.is_empty() { Err(mismatch("a folder", text)) } else { Ok(text.into()) }
}

fn truth(text: &str) -> Result<bool> {
    match text.trim() {
        "true" | "1" => Ok(true),
        "false" | "0" => Ok(false),
        _ => Err(mismatch("true, false, 1 or 0", text)),
    }
}

/// `None` for a time too long to pass.
fn seconds(text: &str) -> Result<Option<Duration>> {
    match number(text, "a number of seconds")? {
        seconds @ 0.0.. => Ok(Duration::try_from_secs_f64(seconds).ok()),
        _ => Err(mismatch("a number of seconds", text)),
    }
}
