//! The fields of isolated points in each of their forms, and of the bounds on their number.

use super::Field::{self, Indexed, One};
use super::{Failure, Output, Value, ends, middles, read, read_reported};
use crate::{Bounds, ComplexPoints, Estimate, RationalPoints, RealPoints, Solution, Start};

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
    ("json", One(|s| Value::Document(Box::new(|context| s.json_text(context))))),
];

impl Output for Solution {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read_reported(SOLUTION, self, &self.report, name, index)
    }
}

const REAL: &[(&str, Field<RealPoints>)] = &[
    ("points", One(|r| Value::list([r.points.len()]))),
    ("multiplicities", One(|r| Value::list(r.points.iter().map(|point| point.multiplicity)))),
    ("box", Indexed(|r| r.points.len(), |r, i| ends(&r.points[i].sides))),
    ("coordinates", Indexed(|r| r.points.len(), |r, i| middles(&r.points[i].sides))),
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

fn rational_point(points: &RationalPoints, i: usize) -> Value<'_> {
    let coordinates = points.points()[i].coordinates().iter().map(|x| &x.0);
    match points.characteristic() {
        0 => Value::Fractions(coordinates.collect()),
        _ => Value::list(coordinates.map(|residue| residue.to_numerator())),
    }
}

const RATIONAL: &[(&str, Field<RationalPoints>)] = &[
    ("points", One(|r| Value::list([r.points().len()]))),
    ("characteristic", One(|r| Value::list([r.characteristic()]))),
    ("multiplicities", One(|r| Value::list(r.points().iter().map(|point| point.multiplicity())))),
    ("point", Indexed(|r| r.points().len(), rational_point)),
    ("json", One(|r| Value::Text(r.to_json()))),
];

impl Output for RationalPoints {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read_reported(RATIONAL, self, self.report(), name, index)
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
