//! The fields of a family, and of the results for its rows.

use std::sync::Arc;

use super::Field::{self, Indexed, One};
use super::{Failure, Lookup, Output, Subject, Value};
use crate::{Document, Family};

const FAMILY: &[(&str, Field<Family>)] = &[
    ("parameter_count", One(|f| Value::list([f.parameters().len()]))),
    ("parameter", Indexed(|f| f.parameters().len(), |f, i| Value::word(&f.parameters()[i]))),
    ("paths", One(|f| Value::list(f.paths()))),
    ("json", One(|f| Value::Document(Box::new(|_| Ok(f.to_json()))))),
];

impl Output for Family {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let subject = Subject { kind: "family", variables: self.variables(), characteristic: self.characteristic() };
        Lookup::new(name, index).within(FAMILY, self).common(subject, self)
    }

    fn document(&self) -> Option<Document> {
        Some(Document::Family(self.clone()))
    }
}

/// The outcome of each row.
pub struct Batch(Vec<crate::Result<Arc<dyn Output>>>);

impl Batch {
    pub fn of<T: Output>(results: Vec<crate::Result<T>>) -> Self {
        Self(results.into_iter().map(|result| Ok(Arc::new(result?) as _)).collect())
    }
}

const BATCH: &[(&str, Field<Batch>)] = &[
    ("kind", One(|_| Value::word("rows"))),
    ("rows", One(|b| Value::list([b.0.len()]))),
    ("row", Indexed(|b| b.0.len(), |b, i| Value::Result(b.0[i].clone().map_err(Failure::from)))),
];

impl Output for Batch {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        Lookup::new(name, index).within(BATCH, self).finish()
    }
}
