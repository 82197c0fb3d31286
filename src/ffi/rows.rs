//! Rows of values for a family, as a host puts them together. They stand where a task takes a problem.

use super::failure::{Failure, named};
use crate::support::caps::require_room;
use crate::{Family, Rows, Value};

#[derive(Clone)]
pub struct Table {
    family: Family,
    rows: Vec<Vec<Value>>,
}

/// The values are held here and by a job.
fn admit(values: usize) -> crate::Result<()> {
    require_room(2.0 * values as f64 * (size_of::<Value>() + size_of::<Vec<Value>>()) as f64, "copying the input")
}

impl Table {
    pub fn new(family: Family, values: &[f64]) -> Result<Self, Failure> {
        let (count, width) = (values.len(), family.parameters().len());
        if !count.is_multiple_of(width) {
            return Err(Failure::misuse(format!("`count` is {count}, and each row has {width} values")));
        }
        admit(count)?;
        Ok(Self {
            family,
            rows: values.chunks(width.max(1)).map(|row| row.iter().map(Value::from).collect()).collect(),
        })
    }

    /// Appends a row of numbers between commas. They are read with the row, so that a bad one fails only that.
    pub fn add(&mut self, part: &str, row: i64, text: &str) -> Result<(), Failure> {
        named(&[("row", ())], "part of rows", part).map_err(Failure::misuse)?;
        if row != 0 {
            return Err(Failure::misuse(format!("`row` is {row}, and must be 0: the new row goes last")));
        }
        admit(text.matches(',').count())?;
        self.rows.push(text.split(',').filter(|_| !text.is_empty()).map(Value::from).collect());
        Ok(())
    }

    pub fn rows(&self) -> Rows<'_> {
        self.family.rows(&self.rows)
    }
}
