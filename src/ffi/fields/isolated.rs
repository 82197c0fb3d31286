//! The fields of isolated points in each of their forms, and of the bounds on their number.

use super::Field::{self, Indexed, One};
use super::{Failure, Lookup, Output, REPORT, Subject, Value, ends, middles};
use crate::solution::kernel;
use crate::{
    Bounds, ComplexPoint, ComplexPoints, Document, Estimate, Fraction, Kernel, Language, RationalPoint, RationalPoints,
    RealPoint, RealPoints, Solution, Start,
};

const SOLUTION: &[(&str, Field<Solution>)] = &[
    ("points", One(|s| Value::list([s.len()]))),
    ("form", One(|s| Value::word(s.form))),
    ("linear_form", One(|s| Value::list(s.linear_form.iter().copied()))),
    ("eliminant", One(|s| Value::Integers((&s.eliminant).into()))),
    ("numerator", Indexed(|s| s.coordinates.len(), |s, i| Value::Integers((&s.coordinates[i].numerator).into()))),
    ("scale", Indexed(|s| s.coordinates.len(), |s, i| Value::list([s.coordinates[i].scale.clone()]))),
    ("multiplicities", One(|s| Value::list(s.multiplicities.iter().map(|part| part.multiplicity)))),
    ("factor", Indexed(|s| s.multiplicities.len(), |s, i| Value::Integers((&s.multiplicities[i].factor).into()))),
    ("json", One(|s| Value::Document(Box::new(|context| s.json_text(context))))),
    ("maple", One(|s| source(s, Language::Maple))),
    ("sage", One(|s| source(s, Language::Sage))),
    ("julia", One(|s| source(s, Language::Julia))),
];

fn source(solution: &Solution, language: Language) -> Value<'_> {
    Value::Document(Box::new(move |context| solution.source_text(context, language)))
}

impl Output for Solution {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "solution", variables: self.variables(), characteristic: self.characteristic };
        Lookup::new(name, index).within(SOLUTION, self).within(REPORT, self.report()).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Solution(self.clone()))
    }
}

/// The entries of the basis, vector after vector.
fn vectors<T>(kernel: Option<&Kernel<T>>) -> impl Iterator<Item = &T> {
    kernel.and_then(Kernel::basis).into_iter().flatten().flatten()
}

fn multipliers<T>(kernel: Option<&Kernel<T>>) -> impl Iterator<Item = &T> {
    kernel.and_then(Kernel::multipliers).into_iter().flatten()
}

fn dimension<T>(kernel: Option<&Kernel<T>>) -> Value<'static> {
    Value::list(kernel.and_then(Kernel::basis).map(<[_]>::len))
}

fn length<P, T>(points: &[P], of: fn(&P) -> Option<&Kernel<T>>) -> Value<'static> {
    Value::list(points.first().and_then(of).map(|_| kernel::length(points.iter().map(of))))
}

const REAL: &[(&str, Field<RealPoints>)] = &[
    ("points", One(|r| Value::list([r.points.len()]))),
    ("multiplicities", One(|r| Value::list(r.points.iter().map(|point| point.multiplicity)))),
    ("box", Indexed(|r| r.points.len(), |r, i| ends(&r.points[i].sides))),
    ("coordinates", Indexed(|r| r.points.len(), |r, i| middles(&r.points[i].sides))),
    ("objective", Indexed(|r| r.points.len(), |r, i| ends(&r.points[i].objective))),
    ("objective_value", Indexed(|r| r.points.len(), |r, i| middles(&r.points[i].objective))),
    ("precision", One(|r| Value::list([r.precision]))),
    ("kernel_length", One(|r| length(&r.points, RealPoint::kernel))),
    ("kernel_dimension", Indexed(|r| r.points.len(), |r, i| dimension(r.points[i].kernel()))),
    ("kernel", Indexed(|r| r.points.len(), |r, i| ends(vectors(r.points[i].kernel())))),
    ("kernel_coordinates", Indexed(|r| r.points.len(), |r, i| middles(vectors(r.points[i].kernel())))),
    ("multipliers", Indexed(|r| r.points.len(), |r, i| ends(multipliers(r.points[i].kernel())))),
    ("multiplier_coordinates", Indexed(|r| r.points.len(), |r, i| middles(multipliers(r.points[i].kernel())))),
    ("json", One(|r| Value::Text(r.to_json()))),
];

