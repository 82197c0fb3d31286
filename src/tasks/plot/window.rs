//! The part of the plane that a plot shows. It is exact, so it may be tiny or far from the origin.
//!
//! By default it holds the result's points, and the landmarks of the curves that are not far from those: where a curve
//! turns back in either direction, and where two cross. The solver finds them, for curves of low degree.

use std::f64::consts::LOG10_2;

use malachite_base::num::arithmetic::traits::{Abs, Ceiling, Pow};
use malachite_base::num::basic::traits::{One, Zero};
use malachite_base::num::logic::traits::SignificantBits;
use malachite_q::Rational;

use super::scene::{Point, Scene, short_middle};
use crate::problem::Problem;
use crate::problem::algebra::Poly;
use crate::problem::statement::Statement;
use crate::solution::digits::decimal;
use crate::solution::enclosure::holding;
use crate::solve::real_points_in;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::options::Options;
use crate::tasks::geometry::factor::factors;

/// Landmarks are sought on so many curves, in systems with at most so many solutions and coefficients of so many bits.
const MOST_CURVES: usize = 12;
const MOST_SOLUTIONS: u64 = 64;
const MOST_BITS: u64 = 1000;
/// A landmark is left out if it is so many times further away than the points are apart.
const FAR: u32 = 12;
/// The axes get one scale unless one span is so many times the other.
const UNEQUAL: u32 = 20;
/// A span below 2 to the minus this, relative to the distance from the origin, is rounding.
const ROUNDING_BITS: u32 = 56;

pub struct Window(pub [Axis; 2]);

pub struct Axis {
    pub low: Rational,
    pub width: Rational,
}

/// The least and the greatest coordinate on each axis.
fn hull(points: &[Point]) -> Option<[[Rational; 2]; 2]> {
    let ends =
        |j: usize| Some([points.iter().map(|x| &x[j]).min()?.clone(), points.iter().map(|x| &x[j]).max()?.clone()]);
    Some([ends(0)?, ends(1)?])
}

fn span([low, high]: &[Rational; 2]) -> Rational {
    Some(high - low).filter(|span| span << ROUNDING_BITS > low.abs()).unwrap_or_default()
}

impl Window {
    pub fn given(ends: [[f64; 2]; 2]) -> Result<Self> {
        let axis = |[low, high]: [f64; 2]| match (Rational::try_from(low), Rational::try_from(high)) {
            (Ok(low), Ok(high)) if low < high => Ok(Axis { width: high - &low, low }),
            _ => Err(Error::new(ErrorKind::InvalidOption, "each axis needs a finite low end below its high end")
                .at("window")),
        };
        Ok(Self([axis(ends[0])?, axis(ends[1])?]))
    }

    pub fn around(context: &Context, scene: &Scene) -> Result<Self> {
        let mut points: Vec<Point> = scene.marks.iter().map(|mark| mark.point.clone()).collect();
        let mut landmarks = landmarks(context, scene)?;
        if let Some(ends) = hull(&points) {
            let reach = span(&ends[0]).max(span(&ends[1])) * Rational::from(FAR);
            landmarks.retain(|x| reach == 0 || x.iter().zip(&ends).all(|(x, [low, _])| (x - low).abs() <= reach));
        }
        points.extend(landmarks);
        let ends = hull(&points).unwrap_or_default();
        let (spans, centers) = (ends.each_ref().map(span), ends.map(|[low, high]| (low + high) >> 1u32));
        let [least, most] = [spans.iter().min(), spans.iter().max()].map(|span| span.cloned().unwrap_or_default());
        // A single point is shown with the origin, or within a unit of it.
        let alone = centers.iter().map(|x| x.abs() << 1u32).fold(Rational::from(3), Rational::max);
        Ok(Self([0, 1].map(|j| {
            let span = match () {
                () if most == 0 => &alone,
                () if least == 0 || most <= &least * Rational::from(UNEQUAL) => &most,
                () => &spans[j],
            };
            // Short numbers keep the change of coordinates cheap.
            let unit = Rational::ONE << (span.floor_log_base_2_abs() - 8);
            let rounded = |x: Rational| Rational::from((x / &unit).ceiling()) * &unit;
            let width = rounded(span * Rational::from_signeds(3, 2));
            Axis { low: rounded(centers[j].clone()) - (&width >> 1u32), width }
        })))
    }
}

fn landmarks(context: &Context, scene: &Scene) -> Result<Vec<Point>> {
    // Without constraints, the objective's own levels are all there is to see.
    let levels: Vec<Poly> = scene.level_curves().filter(|_| scene.curves().next().is_none()).collect();
    let mut curves = Vec::new();
    for f in scene
        .curves()
        .chain(&levels)
        .filter(|f| f.degree() > 0 && f.coefficients().all(|c| c.significant_bits() <= MOST_BITS))
    {
        if curves.len() < MOST_CURVES {
            curves.extend(factors(context, f)?);
        }
    }
    curves.truncate(MOST_CURVES);
    let mut found = Vec::new();
    for (k, f) in curves.iter().enumerate() {
        for g in [f.partial(0), f.partial(1)].iter().chain(&curves[..k]) {
            found.extend(crossings(context, f, g)?);
        }
    }
    // Lines and hyperbolas have none, but come nearest to the origin somewhere.
    if hull(&found).is_none_or(|ends| ends.iter().all(|ends| span(ends) == 0)) {
        let [x, y] = [0, 1].map(|j| Poly::variable(2, j));
        for f in &curves {
            let nearest = crossings(context, f, &x.times(&f.partial(1)).minus(&y.times(&f.partial(0))))?;
            found.extend(
                nearest.into_iter().flat_map(|point| [point.each_ref().map(|x| x << 1u32), [Rational::ZERO; 2]]),
            );
        }
    }
    Ok(found)
}

/// The real isolated ones, if they are quick to find.
fn crossings(context: &Context, f: &Poly, g: &Poly) -> Result<Vec<Point>> {
    if !(1..=MOST_SOLUTIONS).contains(&(f.degree() * g.degree())) {
        return Ok(Vec::new());
    }
    let statement = Statement { variables: 2, equations: vec![f.clone(), g.clone()], ..Statement::default() };
    let real = real_points_in(&context.silent(), &Problem::derived(statement)?, &Options::new(), None)?;
    Ok(real.points().iter().map(|point| [0, 1].map(|j| short_middle(&point.sides()[j]))).collect())
}

impl Axis {
    /// From 0 at the low end to 1 at the high one.
    pub fn place(&self, x: &Rational) -> f64 {
        crate::Fraction((x - &self.low) / &self.width).to_f64()
    }

    /// At most about so many round numbers, each with its place and its exact text.
    pub fn ticks(&self, most: u32) -> Vec<(f64, String)> {
        let least_step = &self.width / Rational::from(most);
        let power = Rational::from(10).pow((least_step.floor_log_base_2_abs() as f64 * LOG10_2).floor() as i64);
        let steps = [1, 2, 5, 10, 20, 50].map(|factor| &power * Rational::from(factor));
        let step = steps.into_iter().find(|step| *step >= least_step).expect("the power is within a factor of 20");
        let first = Rational::from((&self.low / &step).ceiling());
        let text = |multiple: &Rational| {
            let digits = (multiple.significant_bits() as f64 * LOG10_2) as usize + 7;
            decimal(&holding(&(multiple * &step), 4 * digits as u64 + 16), digits)
        };
        let multiples = (0..=most).map(|k| &first + Rational::from(k));
        multiples.map(|k| (self.place(&(&k * &step)), text(&k))).filter(|(place, _)| *place <= 1.0).collect()
    }
}
