//! The file of an optimum, described in `docs/files.md`.

use malachite_nz::integer::Integer;
use serde_json::json;

use super::Optimum;
use crate::arith::integer::bigint::{Fraction, from_decimal};
use crate::solution::entries::Entry;
use crate::solution::exact::IntegerPoly;
use crate::solution::file::stop_member;
use crate::solution::rational_roots::cleared_value;
use crate::solution::reading::{FORMAT, Node, Object, require};
use crate::support::aside::Aside;
use crate::support::error::{ErrorKind, Result};
use crate::support::floating_point;
use crate::tasks::results::points::{self};
use crate::tasks::results::reason::Reason;
use crate::tasks::results::status::Status;

const TASKS: [&str; 2] = ["minimize", "maximize"];

impl Optimum {
    /// The output of `rankdrop minimize --json`, or of `maximize`.
    pub fn to_json(&self) -> String {
        let Self { variables, precision, status, has_all, .. } = self;
        let mut text = format!(
            r#"{{"format":{FORMAT},"variables":{},"precision":{precision},"status":"{status}""#,
            json!(variables)
        );
        if !matches!(status, Status::Unbounded | Status::Infeasible) {
            text += &format!(
                r#","value":{}"#,
                json!(self.bounds.each_ref().map(|end| end.as_ref().map(Fraction::to_string)))
            );
        }
        if let Some(f) = &self.polynomial {
            let coefficients = floating_point::in_default(|| f.iter().map(Integer::to_string).collect::<Vec<_>>());
            text += &format!(r#","polynomial":{}"#, json!(coefficients));
        }
        text.extend(self.is_maximum.map(|is_maximum| format!(r#","task":"{}""#, TASKS[usize::from(is_maximum)])));
        let (real, reason, stopped) = (points::to_json(&self.points), json!(self.reason), stop_member(self.stopped));
        text + &format!(r#","all":{has_all},"real":{real},"reason":{reason}{stopped}}}"#)
    }

    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (variables, precision) = (file.variables()?, file.precision()?);
        let (status, is_maximum) = read_status(file)?;
        let bounds = read_bounds(file, status, precision)?;
        let polynomial = read_polynomial(file, &bounds)?;
        let (points, table) = points::read(file, &variables, precision)?;
        let has_best = status == Status::Undecided && bounds.iter().any(Option::is_some);
        let has_points = has_best || matches!(status, Status::Minimum | Status::Maximum);
        require(points.is_empty() != has_points, "real", "it does not fit `status`")?;
        let reason = file.optional("reason", Node::text)?.unwrap_or_else(|| "the file does not say why".into());
        let mut stops = [ErrorKind::TimeLimit, ErrorKind::Cancelled].into_iter();
        let stopped = file
            .optional("stopped", Node::stop)?
            .or_else(|| stops.find(|&kind| Reason::Stopped(kind).text() == reason));
        require(
            stopped.is_none() || status == Status::Undecided,
            "status",
            "it must be `undecided` in a result that was stopped",
        )?;
        let mut read = Self {
            variables,
            precision,
            status,
            reason: reason.replace(char::is_control, " "),
            stopped,
            is_maximum,
            bounds,
            decimal: Aside::default(),
            polynomial,
            points,
            has_all: file.get("all", Node::truth)?,
            table: Aside(table),
        };
        read.decimal.0 = read.enclosure().map_or(String::new(), |ends| ends.shown(precision));
        Ok(read)
    }
}

/// The status, and whether it is that of a maximum if the file shows that.
fn read_status(file: &Object) -> Result<(Status, Option<bool>)> {
    let status =
        file.get("status", |node| Status::named(&node.text()?).ok_or_else(|| node.is_not("a status such as minimum")))?;
    let stated = file.optional("task", |node| {
        let name = node.text()?;
        TASKS.iter().position(|task| *task == name).map(|k| k == 1).ok_or_else(|| node.is_not("minimize or maximize"))
    })?;
    let implied = match status {
        Status::Minimum | Status::Infimum => Some(false),
        Status::Maximum | Status::Supremum => Some(true),
        _ => None,
    };
    let fits = stated.zip(implied).is_none_or(|(stated, implied)| stated == implied);
    require(fits, "status", "it does not fit `task`").map(|()| (status, stated.or(implied)))
}

fn read_bounds(file: &Object, status: Status, precision: u32) -> Result<[Option<Fraction>; 2]> {
    let end = |node: Node| (node.raw() != "null").then(|| node.fraction()).transpose();
    match status {
        Status::Undecided => {
            file.get("value", |node| node.pair("two ends").and_then(|[low, high]| Ok([end(low)?, end(high)?])))
        }
        Status::Unbounded | Status::Infeasible => {
            require(!file.has("value"), "value", "this status has none").map(|()| [None, None])
        }
        _ => Ok(file.get("value", |node| node.interval(precision))?.map(Some)),
    }
}

/// It is not constant, and vanishes at a bound or has opposite signs at the two.
fn read_polynomial(file: &Object, bounds: &[Option<Fraction>; 2]) -> Result<Option<IntegerPoly>> {
    let coefficient = |node: Node| from_decimal(&node.text()?).ok_or_else(|| node.is_not("an integer"));
    let Some(f) = file.optional("polynomial", |list| list.list("coefficient", &coefficient))? else { return Ok(None) };
    let sign =
        |Fraction(x): &Fraction| cleared_value(&f, x, f.len(), &|| Ok(())).map(|value| value.cmp(&0.into()) as i8);
    let has_root = match (&f[..], bounds) {
        ([_, .., lead], [Some(low), Some(high)]) => *lead != 0 && sign(low)? * sign(high)? <= 0,
        _ => false,
    };
    require(has_root, "polynomial", "it has no simple root in `value`").map(|()| Some(f))
}
