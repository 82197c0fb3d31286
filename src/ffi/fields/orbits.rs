//! The fields of the orbits of a symmetric problem, and of the real ones.

use std::sync::Arc;

use super::Field::{self, Indexed, One};
use super::{Failure, Lookup, Output, Subject, Value, ends, middles};
use crate::arith::integer::bigint::from_public;
use crate::{Document, OrbitType, Orbits, RealOrbits};

fn types(orbits: &Orbits) -> usize {
    orbits.types().len()
}

fn solution(own: &OrbitType) -> Value<'_> {
    let copy = own.solution().map(|solution| Arc::new(solution.clone()) as _);
    Value::Result(copy.ok_or_else(|| Failure::misuse("this type has no solution: it has no orbit, or only a count")))
}

const ORBITS: &[(&str, Field<Orbits>)] = &[
    ("orbits", One(|o| Value::list([o.orbits()]))),
    ("points", One(|o| Value::list([from_public(&o.points())]))),
    ("finite", One(|o| Value::list([u8::from(o.is_finite())]))),
    ("types", One(|o| Value::list([types(o)]))),
    ("parts", Indexed(types, |o, i| Value::list(o.types()[i].parts().iter().copied()))),
    ("size", Indexed(types, |o, i| Value::list([from_public(&o.types()[i].size())]))),
    ("type_orbits", Indexed(types, |o, i| Value::list([o.types()[i].orbits()]))),
    ("type_finite", Indexed(types, |o, i| Value::list(o.types()[i].finite().map(u8::from)))),
    ("solution", Indexed(types, |o, i| solution(&o.types()[i]))),
    ("json", One(|o| Value::Document(Box::new(|context| o.write_json(context))))),
];

impl Output for Orbits {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "orbits", variables: self.variables(), characteristic: self.characteristic() };
        Lookup::new(name, index).within(ORBITS, self).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Orbits(self.clone()))
    }
}

fn count(real: &RealOrbits) -> usize {
    real.orbits().len()
}

const REAL_ORBITS: &[(&str, Field<RealOrbits>)] = &[
    ("orbits", One(|r| Value::list([count(r)]))),
    ("box", Indexed(count, |r, i| ends(r.orbits()[i].sides()))),
    ("coordinates", Indexed(count, |r, i| middles(r.orbits()[i].sides()))),
    ("objective", Indexed(count, |r, i| ends(r.orbits()[i].objective()))),
    ("parts", Indexed(count, |r, i| Value::list(r.orbits()[i].parts().iter().copied()))),
    ("size", Indexed(count, |r, i| Value::list([from_public(&r.orbits()[i].size())]))),
    ("finite", One(|r| Value::list([u8::from(r.complex().is_finite())]))),
    ("complex", One(|r| Value::Result(Ok(Arc::new(r.complex().clone()))))),
    ("precision", One(|r| Value::list([r.precision()]))),
    ("objective_value", Indexed(count, |r, i| middles(r.orbits()[i].objective()))),
    ("json", One(|r| Value::Text(r.to_json()))),
];

impl Output for RealOrbits {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "real_orbits", variables: self.complex().variables(), characteristic: 0 };
        Lookup::new(name, index).within(REAL_ORBITS, self).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::RealOrbits(self.clone()))
    }
}
