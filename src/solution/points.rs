//! Real points in isolating boxes.

use std::fmt;

use malachite_q::Rational;
use serde_json::{Value, json};

use super::Report;
use super::display::counted;
use super::enclosure::{Enclosure, interval};
use super::file::FORMAT;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::real::{Float, Real};
use crate::arith::integer::bigint::Fraction;
use crate::problem::Problem;
use crate::problem::monomials::Monomials;
use crate::support::context::Context;
use crate::support::error::Result;

/// A person is shown at most this many points.
const SHOWN: usize = 50;

/// The real isolated points of a problem over Q. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealPoints {
    pub(crate) variables: Vec<String>,
    pub(crate) precision: u32,
    pub(crate) points: Vec<RealPoint>,
    pub(crate) report: Report,
}

/// A box that holds exactly one of the isolated points.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RealPoint {
    pub(crate) sides: Vec<[Fraction; 2]>,
    pub(crate) multiplicity: u64,
    pub(crate) objective: Option<[Fraction; 2]>,
}

impl RealPoint {
    /// The low and high end of each side, in the variables' order.
    pub fn sides(&self) -> &[[Fraction; 2]] {
        &self.sides
    }

    /// As in [`Multiplicity`](crate::Multiplicity).
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Bounds on the objective's value at the point, if the problem has an objective.
    pub fn objective(&self) -> Option<&[Fraction; 2]> {
        self.objective.as_ref()
    }
}

/// The objective on the discs.
fn objective_value(
    context: &Context,
    problem: &Problem,
    discs: &[Ball<Float>],
    bits: u64,
) -> Result<Option<Ball<Float>>> {
    let Some(objective) = &problem.objective else { return Ok(None) };
    let mut monomials = Monomials::new(discs.len());
    monomials.extend(objective.exponents());
    let values = monomials.evaluate([&[Ball::exact(Complex::one())], discs].concat(), |a, b| {
        context.check().map(|()| a.times(b, bits))
    })?;
    let coefficient = |c: &Rational| {
        let [numerator, denominator] = [c.numerator_ref(), c.denominator_ref()]
            .map(|part| Float::from(malachite_nz::integer::Integer::from(part)));
        let quotient = numerator.over(&denominator, bits + 4);
        Ball::around(&if *c < 0 { quotient.negated() } else { quotient }, bits)
    };
    let coefficients: Vec<Ball<Float>> = objective.coefficients().map(coefficient).collect();
    Ok(Some(Ball::dot(
        coefficients.iter().zip(objective.exponents().map(|exponents| &values[monomials.position(exponents)])),
        bits,
    )))
}

