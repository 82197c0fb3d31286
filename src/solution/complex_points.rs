//! All isolated points of a problem over Q, rounded to doubles and enclosed.

use super::Report;
use super::enclosure::{Disc, Enclosure, grid, interval};
use super::significance::{Square, settle};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::integer::bigint::Fraction;
use crate::support::context::Context;
use crate::support::error::Result;

/// An isolated point, rounded to doubles and enclosed.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPoint {
    coordinates: Vec<[f64; 2]>,
    sides: Vec<[[Fraction; 2]; 2]>,
    multiplicity: u64,
    is_real: bool,
}

/// The isolated points of a problem over Q, approximately.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPoints {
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
        points.sort_by(|a, b| a.coordinates.partial_cmp(&b.coordinates).unwrap_or(std::cmp::Ordering::Equal));
        Ok(Some(Self { points, report }))
    }

    /// In lexicographic order.
    pub fn points(&self) -> &[ComplexPoint] {
        &self.points
    }

    /// How they were found.
    pub fn report(&self) -> &Report {
        &self.report
    }
}
