//! A unit that a host has taken, and a worker's answer. Both are results, with their bytes as a field.

use std::sync::Arc;

use super::failure::{Failure, named};
use super::fields::checked_index;
use super::job::Work;
use super::process;
use super::value::{Output, Value};
use crate::{Unit, run_unit};

pub struct Lease {
    /// It is only missing while the lease is dropped.
    unit: Option<Unit>,
    generation: u64,
}

struct Answer(Vec<u8>);

/// The work of answering a unit.
pub fn answering(unit: Vec<u8>) -> Work {
    Box::new(move |options| Ok(Arc::new(Answer(run_unit(&unit, options)?))))
}

fn field<'a>(texts: &[(&str, &str)], bytes: &'a [u8], name: &str, index: i64) -> Result<Value<'a>, Failure> {
    let table: Vec<_> = texts.iter().map(|(name, text)| (*name, Some(text))).chain([("bytes", None)]).collect();
    let text = named(&table, "field", name).map_err(Failure::misuse)?;
    checked_index(name, index, 1).map(|_| text.map_or(Value::Bytes(bytes), Value::word))
}

impl Lease {
    pub fn new(unit: Unit) -> Self {
        Self { unit: Some(unit), generation: process::generation() }
    }

    /// A forked child must leave it alone: its job's locks may be held for ever there.
    pub fn unit(&self) -> Result<&Unit, Failure> {
        let own = self.unit.as_ref().filter(|_| self.generation == process::generation());
        own.ok_or_else(|| Failure::misuse("the unit was taken before a fork, and stays with the parent"))
    }
}

impl Output for Lease {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        let unit = self.unit.as_ref().expect("it has not been dropped");
        field(&[("kind", "unit"), ("work", unit.kind())], unit.bytes(), name, index)
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if self.unit().is_err() {
            std::mem::forget(self.unit.take());
        }
    }
}

impl Output for Answer {
    fn field(&self, name: &str, index: i64) -> Result<Value<'_>, Failure> {
        field(&[("kind", "answer")], &self.0, name, index)
    }
}
