//! The fields of a family, and of the results for its rows.

use std::sync::Arc;

use super::Field::{self, Indexed, One};
use super::{Failure, Output, Value, read};
use crate::Family;

const FAMILY: &[(&str, Field<Family>)] = &[
    ("characteristic", One(|f| Value::list([f.characteristic()]))),
    ("variable_count", One(|f| Value::list([f.variables().len()]))),
    ("variable", Indexed(|f| f.variables().len(), |f, i| Value::word(&f.variables()[i]))),
    ("parameter_count", One(|f| Value::list([f.parameters().len()]))),
    ("parameter", Indexed(|f| f.parameters().len(), |f, i| Value::word(&f.parameters()[i]))),
    ("paths", One(|f| Value::list(f.paths()))),
    ("json", One(|f| Value::Document(Box::new(|_| Ok(f.to_json()))))),
];

impl Output for Family {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read(FAMILY, self, name, index)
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
    ("rows", One(|b| Value::list([b.0.len()]))),
    ("row", Indexed(|b| b.0.len(), |b, i| Value::Result(b.0[i].clone().map_err(Failure::from)))),
];

impl Output for Batch {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        read(BATCH, self, name, index)
    }
}
