//! All isolated points of a problem over Q, rounded to doubles and enclosed.

use std::fmt;

use serde_json::{Value, json};

use super::Report;
use super::digits::{self, decimal};
use super::display::{SHOWN, counted, unused_name, write_table};
use super::enclosure::{Disc, Enclosure, grid, holding, interval};
use super::file::FORMAT;
use super::significance::{Square, settle};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::integer::bigint::Fraction;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::floating_point;
use crate::support::sorting::Sorting;

/// The table shows the digits of so many bits at most.
const SHOWN_BITS: u32 = 40;

/// An isolated point, rounded to doubles and enclosed.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPoint {
    coordinates: Vec<[f64; 2]>,
    sides: Vec<[[Fraction; 2]; 2]>,
    multiplicity: u64,
    is_real: bool,
}

/// The isolated points of a problem over Q, approximately. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPoints {
    variables: Vec<String>,
    precision: u32,
    points: Vec<ComplexPoint>,
    report: Report,
}

impl ComplexPoint {
    /// The real and imaginary part of each coordinate: the middles of the sides, rounded. They are accurate relative to
    /// the coordinate's modulus, however small that is. A part that cannot be told from zero is given as zero.
    pub fn coordinates(&self) -> &[[f64; 2]] {
        &self.coordinates
    }

    /// For each of those parts, a low and a high end that enclose it, at most 2^-precision apart.
    pub fn sides(&self) -> &[[[Fraction; 2]; 2]] {
        &self.sides
    }

    /// As in [`Multiplicity`](crate::Multiplicity).
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// Whether the point is real. This is proved, either way.
    pub fn is_real(&self) -> bool {
        self.is_real
    }
}

impl ComplexPoints {
    /// From points in discs of radius at most 2^-`accuracy`. `None` if that is too coarse to make a small value sharp.
    pub(crate) fn new(
        context: &Context,
        variables: &[String],
        square: Option<&Square>,
        enclosures: &[Enclosure],
        precision: u32,
        accuracy: i64,
        report: Report,
    ) -> Result<Option<Self>> {
        let bits = precision.min(DOUBLE_BITS as u32);
        let Some(values) = settle(context, square, None, enclosures, bits + 4, accuracy)? else {
            return Ok(None);
        };
        let point = |(point, discs): (&Enclosure, Vec<Disc>)| {
            context.check()?;
            // A part that cannot be told from zero is given as zero.
            let part = |x: &Float, disc: &Ball<Float>| {
                if x.size().is_below(disc.radius()) { 0.0 } else { f64::from_float(x, DOUBLE_BITS) }
            };
            let coordinates =
                discs.iter().map(|disc| [part(&disc.center().re, disc), part(&disc.center().im, disc)]).collect();
            let sides = |disc: &Ball<Float>| {
                let imaginary = if point.is_real {
                    Ball::default()
                } else {
                    Ball::new(Complex::real(disc.center().im.clone()), disc.radius())
                };
                [disc, &imaginary].map(|part| interval(part, grid(disc, bits).max(accuracy)).map(Fraction))
            };
            let sides = discs.iter().map(sides).collect();
            Ok(ComplexPoint { coordinates, sides, multiplicity: point.multiplicity, is_real: point.is_real })
        };
        let mut points = enclosures.iter().zip(values).map(point).collect::<Result<Vec<_>>>()?;
        points.order_by(|a, b| a.coordinates.partial_cmp(&b.coordinates).unwrap_or(std::cmp::Ordering::Equal));
        Ok(Some(Self { variables: variables.to_vec(), precision, points, report }))
    }

    /// The problem's variables.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Each side of each box is at most 2^-precision wide.
    pub fn precision(&self) -> u32 {
        self.precision
    }

    /// In lexicographic order.
    pub fn points(&self) -> &[ComplexPoint] {
        &self.points
    }

    /// How they were found.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The output of `rankdrop complex --json`.
    pub fn to_json(&self) -> String {
        let point = |ComplexPoint { sides, multiplicity, is_real, .. }: &ComplexPoint| {
            let ends = |ends: &[Fraction; 2]| ends.each_ref().map(Fraction::to_string);
            let sides = Value::from_iter(sides.iter().map(|parts| json!(parts.each_ref().map(ends))));
            format!(r#"{{"box":{sides},"multiplicity":{multiplicity},"is_real":{is_real}}}"#)
        };
        let (variables, points) = (json!(self.variables), self.points.iter().map(point).collect::<Vec<_>>().join(","));
        let (precision, report) = (self.precision, self.report.json_members());
        format!(
            r#"{{"format":{FORMAT},"variables":{variables},"precision":{precision},"complex":[{points}],{report}}}"#
        )
    }

    fn write_table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_multiple = self.points.iter().any(|point| point.multiplicity > 1);
        let row = |point: &ComplexPoint| {
            let cells = point.sides.iter().map(|parts| written(parts, self.precision.min(SHOWN_BITS)));
            cells.chain(has_multiple.then(|| point.multiplicity.to_string())).collect()
        };
        let extra = has_multiple.then(|| unused_name(&["multiplicity"], &self.variables));
        let heading = self.variables.iter().cloned().chain(extra).collect();
        write_table(f, heading, self.points.iter().take(SHOWN).map(row), self.points.len())
    }
}

/// Each part with the digits that its side supports, up to those of `bits` bits.
fn written(parts: &[[Fraction; 2]; 2], bits: u32) -> String {
    let [re, im] = parts.each_ref().map(|[Fraction(low), Fraction(high)]| {
        let [middle, half] = [low + high, high - low].map(|twice| holding(&(twice >> 1u32), 2 * DOUBLE_BITS));
        let disc = Ball::new(middle.center().clone(), middle.radius() + half.upper());
        let known = (disc.lower().log2() - disc.radius().log2() - 2.0).max(0.0) as u32;
        decimal(&disc, digits::count(known.min(bits)))
    });
    match im.strip_prefix('-') {
        _ if im == "0" => re,
        Some(size) => format!("{re} - {size}i"),
        None => format!("{re} + {im}i"),
    }
}

impl fmt::Display for ComplexPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let real = self.points.iter().filter(|point| point.is_real).count();
        write!(f, "{}, {real} of them real.\n{}", counted(self.points.len(), "isolated point"), self.report)?;
        if f.alternate() && !self.points.is_empty() {
            floating_point::in_default(|| self.write_table(f))
        } else {
            Ok(())
        }
    }
}
