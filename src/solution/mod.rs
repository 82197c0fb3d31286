//! Results: the parametrization, its forms, its files and its verification.

pub(crate) mod assembly;
pub(crate) mod boxes;
pub(crate) mod complex_points;
pub(crate) mod digits;
pub(crate) mod display;
pub(crate) mod enclosure;
pub(crate) mod entries;
pub(crate) mod exact;
pub(crate) mod file;
pub(crate) mod form_search;
pub(crate) mod forms;
pub(crate) mod isolation;
pub(crate) mod kernel;
pub(crate) mod linear_form;
pub(crate) mod modular;
mod parts;
pub(crate) mod points;
pub(crate) mod precision;
pub(crate) mod rank;
pub(crate) mod rational_points;
pub(crate) mod rational_roots;
pub(crate) mod reading;
pub(crate) mod roots;
pub(crate) mod significance;
mod source;
pub(crate) mod substitution;
mod text;
pub(crate) mod values;
pub(crate) mod verify;

use malachite_nz::integer::Integer;
use num_bigint::BigInt;

use self::exact::IntegerPoly;
use crate::arith::integer::bigint::to_public;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::{Completeness, Form, Method, Options, Start};
use crate::support::wire::wire;

/// The isolated points of a problem, as an exact parametrization.
///
/// There is one point for each root T of the eliminant w. Its coordinate i is numerator(T) / (scale · w'(T)) in
/// [`Form::Rational`], and numerator(T) / scale in [`Form::Polynomial`]. Coefficient lists start at the constant term.
/// `Display` gives a short summary, and `{:#}` adds the polynomials where they fit a screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub(crate) variables: Vec<String>,
    pub(crate) characteristic: u64,
    pub(crate) form: Form,
    pub(crate) linear_form: Vec<i64>,
    pub(crate) eliminant: IntegerPoly,
    pub(crate) coordinates: Vec<Coordinate>,
    pub(crate) multiplicities: Vec<Multiplicity>,
    pub(crate) report: Report,
}

wire!(Solution { variables, characteristic, form, linear_form, eliminant, coordinates, multiplicities, report });

/// One coordinate of the points. See [`Solution`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coordinate {
    pub(crate) numerator: IntegerPoly,
    pub(crate) scale: Integer,
}

wire!(Coordinate { numerator, scale });

/// The points that have one multiplicity.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Multiplicity {
    pub(crate) multiplicity: u64,
    pub(crate) factor: IntegerPoly,
}

wire!(Multiplicity { multiplicity, factor });

/// How a result was found, and how much of the solution set it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Why no isolated point is missing.
    pub completeness: Completeness,
    /// Whether the isolated points are the whole solution set, over the algebraic closure. If `Some(false)` there are
    /// also curves or larger components, which no result lists. `None` if that is not known: under a forced method, in a
    /// partial result, for an instance of a family, or from a file without the key.
    pub finite: Option<bool>,
    /// [`ErrorKind::TimeLimit`] or [`ErrorKind::Cancelled`], if that made this a [partial](Options::partial) result.
    pub stopped: Option<ErrorKind>,
    /// The distinct isolated points that were found and proved, real or not.
    pub certified: u64,
    /// False for an older file that does not give that number, which is then that of the points listed.
    pub(crate) is_counted: bool,
    /// A bound on the isolated points, counted with multiplicity: the least of the starts that were considered.
    pub bound: u64,
    /// The family of the start system. Never `Auto`.
    pub start: Start,
    /// How the paths were followed. Never `Auto`.
    pub method: Method,
    /// The seed that replays the run.
    pub seed: u64,
    /// Paths followed: none where a Gröbner basis gave the points over a prime field.
    pub followed: u64,
    /// Paths that went to infinity. The numeric method may see too few, unless the solutions are counted and finite.
    pub diverged: u64,
    /// Paths that ended on a curve or a larger component. The numeric method may take a diverging path for one.
    pub not_isolated: u64,
}

wire! { Report {
    completeness, finite, stopped, certified, is_counted, bound, start, method, seed, followed, diverged,
    not_isolated,
} }

impl Report {
    /// The report of a partial result, which has only so many points.
    pub(crate) fn stopped_by(self, error: &Error, certified: usize) -> Self {
        let (stopped, certified) = (Some(error.kind()), certified as u64);
        Self { completeness: Completeness::Unknown, finite: None, stopped, certified, ..self }
    }
}

fn public(f: &[Integer]) -> Vec<BigInt> {
    f.iter().map(to_public).collect()
}

impl Solution {
    /// The number of distinct isolated points.
    pub fn len(&self) -> usize {
        self.eliminant.len() - 1
    }

    /// Whether there is no isolated point.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// 0 for Q, else the prime. Over F_P every coefficient is in [0, P).
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// The form of the coordinates.
    pub fn form(&self) -> Form {
        self.form
    }

    /// The linear form whose value at each point is that point's root T.
    pub fn linear_form(&self) -> &[i64] {
        &self.linear_form
    }

    /// The square-free eliminant: primitive with a positive leading coefficient over Q, and monic over F_P.
    pub fn eliminant(&self) -> Vec<BigInt> {
        public(&self.eliminant)
    }

    /// One coordinate per variable, in their order.
    pub fn coordinates(&self) -> &[Coordinate] {
        &self.coordinates
    }

    /// The eliminant's factors by increasing multiplicity.
    pub fn multiplicities(&self) -> &[Multiplicity] {
        &self.multiplicities
    }

    /// How the result was found.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The same points in another form. Of the options, only threads, limits and the monitor matter.
    ///
    /// # Errors
    /// A limit or a cancellation.
    pub fn to_form(&self, form: Form, options: &Options) -> Result<Self> {
        Context::run(options, |context| forms::convert(context, self.clone(), form))
    }
}

impl Coordinate {
    fn of_residues(numerator: &[u64]) -> Self {
        Self { numerator: exact::from_residues(numerator), scale: 1.into() }
    }

    /// Of lower degree than the eliminant, without leading zeros, and empty for zero.
    pub fn numerator(&self) -> Vec<BigInt> {
        public(&self.numerator)
    }

    /// Positive, and coprime to the numerator's content. Always 1 over F_P.
    pub fn scale(&self) -> BigInt {
        to_public(&self.scale)
    }
}

impl Multiplicity {
    /// The length of the local ring of the equations and the minors that must vanish, at each of the points.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// The factor of the eliminant whose roots belong to the points, normalised like the eliminant.
    pub fn factor(&self) -> Vec<BigInt> {
        public(&self.factor)
    }
}
