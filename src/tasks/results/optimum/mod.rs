//! The result of `minimize` and `maximize`.

mod file;

use std::fmt;

use num_bigint::BigInt;

use crate::arith::integer::bigint::{Fraction, to_public};
use crate::solution::display::{counted, polynomial, unused_name};
use crate::solution::entries::Interval;
use crate::solution::exact::IntegerPoly;
use crate::support::aside::Aside;
use crate::support::error::ErrorKind;
use crate::support::floating_point;
use crate::support::wire::wire;
use crate::tasks::results::points::{FeasiblePoint, Table};
use crate::tasks::results::reason::Reason;
use crate::tasks::results::status::Status;

/// A polynomial is shown to a person if its coefficients have at most so many words.
const SHOWN_WORDS: u64 = 120;

/// The global optimum of an objective on a real set. `Display` gives a summary, and `{:#}` adds a table of the points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Optimum {
    pub(crate) variables: Vec<String>,
    pub(crate) precision: u32,
    pub(crate) status: Status,
    pub(crate) reason: String,
    pub(crate) stopped: Option<ErrorKind>,
    /// An older file may not say.
    pub(crate) is_maximum: Option<bool>,
    pub(crate) bounds: [Option<Fraction>; 2],
    /// The value for a person.
    pub(crate) decimal: Aside<String>,
    pub(crate) polynomial: Option<IntegerPoly>,
    pub(crate) points: Vec<FeasiblePoint>,
    pub(crate) has_all: bool,
    pub(crate) table: Aside<Table>,
}

wire! { Optimum {
    variables, precision, status, reason, stopped, is_maximum, bounds, decimal, polynomial, points, has_all, table,
} }

impl Optimum {
    /// Without a value or a point.
    pub(crate) fn new(variables: &[String], precision: u32, status: Status, reason: Reason) -> Self {
        Self {
            variables: variables.to_vec(),
            precision,
            status,
            reason: reason.text(),
            stopped: if let Reason::Stopped(kind) = reason { Some(kind) } else { None },
            is_maximum: Some(false),
            bounds: [None, None],
            decimal: Aside::default(),
            polynomial: None,
            points: Vec::new(),
            has_all: !matches!(status, Status::Minimum | Status::Undecided),
            table: Aside::default(),
        }
    }

    /// The maximum of the negated objective.
    pub(crate) fn negated(self) -> Self {
        let status = match self.status {
            Status::Minimum => Status::Maximum,
            Status::Infimum => Status::Supremum,
            other => other,
        };
        let [high, low] = self.bounds.map(|bound| bound.map(|Fraction(bound)| Fraction(-bound)));
        let decimal = Aside(match self.decimal.0.strip_prefix('-') {
            Some(size) => size.into(),
            None if self.decimal.0 == "0" || self.decimal.0.starts_with('<') => self.decimal.0,
            None => format!("-{}", self.decimal.0),
        });
        let mirrored = |mut f: IntegerPoly| {
            f.iter_mut().rev().skip(1).step_by(2).for_each(|c| *c = -&*c);
            f
        };
        Self {
            status,
            is_maximum: Some(true),
            bounds: [low, high],
            decimal,
            polynomial: self.polynomial.map(mirrored),
            ..self
        }
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Each side of each box is at most 2^-precision wide, and so is the value's interval unless that is undecided.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// What kind of optimum there is.
    pub fn status(&self) -> Status {
        self.status
    }

    /// A lower bound on the optimum. `None` if it is unbounded or infeasible, or undecided without such a bound.
    pub fn lower(&self) -> Option<&Fraction> {
        self.bounds[0].as_ref()
    }

    /// An upper bound, as for [`lower`](Self::lower).
    pub fn upper(&self) -> Option<&Fraction> {
        self.bounds[1].as_ref()
    }

    /// With [`Options::exact`](crate::Options::exact) and a finite optimum that is decided: a square-free polynomial
    /// whose only root between the bounds is the optimum. It starts at the constant term, and need not be irreducible.
    pub fn polynomial(&self) -> Option<Vec<BigInt>> {
        Some(self.polynomial.as_ref()?.iter().map(to_public).collect())
    }

    /// Points that attain the optimum, in disjoint boxes and in lexicographic order: all of them if they are finitely
    /// many, and otherwise some, which depend on the seed. An undecided result has the best feasible point that was
    /// found, if any.
    /// Of a symmetric problem's points with over a million coordinates in all, there is one for each orbit.
    pub fn points(&self) -> &[FeasiblePoint] {
        &self.points
    }

    /// Whether it is proved that no other point attains the optimum.
    pub fn has_all_points(&self) -> bool {
        self.has_all
    }

    /// One line for a person, on why the status is proved or undecided. The wording may change.
    pub fn reason(&self) -> String {
        self.reason.clone()
    }

    /// [`ErrorKind::TimeLimit`] or [`ErrorKind::Cancelled`], if that made this a [partial](crate::Options::partial)
    /// result.
    pub fn stopped(&self) -> Option<ErrorKind> {
        self.stopped
    }

    /// The optimum, or the best value so far, between its bounds.
    pub(crate) fn enclosure(&self) -> Option<Interval> {
        let [low, high] = &self.bounds;
        Some([low.as_ref().or(high.as_ref())?.clone(), high.as_ref().or(low.as_ref())?.clone()])
    }
}

impl fmt::Display for Optimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { status, decimal: Aside(decimal), .. } = self;
        let points = counted(self.points.len(), "point");
        let side = self.is_maximum.map_or("", |is_maximum| if is_maximum { " above" } else { " below" });
        match status {
            Status::Minimum | Status::Maximum if self.has_all => {
                write!(f, "The {status} is {decimal}, at exactly {points}.")
            }
            Status::Minimum | Status::Maximum => {
                write!(f, "The {status} is {decimal}, at {points} and perhaps at others.")
            }
            Status::Infimum | Status::Supremum => write!(f, "The {status} is {decimal}, and is not attained."),
            Status::Unbounded => write!(f, "The objective is unbounded{side}."),
            Status::Infeasible => write!(f, "Infeasible: no real point satisfies the constraints."),
            Status::Undecided if self.points.is_empty() => write!(f, "Undecided. No feasible point was found so far."),
            Status::Undecided => write!(f, "Undecided. The best value so far is {decimal}."),
        }?;
        write!(f, "\n{}: {}.", if *status == Status::Undecided { "Not proved" } else { "Proved" }, self.reason())?;
        if let Some(exact) = &self.polynomial {
            if exact.iter().map(|c| 1 + c.unsigned_abs_ref().limb_count()).sum::<u64>() <= SHOWN_WORDS {
                let written = floating_point::in_default(|| polynomial(exact, &unused_name(&["T"], &self.variables)));
                write!(f, "\nIt is a root of {written}.")?;
            } else {
                write!(f, "\nIt is a root of a polynomial of degree {}, which the JSON result has.", exact.len() - 1)?;
            }
        }
        if f.alternate() { self.table.0.fmt(f) } else { Ok(()) }
    }
}