impl RealPoints {
    /// From real points in discs of radius at most 2^-`accuracy`. `None` if that is too coarse to make the boxes
    /// disjoint, or the objective's bounds as narrow as the boxes.
    pub(crate) fn new(
        context: &Context,
        problem: &Problem,
        enclosures: &[Enclosure],
        precision: u32,
        accuracy: i64,
        report: Report,
    ) -> Result<Option<Self>> {
        let widest = Rational::from(1) >> precision;
        let mut points = Vec::new();
        for Enclosure { discs, multiplicity, .. } in enclosures {
            context.check()?;
            let size = discs.iter().map(|disc| disc.upper().log2()).fold(0.0, f64::max) as u64;
            let objective = objective_value(context, problem, discs, accuracy as u64 + size + 64)?
                .map(|value| interval(&value, i64::from(precision) + 2));
            if objective.as_ref().is_some_and(|[low, high]| high - low > widest) {
                return Ok(None);
            }
            // The grid is as coarse as the precision allows, until close points need a finer one.
            let grid = i64::from(precision) + 2 + (accuracy - first_accuracy(precision));
            let sides = discs.iter().map(|disc| interval(disc, grid).map(Fraction)).collect();
            points.push(RealPoint {
                sides,
                multiplicity: *multiplicity,
                objective: objective.map(|bounds| bounds.map(Fraction)),
            });
        }
        points.sort_by(|a, b| a.sides.cmp(&b.sides));
        for (k, point) in points.iter().enumerate() {
            context.check()?;
            let mut neighbours = points[k + 1..].iter().take_while(|other| other.sides[0][0] <= point.sides[0][1]);
            if neighbours.any(|other| point.sides.iter().zip(&other.sides).all(|(a, b)| a[0] <= b[1] && b[0] <= a[1])) {
                return Ok(None);
            }
        }
        points.sort_by(|a, b| a.objective.cmp(&b.objective));
        Ok(Some(Self { variables: problem.variables().to_vec(), precision, points, report }))
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Each side of each box, and each objective's interval, is at most 2^-precision wide.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// Disjoint boxes, by increasing objective if there is one, and otherwise in lexicographic order.
    ///
    /// The first critical value is the minimum only if one is attained, as on a compact set, which is not checked, and if
    /// the [report](Self::report) says that the solutions are finite and none is missing.
    pub fn points(&self) -> &[RealPoint] {
        &self.points
    }

    /// How the points were found.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The output of `rankdrop real --json`.
    pub fn to_json(&self) -> String {
        let ends = |ends: &[Fraction; 2]| json!(ends.each_ref().map(Fraction::to_string));
        let point = |point: &RealPoint| {
            let mut object =
                json!({"box": Value::from_iter(point.sides.iter().map(ends)), "multiplicity": point.multiplicity});
            point.objective.iter().for_each(|bounds| object["objective"] = ends(bounds));
            object
        };
        let (variables, real) = (json!(self.variables), Value::from_iter(self.points.iter().map(point)));
        let (precision, report) = (self.precision, self.report.json_members());
        format!(r#"{{"format":{FORMAT},"variables":{variables},"precision":{precision},"real":{real},{report}}}"#)
    }
}

/// The accuracy at which boxes of this precision are first tried. The extra bits are for the objective.
pub fn first_accuracy(precision: u32) -> i64 {
    i64::from(precision) + 20
}

/// The digits that the interval supports, up to twelve.
fn decimal([low, high]: &[Fraction; 2]) -> String {
    let (middle, width) = (Fraction((&low.0 + &high.0) >> 1u32).to_f64(), Fraction(&high.0 - &low.0).to_f64());
    if low.0 <= 0 && high.0 >= 0 {
        return "0".into();
    }
    let digits = (middle.abs() / width).log10().clamp(1.0, 12.0) as usize;
    let rounded = format!("{middle:.*e}", digits - 1).parse().unwrap_or(middle);
    if (1e-4..1e12).contains(&rounded.abs()) { format!("{rounded}") } else { format!("{rounded:e}") }
}

impl fmt::Display for RealPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.\n{}", counted(self.points.len(), "real isolated point"), self.report)?;
        if self.report.finite == Some(false) {
            write!(f, "\nThe curves or surfaces are complex, and may have real points too.")?;
        }
        let Some(first) = self.points.first().filter(|_| f.alternate()) else { return Ok(()) };
        if first.objective.is_some() {
            f.write_str(match self.report.is_whole() {
                true => "\nThe first row is the minimum only if a minimum is attained, which is not checked.",
                false => "\nThe first row need not be the minimum, even on a compact set: that may lie at a point not listed.",
            })?;
        }
        let has_multiple = self.points.iter().any(|point| point.multiplicity > 1);
        let names = self
            .variables
            .iter()
            .map(String::as_str)
            .chain(first.objective.as_ref().map(|_| "objective"))
            .chain(has_multiple.then_some("multiplicity"));
        let cells = |point: &RealPoint| {
            point
                .sides
                .iter()
                .chain(&point.objective)
                .map(decimal)
                .chain(has_multiple.then(|| point.multiplicity.to_string()))
                .collect()
        };
        let rows: Vec<Vec<String>> =
            [names.map(String::from).collect()].into_iter().chain(self.points.iter().take(SHOWN).map(cells)).collect();
        let widths: Vec<usize> =
            (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].chars().count() + 2).max().unwrap_or(0)).collect();
        writeln!(f)?;
        for row in &rows {
            writeln!(f)?;
            row.iter().zip(&widths).try_for_each(|(cell, width)| write!(f, "{cell:>width$}"))?;
        }
        match self.points.len().saturating_sub(SHOWN) {
            0 => Ok(()),
            more => write!(f, "\n  and {more} more. The JSON result has them all."),
        }
    }
}
