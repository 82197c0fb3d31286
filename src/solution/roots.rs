//! Encloses the points of an exact Kronecker form, by isolating all roots of its eliminant.
//!
//! Aberth's iteration moves all approximations z_i at once, from circles read off the Newton polygon. A disc of radius
//! d |w / w'| around any number holds a root, so d such discs that are pairwise apart hold one each. If a disc, widened
//! to be its own conjugate, still meets no other, its root is real. The precision doubles until all that holds.
//!
//! Cost: O(d^2) long operations per sweep. It serves multiple points, and whatever the numeric way has missed.

use malachite_nz::integer::Integer;
use rayon::prelude::*;

use super::enclosure::{Enclosure, first_overlap};
use super::exact::Exact;
use super::significance::sets::with_zeros;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{Float, Real};
use crate::support::context::Context;
use crate::support::error::Result;

const FIRST_BITS: u64 = 128;
/// The pull of the other approximations is needed to only this many bits.
const PULL_BITS: u64 = 60;

pub struct Roots<'a> {
    exact: &'a Exact,
    multiplicity: u64,
    approximations: Vec<Complex<Float>>,
    bits: u64,
}

/// A disc around a root, and whether the root is real.
type Root = (Ball<Float>, bool);
type Coefficients = Vec<Ball<Float>>;

fn horner(f: &Coefficients, z: &Ball<Float>, bits: u64) -> Ball<Float> {
    f.iter().rev().fold(Ball::default(), |sum, c| sum.times(z, bits).plus(c, bits))
}

impl<'a> Roots<'a> {
    pub fn new(exact: &'a Exact, multiplicity: u64) -> Self {
        let mut hull: Vec<(usize, f64)> = Vec::new();
        for (k, c) in exact.eliminant.iter().enumerate().filter(|(_, c)| **c != 0) {
            let height = Float::from(c.clone()).size().log2();
            while matches!(hull[..], [.., (i, a), (j, b)] if (b - a) * (k - i) as f64 <= (height - a) * (j - i) as f64)
            {
                hull.pop();
            }
            hull.push((k, height));
        }
        let mut approximations = vec![Complex::default(); hull[0].0];
        for edge in hull.windows(2) {
            let (count, drop) = (edge[1].0 - edge[0].0, edge[0].1 - edge[1].1);
            let log_radius = drop / count as f64;
            // Odd offsets keep the circles from being symmetric.
            let point = |k: usize| {
                Double::cis((k as f64 + 0.29) / count as f64 + 0.618 * edge[0].0 as f64)
                    .scaled(log_radius.fract().exp2())
            };
            approximations.extend((0..count).map(|k| point(k).to_floats().shifted(log_radius.trunc() as i64)));
        }
        Self { exact, multiplicity, approximations, bits: FIRST_BITS }
    }

    /// The points in discs of radius at most 2^-`accuracy`. A coordinate that is zero is exactly so.
    pub fn enclose(&mut self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        with_zeros(context, self.exact, accuracy, real_only, |accuracy, real_only| {
            self.discs(context, accuracy, real_only)
        })
    }

    fn discs(&mut self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        loop {
            let balls = |f: &[Integer]| -> Coefficients {
                f.iter().map(|c| Ball::around(&c.clone().into(), self.bits)).collect()
            };
            let derivative: Vec<Integer> =
                self.exact.eliminant.iter().zip(0u64..).skip(1).map(|(c, k)| c * Integer::from(k)).collect();
            let (eliminant, derivative) = (balls(&self.exact.eliminant), balls(&derivative));
            let numerators: Vec<Coefficients> = self.exact.numerators.iter().map(|f| balls(f)).collect();
            if let Some(roots) = self.isolate(context, &eliminant, &derivative)? {
                let enclose = |(root, is_real): Root| {
                    context.check()?;
                    let scale = horner(&derivative, &root, self.bits).reciprocal(self.bits);
                    let discs = scale.map(|scale| {
                        numerators
                            .iter()
                            .map(|f| horner(f, &root, self.bits).times(&scale, self.bits))
                            .collect::<Vec<_>>()
                    });
                    let is_sharp = |discs: &Vec<Ball<Float>>| {
                        discs.iter().all(|x| x.radius().is_below(Magnitude::power_of_two(-accuracy)))
                    };
                    Ok(discs.filter(is_sharp).map(|discs| Enclosure {
                        discs,
                        is_real,
                        multiplicity: self.multiplicity,
                    }))
                };
                if let Some(points) = roots
                    .into_par_iter()
                    .filter(|(_, is_real)| *is_real || !real_only)
                    .map(enclose)
                    .collect::<Result<_>>()?
                {
                    return Ok(points);
                }
            }
            self.bits *= 2;
        }
    }

    /// Iterates at the current precision. Returns a disc for each root and whether it is real, if they are apart.
    fn isolate(
        &mut self,
        context: &Context,
        eliminant: &Coefficients,
        derivative: &Coefficients,
    ) -> Result<Option<Vec<Root>>> {
        let (bits, count) = (self.bits, self.approximations.len());
        // The radius of an approximation that the precision cannot improve.
        let mut radii: Vec<Option<Magnitude>> = vec![None; count];
        for _ in 0..64 + bits {
            let sweep = |i: usize| {
                context.check()?;
                let z = Ball::exact(self.approximations[i].clone());
                let (value, slope) = (horner(eliminant, &z, bits), horner(derivative, &z, bits));
                if !(value.radius() * 4.0).is_below(value.upper()) {
                    return Ok((i, Err((value.upper() / slope.lower() * count as f64).inflated())));
                }
                let others =
                    self.approximations.iter().filter_map(|other| z.center().minus(other, bits).reciprocal(PULL_BITS));
                let pull = others.fold(Complex::default(), |sum, term| sum.plus(&term, PULL_BITS));
                let step = slope
                    .center()
                    .minus(&value.center().times(&pull, bits), bits)
                    .reciprocal(bits)
                    .map(|scale| value.center().times(&scale, bits));
                Ok((i, Ok(z.center().minus(&step.unwrap_or_default(), bits))))
            };
            let moves =
                (0..count).into_par_iter().filter(|&i| radii[i].is_none()).map(sweep).collect::<Result<Vec<_>>>()?;
            if moves.is_empty() {
                break;
            }
            for (i, outcome) in moves {
                match outcome {
                    Ok(moved) => self.approximations[i] = moved,
                    Err(radius) => radii[i] = Some(radius),
                }
            }
        }
        let disc = |(z, radius): (&Complex<Float>, Option<Magnitude>)| {
            let radius = radius.filter(|radius| radius.is_finite())?;
            let is_real = !radius.inflated().is_below(z.im.size());
            Some((
                if is_real {
                    Ball::new(Complex::real(z.re.clone()), (radius + z.im.size()).inflated())
                } else {
                    Ball::new(z.clone(), radius)
                },
                is_real,
            ))
        };
        let roots: Option<Vec<_>> = self.approximations.iter().zip(radii).map(disc).collect();
        Ok(roots
            .filter(|roots| first_overlap(&roots.iter().map(|(disc, _)| disc.clone()).collect::<Vec<_>>()).is_none()))
    }
}
