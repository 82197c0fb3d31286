//! All isolated points of a problem over Q, rounded to doubles and enclosed.

use super::Report;
use super::enclosure::{Enclosure, interval};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::integer::bigint::Fraction;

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
    /// The real and imaginary part of each coordinate: the middles of the sides, rounded.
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
    pub(crate) fn new(enclosures: &[Enclosure], accuracy: i64, report: Report) -> Self {
        let point = |point: &Enclosure| {
            // A part that cannot be told from zero is given as zero.
            let part = |x: &Float, disc: &Ball<Float>| {
                if x.size().is_below(disc.radius()) { 0.0 } else { f64::from_float(x, DOUBLE_BITS) }
            };
            let coordinates =
                point.discs.iter().map(|disc| [part(&disc.center().re, disc), part(&disc.center().im, disc)]).collect();
            let sides = |disc: &Ball<Float>| {
                let imaginary = if point.is_real {
                    Ball::default()
                } else {
                    Ball::new(Complex::real(disc.center().im.clone()), disc.radius())
                };
                [disc, &imaginary].map(|part| interval(part, accuracy).map(Fraction))
            };
            let sides = point.discs.iter().map(sides).collect();
            ComplexPoint { coordinates, sides, multiplicity: point.multiplicity, is_real: point.is_real }
        };
        let mut points: Vec<ComplexPoint> = enclosures.iter().map(point).collect();
        points.sort_by(|a, b| a.coordinates.partial_cmp(&b.coordinates).unwrap_or(std::cmp::Ordering::Equal));
        Self { points, report }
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
