//! Brings the real orbits to the precision that was asked for.
//!
//! Distinct values of a point get disjoint sides, and distinct points disjoint boxes. Since the points are sorted, all
//! permutations of the boxes are then disjoint too.

use malachite_q::Rational;

use super::partition::Partition;
use super::representatives::{Orbit, Representatives};
use super::results::real::RealOrbit;
use crate::arith::integer::bigint::Fraction;
use crate::solution::boxes::clusters;
use crate::solution::digits::{self};
use crate::solution::enclosure::{Disc, grid, interval};
use crate::solution::precision::{finer, first_accuracy, is_sharp};
use crate::support::aside::Aside;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::sorting::Sorting;

/// In the order of the types and their orbits.
pub fn boxes(context: &Context, types: &mut [Representatives], precision: u32) -> Result<Vec<RealOrbit>> {
    let mut bits = precision;
    let sides = loop {
        types.iter_mut().try_for_each(|own| sharpen(context, own, bits))?;
        let orbits = || types.iter().flat_map(|own| &own.orbits);
        let sides: Vec<Vec<_>> =
            orbits().map(|orbit| orbit.coordinates().iter().map(|x| bounds(x, bits)).collect()).collect();
        let is_sorted = |orbit: &Orbit| orbit.values.is_sorted_by(|a, b| bounds(&a.0, bits)[1] < bounds(&b.0, bits)[0]);
        if orbits().all(is_sorted) && clusters(&sides).len() == sides.len() {
            break sides;
        }
        bits = finer(bits);
    };
    let mut found = Vec::new();
    for (orbit, sides) in types.iter().flat_map(|own| &own.orbits).zip(sides) {
        let mut parts: Vec<usize> = orbit.values.iter().map(|(_, count)| *count).collect();
        parts.order_by(|a, b| b.cmp(a));
        let numbers = orbit.coordinates().into_iter().chain(orbit.objective.clone());
        found.push(RealOrbit {
            partition: Partition(parts),
            sides: sides.into_iter().map(|side| side.map(Fraction)).collect(),
            objective: orbit.objective.as_ref().map(|value| bounds(value, precision).map(Fraction)),
            decimals: Aside(numbers.map(|x| digits::decimal(&x, digits::count(precision))).collect()),
        });
        context.check()?;
    }
    Ok(found)
}

fn bounds(x: &Disc, bits: u32) -> [Rational; 2] {
    interval(x, grid(x, bits))
}

/// Makes each number exactly zero, or known to so many bits both after the point and relative to its size.
fn sharpen(context: &Context, own: &mut Representatives, bits: u32) -> Result<()> {
    let is_done =
        |orbit: &Orbit| orbit.values.iter().map(|(value, _)| value).chain(&orbit.objective).all(|x| is_sharp(x, bits));
    let mut accuracy = first_accuracy(bits);
    while !own.orbits.iter().all(is_done) {
        accuracy = own.refine(context, accuracy)? * 3 / 2;
    }
    Ok(())
}
