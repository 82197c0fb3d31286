//! The fields of an optimum, and of the sample points of a real set.

use super::Field::{self, Indexed, One};
use super::{Failure, Lookup, Output, Subject, Value, ends, middles, stopped};
use crate::{Document, FeasiblePoint, Fraction, Optimum, Samples};

fn bound(end: Option<&Fraction>) -> Value<'_> {
    Value::Fractions(end.map(|end| &end.0).into_iter().collect())
}

fn active(point: &FeasiblePoint) -> Value<'_> {
    Value::list(point.active().iter().copied())
}

const OPTIMUM: &[(&str, Field<Optimum>)] = &[
    ("status", One(|o| Value::word(o.status()))),
    ("lower", One(|o| bound(o.lower()))),
    ("upper", One(|o| bound(o.upper()))),
    ("polynomial", One(|o| Value::Integers(o.polynomial.as_deref().unwrap_or_default().into()))),
    ("all", One(|o| Value::list([u8::from(o.has_all_points())]))),
    ("reason", One(|o| Value::Text(o.reason()))),
    ("points", One(|o| Value::list([o.points().len()]))),
    ("box", Indexed(|o| o.points().len(), |o, i| ends(o.points()[i].sides()))),
    ("coordinates", Indexed(|o| o.points().len(), |o, i| middles(o.points()[i].sides()))),
    ("active", Indexed(|o| o.points().len(), |o, i| active(&o.points()[i]))),
    ("stopped", One(|o| stopped(o.stopped()))),
    ("precision", One(|o| Value::list([o.precision()]))),
    ("value", One(|o| middles(&o.enclosure()))),
    ("json", One(|o| Value::Text(o.to_json()))),
];

impl Output for Optimum {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "optimum", variables: self.variables(), characteristic: 0 };
        Lookup::new(name, index).within(OPTIMUM, self).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Optimum(self.clone()))
    }
}

const SAMPLES: &[(&str, Field<Samples>)] = &[
    ("points", One(|s| Value::list([s.points().len()]))),
    ("box", Indexed(|s| s.points().len(), |s, i| ends(s.points()[i].sides()))),
    ("coordinates", Indexed(|s| s.points().len(), |s, i| middles(s.points()[i].sides()))),
    ("active", Indexed(|s| s.points().len(), |s, i| active(&s.points()[i]))),
    ("stopped", One(|s| stopped(s.stopped()))),
    ("precision", One(|s| Value::list([s.precision()]))),
    ("json", One(|s| Value::Text(s.to_json()))),
];

impl Output for Samples {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "samples", variables: self.variables(), characteristic: 0 };
        Lookup::new(name, index).within(SAMPLES, self).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Samples(self.clone()))
    }
}
