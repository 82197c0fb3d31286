//! Decides which values of polynomials at isolated points are equal, and gives them a polynomial over Z.
//!
//! The distinct values at all complex points are counted modulo a random prime. Equal values have discs that meet. So
//! once the discs fall into that many clusters, each cluster is one value.
//!
//! Cost: the parametrizations, one characteristic polynomial for each, and discs for the points that are not real too.

use std::cmp::Ordering;

use malachite_q::Rational;

use super::Isolated;
use super::images::{from_images, square_free_part, values_of};
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::integer::rational::residue_of_fraction;
use crate::arith::modular::field::Field;
use crate::arith::modular::poly;
use crate::problem::algebra::Poly;
use crate::solution::boxes::clusters;
use crate::solution::enclosure::{Enclosure, interval};
use crate::solution::exact::IntegerPoly;
use crate::solution::modular::{Kronecker, Points};
use crate::solution::values::{Evaluator, working_bits};
use crate::support::context::Context;
use crate::support::error::{Attempt, Result, Setback, Unlucky, redraw};
use crate::support::random::Random;

const FIRST_ACCURACY: i64 = 128;
const DRAWS: usize = 6;

/// A polynomial at each of some points.
pub struct Values<'a> {
    pub points: &'a mut Isolated,
    pub polynomial: &'a Poly,
}

/// For each real point of each list, a number that is the same just where the value is. Each list has a real point.
pub fn ties(context: &Context, lists: &mut [Values]) -> Result<Vec<Vec<usize>>> {
    let mut random = context.random(lists.iter().flat_map(|list| list.points.problem().fingerprint()));
    redraw(DRAWS, || ties_by_one_prime(context, lists, &mut random)).map_err(Setback::into_error)
}

fn ties_by_one_prime(context: &Context, lists: &mut [Values], random: &mut Random) -> Attempt<Vec<Vec<usize>>> {
    let (field, mut product) = (Field::random(random), vec![1]);
    for list in lists.iter_mut() {
        product = poly::mul(&field, &product, &list.modulo(context, &field)?);
    }
    let (distinct, mut accuracy) = (poly::degree(&square_free_part(&field, &product)), FIRST_ACCURACY);
    loop {
        let (mut rectangles, mut real) = (Vec::new(), vec![Vec::new(); lists.len()]);
        for (list, real) in lists.iter_mut().zip(&mut real) {
            for (rectangle, is_real) in list.rectangles(context, accuracy)? {
                real.extend(is_real.then_some(rectangles.len()));
                rectangles.push(rectangle);
            }
        }
        let (clusters, mut labels) = (clusters(&rectangles), vec![0; rectangles.len()]);
        for (label, cluster) in clusters.iter().enumerate() {
            cluster.iter().for_each(|&k| labels[k] = label);
        }
        match clusters.len().cmp(&distinct) {
            Ordering::Less => accuracy *= 2,
            Ordering::Equal => return Ok(real.iter().map(|list| list.iter().map(|&k| labels[k]).collect()).collect()),
            Ordering::Greater => return Err(Unlucky::Prime.into()),
        }
    }
}

impl Values<'_> {
    /// The square-free polynomial whose roots are the values at all complex points. Requires a point.
    pub fn polynomial(&mut self, context: &Context) -> Result<IntegerPoly> {
        let mut random = context.random(self.points.problem().fingerprint());
        let mut image = |field: &Field, _| {
            Ok(Kronecker { eliminant: square_free_part(field, &self.modulo(context, field)?), numerators: Vec::new() })
        };
        let lifted = redraw(DRAWS, || from_images(context, &mut random, &mut image));
        Ok(lifted.map_err(Setback::into_error)?.eliminant)
    }

    fn is_constant(&self) -> bool {
        self.polynomial.degree() == 0
    }

    /// A polynomial whose roots are the values.
    fn modulo(&mut self, context: &Context, field: &Field) -> Attempt<poly::Poly> {
        if self.polynomial.coefficients().any(|c| residue_of_fraction(field, c).is_none()) {
            return Err(Unlucky::Prime.into());
        }
        if self.is_constant() {
            let coordinates = vec![Vec::new(); self.points.problem().variables().len()];
            return Ok(values_of(context, field, self.polynomial, &Points { eliminant: vec![0, 1], coordinates })?);
        }
        let mut product = vec![1];
        for (_, set) in self.points.exact(context)? {
            let points = set.points(field).ok_or(Unlucky::Prime)?;
            product = poly::mul(field, &product, &values_of(context, field, self.polynomial, &points)?);
        }
        Ok(product)
    }

    /// Bounds on each value's real and imaginary part, and whether its point is real.
    fn rectangles(&mut self, context: &Context, accuracy: i64) -> Result<Vec<(Vec<[Rational; 2]>, bool)>> {
        let evaluator = Evaluator::new(self.points.problem().variables().len(), self.polynomial);
        let rectangle = |Enclosure { discs, is_real, .. }| {
            let value = evaluator.on(context, &discs, working_bits(&discs, accuracy))?;
            let imaginary = Ball::new(Complex::real(value.center().im.clone()), value.radius());
            Ok((vec![interval(&value, accuracy), interval(&imaginary, accuracy)], is_real))
        };
        let real_only = self.is_constant();
        self.points.enclose(context, accuracy, real_only)?.into_iter().map(rectangle).collect()
    }
}
