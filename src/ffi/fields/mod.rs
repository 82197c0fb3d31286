//! The named fields of each kind of result. Each kind is a table, and this file has what they share.

mod common;
mod family;
mod isolated;
mod orbits;
mod real_sets;

use self::common::Subject;
pub use self::common::{NamedParts, Plot};
pub use self::family::Batch;
use super::failure::{Failure, unknown};
use super::value::{Output, Value};
use crate::solution::entries::rounded;
use crate::solution::file::stop_name;
use crate::{ErrorKind, Fraction, Report};

enum Field<T> {
    One(fn(&T) -> Value<'_>),
    /// How many there are, and one of them.
    Indexed(fn(&T) -> usize, fn(&T, usize) -> Value<'_>),
}

use Field::{Indexed, One};

/// Looks for a field in one table after another. An unknown name is told all that they have.
struct Lookup<'a, 'b> {
    name: &'b str,
    index: i64,
    found: Option<Result<Value<'a>, Failure>>,
    known: Vec<(&'static str, ())>,
}

impl<'a, 'b> Lookup<'a, 'b> {
    fn new(name: &'b str, index: i64) -> Self {
        Self { name, index, found: None, known: Vec::new() }
    }

    fn offer_indexed(&mut self, name: &'static str, count: &dyn Fn() -> usize, value: &dyn Fn(usize) -> Value<'a>) {
        match self.found {
            None if name == self.name => self.found = Some(checked_index(name, self.index, count()).map(value)),
            None => self.known.push((name, ())),
            Some(_) => {}
        }
    }

    fn within<T>(mut self, table: &[(&'static str, Field<T>)], output: &'a T) -> Self {
        for (name, field) in table {
            match field {
                One(get) => self.offer_indexed(name, &|| 1, &|_| get(output)),
                Indexed(count, get) => self.offer_indexed(name, &|| count(output), &|i| get(output, i)),
            }
        }
        self
    }

    fn finish(self) -> Result<Value<'a>, Failure> {
        self.found.unwrap_or_else(|| Err(Failure::misuse(unknown(&self.known, "field", self.name))))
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
    ("stopped", One(|r| stopped(r.stopped))),
    ("certified", One(|r| Value::list(r.is_counted.then_some(r.certified)))),
    ("bound", One(|r| Value::list([r.bound]))),
    ("start", One(|r| Value::word(r.start))),
    ("method", One(|r| Value::word(r.method))),
    ("seed", One(|r| Value::list([r.seed]))),
    ("paths_followed", One(|r| Value::list([r.followed]))),
    ("paths_diverged", One(|r| Value::list([r.diverged]))),
    ("paths_not_isolated", One(|r| Value::list([r.not_isolated]))),
];

fn stopped(cause: Option<ErrorKind>) -> Value<'static> {
    Value::word(cause.map_or("", stop_name))
}

fn ends<'a>(intervals: impl IntoIterator<Item = &'a [Fraction; 2]>) -> Value<'a> {
    Value::Fractions(intervals.into_iter().flatten().map(|end| &end.0).collect())
}

fn middles<'a>(intervals: impl IntoIterator<Item = &'a [Fraction; 2]>) -> Value<'static> {
    Value::Doubles(intervals.into_iter().map(rounded).collect())
}
