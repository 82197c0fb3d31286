//! The result of `sample`.

use std::fmt;

use serde_json::json;

use super::points::{self, FeasiblePoint, Table};
use crate::solution::display::counted;
use crate::solution::file::stop_member;
use crate::solution::reading::{FORMAT, Node, Object, require};
use crate::support::aside::Aside;
use crate::support::error::{ErrorKind, Result};

/// Points that meet each connected component of a real set. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Samples {
    pub(crate) variables: Vec<String>,
    pub(crate) precision: u32,
    pub(crate) stopped: Option<ErrorKind>,
    pub(crate) points: Vec<FeasiblePoint>,
    pub(crate) table: Aside<Table>,
}

impl Samples {
    pub(crate) fn none(variables: &[String], precision: u32, stopped: Option<ErrorKind>) -> Self {
        Self { variables: variables.to_vec(), precision, stopped, points: Vec::new(), table: Aside::default() }
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Each side of each box is at most 2^-precision wide.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Disjoint boxes, in lexicographic order. A component may have several. Which points they are depends on the seed.
    pub fn points(&self) -> &[FeasiblePoint] {
        &self.points
    }

    /// [`ErrorKind::TimeLimit`] or [`ErrorKind::Cancelled`], if that made this a [partial](crate::Options::partial)
    /// result. Components may then be missed.
    pub fn stopped(&self) -> Option<ErrorKind> {
        self.stopped
    }

    /// The output of `rankdrop sample --json`.
    pub fn to_json(&self) -> String {
        let (variables, real, all) = (json!(self.variables), points::to_json(&self.points), self.stopped.is_none());
        let (precision, stopped) = (self.precision, stop_member(self.stopped));
        format!(
            r#"{{"format":{FORMAT},"variables":{variables},"precision":{precision},"real":{real},"complete":{all}{stopped}}}"#
        )
    }

    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (variables, precision) = (file.variables()?, file.precision()?);
        let (is_complete, stopped) = (file.get("complete", Node::truth)?, file.optional("stopped", Node::stop)?);
        require(!is_complete || stopped.is_none(), "complete", "it must be false in a result that was stopped")?;
        let (points, table) = points::read(file, &variables, precision)?;
        let stopped = (!is_complete).then(|| stopped.unwrap_or(ErrorKind::Cancelled));
        Ok(Self { variables, precision, stopped, points, table: Aside(table) })
    }
}

impl fmt::Display for Samples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points = counted(self.points.len(), "real point");
        match self.stopped {
            Some(_) => write!(f, "{points} so far. The work was stopped, so components may be missed."),
            None if self.points.is_empty() => write!(f, "The set is empty: no real point satisfies the constraints."),
            None => write!(f, "{points}, with at least one on each connected component."),
        }?;
        if f.alternate() { self.table.0.fmt(f) } else { Ok(()) }
    }
}
