//! All isolated points of a problem over Q, rounded to doubles and enclosed.

use std::fmt;

use serde_json::json;

use super::Report;
use super::display::{SHOWN, counted, unused_name, write_table};
use super::enclosure::{Disc, Enclosure, grid};
use super::entries::{self, Entry, Rectangle, rectangle};
use super::kernel::{self, Kernel};
use super::precision::fine_grid;
use super::reading::{FORMAT, Node, Object, require};
use super::significance::{Square, settle};
use crate::arith::float::ball::Ball;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::integer::bigint::Fraction;
use crate::support::aside::Aside;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::floating_point;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

/// An isolated point, rounded to doubles and enclosed.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPoint {
    coordinates: Aside<Vec<[f64; 2]>>,
    sides: Vec<Rectangle>,
    multiplicity: u64,
    is_real: bool,
    kernel: Option<Box<Kernel<Rectangle>>>,
}

wire!(ComplexPoint { coordinates, sides, multiplicity, is_real, kernel });

/// The isolated points of a problem over Q, approximately. `Display` gives a summary, and `{:#}` adds a table.
#[derive(Clone, Debug, PartialEq)]
pub struct ComplexPoints {
    variables: Vec<String>,
    precision: u32,
    points: Vec<ComplexPoint>,
    report: Report,
}

wire!(ComplexPoints { variables, precision, points, report });

impl ComplexPoint {
    /// The real and imaginary part of each coordinate: the middles of the sides, rounded. They are accurate relative to
    /// the coordinate's modulus, however small that is. A part that cannot be told from zero is given as zero.
    pub fn coordinates(&self) -> &[[f64; 2]] {
        &self.coordinates.0
    }

    /// For each of those parts, a low and a high end that enclose it, at most 2^-precision apart.
    pub fn sides(&self) -> &[[[Fraction; 2]; 2]] {
        &self.sides
    }

    /// With [`Options::kernel`](crate::Options::kernel). Its entries are enclosed as narrowly as the coordinates.
    pub fn kernel(&self) -> Option<&Kernel<[[Fraction; 2]; 2]>> {
        self.kernel.as_deref()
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
    /// There is a kernel for each point, or none.
    pub(crate) fn new(
        context: &Context,
        variables: &[String],
        square: Option<&Square>,
        (enclosures, kernels): (&[Enclosure], Vec<Kernel<Disc>>),
        precision: u32,
        accuracy: i64,
        report: Report,
    ) -> Result<Option<Self>> {
        // The boxes, and two copies of their ends in decimal.
        context.require_memory(6.0 * (enclosures.len() * variables.len()) as f64 * accuracy as f64, "the boxes")?;
        let Some(values) = settle(context, square, None, enclosures, precision + 4, accuracy)? else {
            return Ok(None);
        };
        let point = |(k, (point, discs)): (usize, (&Enclosure, Vec<Disc>))| {
            context.check()?;
            // A part that cannot be told from zero is given as zero.
            let part = |x: &Float, disc: &Ball<Float>| {
                if x.size().is_below(disc.radius()) { 0.0 } else { f64::from_float(x, DOUBLE_BITS) }
            };
            let coordinates =
                discs.iter().map(|disc| [part(&disc.center().re, disc), part(&disc.center().im, disc)]).collect();
            let sides = discs.iter().map(|x| rectangle(x, point.is_real, grid(x, precision).max(accuracy))).collect();
            let kernel =
                kernels.get(k).map(|own| own.map(&|x| rectangle(x, point.is_real, fine_grid(x, precision))).into());
            let Enclosure { multiplicity, is_real, .. } = *point;
            Ok(ComplexPoint { coordinates: Aside(coordinates), sides, multiplicity, is_real, kernel })
        };
        let mut points = enclosures.iter().zip(values).enumerate().map(point).collect::<Result<Vec<_>>>()?;
        points.order_by(|a, b| a.coordinates().partial_cmp(b.coordinates()).unwrap_or(std::cmp::Ordering::Equal));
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
        let point = |ComplexPoint { sides, multiplicity, is_real, kernel, .. }: &ComplexPoint| {
            let (sides, kernel) = (entries::list(sides), kernel::json_members(kernel.as_deref()));
            format!(r#"{{"box":{sides},"multiplicity":{multiplicity},"is_real":{is_real}{kernel}}}"#)
        };
        let (variables, points) = (json!(self.variables), self.points.iter().map(point).collect::<Vec<_>>().join(","));
        let (precision, report) = (self.precision, self.report.listing_members());
        format!(
            r#"{{"format":{FORMAT},"variables":{variables},"precision":{precision},"complex":[{points}],{report}}}"#
        )
    }

    pub(crate) fn read(file: &Object) -> Result<Self> {
        let (variables, precision) = (file.variables()?, file.precision()?);
        let points = file.each("complex", "point", &|point| {
            let sides = point.per_variable("box", variables.len(), &|parts| Rectangle::read(parts, precision))?;
            let is_real = point.get("is_real", Node::truth)?;
            let is_flat = sides.iter().all(|[_, imaginary]| imaginary.iter().all(|end| end.0 == 0));
            require(is_real == is_flat, "is_real", "it does not fit the imaginary parts")?;
            let coordinates = Aside(sides.iter().map(|parts| parts.each_ref().map(entries::rounded)).collect());
            let (multiplicity, kernel) = (point.get("multiplicity", Node::positive)?, kernel::read(&point, precision)?);
            Ok(ComplexPoint { coordinates, sides, multiplicity, is_real, kernel })
        })?;
        kernel::check_alike(points.iter().map(ComplexPoint::kernel))?;
        let report = file.report(&Vec::from_iter(points.iter().map(ComplexPoint::multiplicity)), true)?;
        Ok(Self { variables, precision, points, report })
    }

    fn write_table(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_multiple = self.points.iter().any(|point| point.multiplicity > 1);
        let row = |point: &ComplexPoint| {
            let cells = point.sides.iter().map(|parts| parts.shown(self.precision));
            cells.chain(has_multiple.then(|| point.multiplicity.to_string())).collect()
        };
        let extra = has_multiple.then(|| unused_name(&["multiplicity"], &self.variables));
        let heading = self.variables.iter().cloned().chain(extra).collect();
        write_table(f, heading, self.points.iter().take(SHOWN).map(row).collect(), self.points.len())?;
        kernel::write_tables(f, self.points.iter().map(ComplexPoint::kernel), self.precision)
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
