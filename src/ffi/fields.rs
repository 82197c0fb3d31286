//! The named fields of each kind of result.

use std::any::Any;

use super::failure::{Failure, named};
use super::value::Value;
use crate::{Bounds, ComplexPoints, Estimate, Fraction, RealPoints, Report, Solution, Start};

/// What a task gives.
pub trait Output: Any + Send + Sync {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure>;
}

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

const SOLUTION: &[(&str, Field<Solution>)] = &[
    ("points", One(|s| Value::list([s.len()]))),
    ("characteristic", One(|s| Value::list([s.characteristic]))),
    ("variable_count", One(|s| Value::list([s.variables.len()]))),
    ("variable", Indexed(|s| s.variables.len(), |s, i| Value::word(&s.variables[i]))),
    ("form", One(|s| Value::word(s.form))),
    ("linear_form", One(|s| Value::list(s.linear_form.iter().copied()))),
    ("eliminant", One(|s| Value::Integers((&s.eliminant).into()))),
    ("numerator", Indexed(|s| s.coordinates.len(), |s, i| Value::Integers((&s.coordinates[i].numerator).into()))),
    ("scale", Indexed(|s| s.coordinates.len(), |s, i| Value::list([s.coordinates[i].scale.clone()]))),
    ("multiplicities", One(|s| Value::list(s.multiplicities.iter().map(|part| part.multiplicity)))),
    ("factor", Indexed(|s| s.multiplicities.len(), |s, i| Value::Integers((&s.multiplicities[i].factor).into()))),
    ("json", One(|s| Value::Document(Box::new(|context| s.write_json(context))))),
];

impl Output for Solution {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read_reported(SOLUTION, self, &self.report, name, index)
    }
}

fn ends<'a>(intervals: impl IntoIterator<Item = &'a [Fraction; 2]>) -> Value<'a> {
    Value::Fractions(intervals.into_iter().flatten().map(|end| &end.0).collect())
}

const REAL: &[(&str, Field<RealPoints>)] = &[
    ("points", One(|r| Value::list([r.points.len()]))),
    ("multiplicities", One(|r| Value::list(r.points.iter().map(|point| point.multiplicity)))),
    ("box", Indexed(|r| r.points.len(), |r, i| ends(&r.points[i].sides))),
    ("objective", Indexed(|r| r.points.len(), |r, i| ends(&r.points[i].objective))),
    ("json", One(|r| Value::Text(r.to_json()))),
];

impl Output for RealPoints {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read_reported(REAL, self, &self.report, name, index)
    }
}

const COMPLEX: &[(&str, Field<ComplexPoints>)] = &[
    ("points", One(|c| Value::list([c.points().len()]))),
    ("multiplicities", One(|c| Value::list(c.points().iter().map(|point| point.multiplicity())))),
    ("is_real", One(|c| Value::list(c.points().iter().map(|point| u8::from(point.is_real()))))),
    ("coordinates", Indexed(|c| c.points().len(), |c, i| Value::Doubles(c.points()[i].coordinates().concat()))),
    ("box", Indexed(|c| c.points().len(), |c, i| ends(c.points()[i].sides().as_flattened()))),
];

impl Output for ComplexPoints {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read_reported(COMPLEX, self, self.report(), name, index)
    }
}

fn quickest(bounds: &Bounds, part: fn(Estimate) -> f64) -> Value<'_> {
    Value::Doubles(bounds.estimate(Start::Auto).map(part).into_iter().collect())
}

const BOUNDS: &[(&str, Field<Bounds>)] = &[
    ("column", One(|b| Value::list(b.paths(Start::Column)))),
    ("weighted", One(|b| Value::list(b.paths(Start::Weighted)))),
    ("dense", One(|b| Value::list(b.paths(Start::Dense)))),
    ("entry", One(|b| Value::list(b.paths(Start::Entry)))),
    ("rho", One(|b| Value::list(b.rho()))),
    ("weights", One(|b| Value::list(b.weights().iter().copied()))),
    ("c", One(|b| Value::Fractions(vec![&b.c().0]))),
    ("e", One(|b| Value::Fractions(vec![&b.e().0]))),
    ("kappa", One(|b| Value::Fractions(vec![&b.kappa().0]))),
    ("seconds", One(|b| quickest(b, |estimate| estimate.seconds))),
    ("megabytes", One(|b| quickest(b, |estimate| estimate.megabytes))),
    ("json", One(|b| Value::Text(b.to_json()))),
];

impl Output for Bounds {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read(BOUNDS, self, name, index)
    }
}