impl Output for RealPoints {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "real", variables: self.variables(), characteristic: 0 };
        Lookup::new(name, index).within(REAL, self).within(REPORT, self.report()).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Real(self.clone()))
    }
}

const COMPLEX: &[(&str, Field<ComplexPoints>)] = &[
    ("points", One(|c| Value::list([c.points().len()]))),
    ("multiplicities", One(|c| Value::list(c.points().iter().map(|point| point.multiplicity())))),
    ("is_real", One(|c| Value::list(c.points().iter().map(|point| u8::from(point.is_real()))))),
    ("coordinates", Indexed(|c| c.points().len(), |c, i| Value::Doubles(c.points()[i].coordinates().concat()))),
    ("box", Indexed(|c| c.points().len(), |c, i| ends(c.points()[i].sides().as_flattened()))),
    ("precision", One(|c| Value::list([c.precision()]))),
    ("kernel_length", One(|c| length(c.points(), ComplexPoint::kernel))),
    ("kernel_dimension", Indexed(|c| c.points().len(), |c, i| dimension(c.points()[i].kernel()))),
    ("kernel", Indexed(|c| c.points().len(), |c, i| ends(vectors(c.points()[i].kernel()).flatten()))),
    ("kernel_coordinates", Indexed(|c| c.points().len(), |c, i| middles(vectors(c.points()[i].kernel()).flatten()))),
    ("multipliers", Indexed(|c| c.points().len(), |c, i| ends(multipliers(c.points()[i].kernel()).flatten()))),
    (
        "multiplier_coordinates",
        Indexed(|c| c.points().len(), |c, i| middles(multipliers(c.points()[i].kernel()).flatten())),
    ),
    ("json", One(|c| Value::Text(c.to_json()))),
];

impl Output for ComplexPoints {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "complex", variables: self.variables(), characteristic: 0 };
        Lookup::new(name, index).within(COMPLEX, self).within(REPORT, self.report()).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Complex(self.clone()))
    }
}

fn exact<'a>(points: &RationalPoints, numbers: impl Iterator<Item = &'a Fraction>) -> Value<'a> {
    match points.characteristic() {
        0 => Value::Fractions(numbers.map(|x| &x.0).collect()),
        _ => Value::list(numbers.map(|residue| residue.0.to_numerator())),
    }
}

/// Residues have no doubles.
fn rounded(points: &RationalPoints, numbers: &[Fraction]) -> Value<'static> {
    Value::Doubles(numbers.iter().filter(|_| points.characteristic() == 0).map(Fraction::to_f64).collect())
}

const RATIONAL: &[(&str, Field<RationalPoints>)] = &[
    ("points", One(|r| Value::list([r.points().len()]))),
    ("multiplicities", One(|r| Value::list(r.points().iter().map(|point| point.multiplicity())))),
    ("point", Indexed(|r| r.points().len(), |r, i| exact(r, r.points()[i].coordinates().iter()))),
    ("coordinates", Indexed(|r| r.points().len(), |r, i| rounded(r, r.points()[i].coordinates()))),
    ("kernel_length", One(|r| length(r.points(), RationalPoint::kernel))),
    ("kernel_dimension", Indexed(|r| r.points().len(), |r, i| dimension(r.points()[i].kernel()))),
    ("kernel", Indexed(|r| r.points().len(), |r, i| exact(r, vectors(r.points()[i].kernel())))),
    ("multipliers", Indexed(|r| r.points().len(), |r, i| exact(r, multipliers(r.points()[i].kernel())))),
    ("json", One(|r| Value::Text(r.to_json()))),
];

impl Output for RationalPoints {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "rational", variables: self.variables(), characteristic: self.characteristic() };
        Lookup::new(name, index).within(RATIONAL, self).within(REPORT, self.report()).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Rational(self.clone()))
    }
}

fn quickest(bounds: &Bounds, part: fn(Estimate) -> f64) -> Value<'_> {
    Value::Doubles(bounds.estimate(Start::Auto).map(part).into_iter().collect())
}

const BOUNDS: &[(&str, Field<Bounds>)] = &[
    ("kind", One(|_| Value::word("bounds"))),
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
        Lookup::new(name, index).within(BOUNDS, self).finish()
    }
}
