//! The named fields of each kind of result. Each kind is a table, and this file has what they share.

mod family;
mod isolated;
mod orbits;
mod real_sets;

pub use self::family::Batch;
use super::failure::{Failure, named};
use super::value::{Output, Value};
use crate::{Fraction, Report};

enum Field<T> {
    One(fn(&T) -> Value<'_>),
    /// How many there are, and one of them.
    Indexed(fn(&T) -> usize, fn(&T, usize) -> Value<'_>),
}

use Field::{Indexed, One};

fn read<'a, T>(table: &[(&str, Field<T>)], output: &'a T, name: &str, index: i64) -> Result<Value<'a>, Failure> {
    match named(table, "field", name).map_err(Failure::misuse)? {
        One(get) => checked_index(name, index, 1).map(|_| get(output)),
        Indexed(count, get) => checked_index(name, index, count(output)).map(|i| get(output, i)),
    }
}

pub fn checked_index(name: &str, index: i64, count: usize) -> Result<usize, Failure> {
    usize::try_from(index).ok().filter(|&i| i < count).ok_or_else(|| {
        Failure::misuse(format!("`index` is {index}, and for the field `{name}` must be at least 0 and below {count}"))
    })
}

const REPORT: &[(&str, Field<Report>)] = &[
    ("completeness", One(|r| Value::word(r.completeness))),
    ("finite", One(|r| Value::list(r.finite.map(u8::from)))),
    ("stopped", One(|r| Value::word(r.stop_name().unwrap_or_default()))),
    ("certified", One(|r| Value::list([r.certified]))),
    ("bound", One(|r| Value::list([r.bound]))),
    ("start", One(|r| Value::word(r.start))),
    ("method", One(|r| Value::word(r.method))),
    ("seed", One(|r| Value::list([r.seed]))),
    ("paths_followed", One(|r| Value::list([r.followed]))),
    ("paths_diverged", One(|r| Value::list([r.diverged]))),
    ("paths_not_isolated", One(|r| Value::list([r.not_isolated]))),
];

/// Reads a field of `table` or of the report. An unknown name is told both lists.
fn read_reported<'a, T>(
    table: &[(&str, Field<T>)],
    output: &'a T,
    report: &'a Report,
    name: &str,
    index: i64,
) -> Result<Value<'a>, Failure> {
    let names = table.iter().map(|(name, _)| (*name, false)).chain(REPORT.iter().map(|(name, _)| (*name, true)));
    let is_reported = *named(&names.collect::<Vec<_>>(), "field", name).map_err(Failure::misuse)?;
    if is_reported { read(REPORT, report, name, index) } else { read(table, output, name, index) }
}

fn ends<'a>(intervals: impl IntoIterator<Item = &'a [Fraction; 2]>) -> Value<'a> {
    Value::Fractions(intervals.into_iter().flatten().map(|end| &end.0).collect())
}

fn middles(sides: &[[Fraction; 2]]) -> Value<'_> {
    Value::Doubles(sides.iter().map(|[low, high]| low.to_f64().midpoint(high.to_f64())).collect())
}
