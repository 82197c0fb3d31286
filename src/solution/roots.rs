//! Encloses the points of an exact Kronecker form, by isolating all roots of its eliminant.
//!
//! Aberth's iteration moves all approximations z_i at once, from circles read off the Newton polygon. A disc of radius
//! d |w / w'| around any number holds a root, so d such discs that are pairwise apart hold one each. If a disc, widened
//! to be its own conjugate, still meets no other, its root is real. The precision doubles until all that holds.
//!
//! Cost: O(d^2) long operations per sweep, eight roots at a time. It serves the points that come from exact lifting.

use std::sync::Arc;

use super::enclosure::{Enclosure, first_overlap};
use super::exact::{Exact, derivative};
use super::significance::sets::with_zeros;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::horner::Polynomial;
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::arith::simd::LANES;
use crate::support::context::Context;
use crate::support::error::Result;
use crate::support::parallel::Parallel;
use crate::support::sorting::Sorting;
use crate::support::wire::wire;

const FIRST_BITS: u64 = 128;
/// Simple roots settle within this many sweeps, and a cluster takes about one more for each bit.
const USUAL_SWEEPS: u64 = 64;
/// A value that is less than this many times its rounding error cannot improve its root.
const ROUNDING_LEVEL: f64 = 4.0;
/// The pull of the other approximations is needed to only this many bits.
const PULL_BITS: u64 = 60;
/// Doubles give the difference of two approximations if its square is above this part of one's square.
const APART: f64 = 1e-16;

pub struct Roots {
    pub exact: Arc<Exact>,
    pub multiplicity: u64,
    approximations: Vec<Complex<Float>>,
    bits: u64,
}

wire!(Roots { exact, multiplicity, approximations, bits });

/// A disc that holds exactly one root of the eliminant.
struct Root {
    disc: Ball<Float>,
    is_real: bool,
}

/// What a sweep makes of an approximation.
enum Progress {
    Moved(Complex<Float>),
    /// The precision cannot improve it. A root lies within this distance.
    Settled(Magnitude),
}

/// w and w', at one precision.
struct Eliminant {
    value: Polynomial,
    slope: Polynomial,
}

impl Roots {
    pub fn new(exact: Exact, multiplicity: u64) -> Self {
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
        Self { exact: Arc::new(exact), multiplicity, approximations, bits: FIRST_BITS }
    }

    /// The points in discs of radius at most 2^-`accuracy`. A coordinate that is zero is exactly so. The real ones
    /// always come in the same order.
    pub fn enclose(&mut self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        with_zeros(context, &self.exact.clone(), accuracy, real_only, |accuracy, real_only| {
            self.discs(context, accuracy, real_only)
        })
    }

    fn discs(&mut self, context: &Context, accuracy: i64, real_only: bool) -> Result<Vec<Enclosure>> {
        let slope = derivative(&self.exact.eliminant);
        loop {
            let [value, slope] = [&self.exact.eliminant, &slope].map(|f| Polynomial::new(f, self.bits));
            let eliminant = Eliminant { value, slope };
            if let Some(mut roots) = self.isolate(context, &eliminant)? {
                roots.retain(|root| root.is_real || !real_only);
                roots.order_by_key(|root| root.is_real.then(|| root.disc.center().re.to_rational()));
                let is_sharp = |point: &Enclosure| {
                    point.discs.iter().all(|x| x.radius().is_below(Magnitude::power_of_two(-accuracy)))
                };
                if let Some(points) = self.points(context, &eliminant, &roots)?.filter(|all| all.iter().all(is_sharp)) {
                    return Ok(points);
                }
            }
            self.bits *= 2;
        }
    }

    /// x_j = V_j / w' at each root. `None` if w' is not seen to miss zero.
    fn points(&self, context: &Context, eliminant: &Eliminant, roots: &[Root]) -> Result<Option<Vec<Enclosure>>> {
        let discs: Vec<_> = roots.iter().map(|root| root.disc.clone()).collect();
        let values = |f: &Polynomial| {
            let batches = discs.chunks(LANES).try_par_map(|batch| context.check().map(|()| f.on(batch)));
            batches.map(|batches| batches.concat())
        };
        let Some(scales) =
            values(&eliminant.slope)?.iter().map(|x| x.reciprocal(self.bits)).collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };
        let numerators = self.exact.numerators.iter().try_par_map(|f| values(&Polynomial::new(f, self.bits)))?;
        let point = |(i, root): (usize, &Root)| Enclosure {
            discs: numerators.iter().map(|values| values[i].times(&scales[i], self.bits)).collect(),
            is_real: root.is_real,
            multiplicity: self.multiplicity,
        };
        Ok(Some(roots.iter().enumerate().map(point).collect()))
    }

    /// Iterates at the current precision. `None` unless that gives all roots discs that are apart.
    fn isolate(&mut self, context: &Context, eliminant: &Eliminant) -> Result<Option<Vec<Root>>> {
        let mut radii: Vec<Option<Magnitude>> = vec![None; self.approximations.len()];
        for _ in 0..USUAL_SWEEPS + self.bits {
            let moving: Vec<usize> = (0..radii.len()).filter(|&i| radii[i].is_none()).collect();
            if moving.is_empty() {
                break;
            }
            for (&i, progress) in moving.iter().zip(self.sweep(context, eliminant, &moving)?) {
                match progress {
                    Progress::Moved(z) => self.approximations[i] = z,
                    Progress::Settled(radius) => radii[i] = Some(radius),
                }
            }
        }
        let root = |(z, radius): (_, Option<Magnitude>)| radius.filter(|r| r.is_finite()).map(|r| Root::around(z, r));
        let roots: Option<Vec<Root>> = self.approximations.iter().zip(radii).map(root).collect();
        Ok(roots
            .filter(|roots| first_overlap(&roots.iter().map(|root| root.disc.clone()).collect::<Vec<_>>()).is_none()))
    }

    /// One of Aberth's steps for each of the approximations at these positions.
    fn sweep(&self, context: &Context, eliminant: &Eliminant, moving: &[usize]) -> Result<Vec<Progress>> {
        let (all, bits) = (&self.approximations, self.bits);
        let doubles: Vec<Double> = all.iter().map(|z| Double::from_floats(z, DOUBLE_BITS)).collect();
        let step = |i: usize, value: Ball<Float>, slope: Ball<Float>| {
            let distance = value.upper() / slope.lower();
            let is_rounding = !(value.radius() * ROUNDING_LEVEL).is_below(value.upper());
            if is_rounding || distance.is_below(all[i].size() * Float::unit(bits) * ROUNDING_LEVEL) {
                return Progress::Settled((distance * all.len() as f64).inflated());
            }
            let divisor = slope.center().minus(&value.center().times(&self.pull(i, &doubles), bits), bits);
            let step = divisor.reciprocal(bits).map(|scale| value.center().times(&scale, bits));
            Progress::Moved(all[i].minus(&step.unwrap_or_default(), bits))
        };
        let batch = |batch: &[usize]| {
            context.check()?;
            let points: Vec<_> = batch.iter().map(|&i| Ball::exact(all[i].clone())).collect();
            let values = eliminant.value.on(&points).into_iter().zip(eliminant.slope.on(&points));
            Ok(batch.iter().zip(values).map(|(&i, (value, slope))| step(i, value, slope)).collect::<Vec<_>>())
        };
        Ok(moving.chunks(LANES).try_par_map(batch)?.into_iter().flatten().collect())
    }

    /// The sum of 1 / (z_i - z_j) over the other approximations, which `doubles` holds rounded.
    fn pull(&self, i: usize, doubles: &[Double]) -> Complex<Float> {
        let (z, mut far, mut near) = (doubles[i], Double::default(), Complex::default());
        for (other, rounded) in self.approximations.iter().zip(doubles) {
            let difference = z.minus(rounded, DOUBLE_BITS);
            let square = difference.re.powi(2) + difference.im.powi(2);
            if square.is_normal() && square > APART * (z.re.powi(2) + z.im.powi(2)) {
                far = far.plus(&difference.conjugate().scaled(1.0 / square), DOUBLE_BITS);
            } else if let Some(term) = self.approximations[i].minus(other, self.bits).reciprocal(PULL_BITS) {
                near = near.plus(&term, PULL_BITS);
            }
        }
        near.plus(&far.to_floats(), PULL_BITS)
    }
}

impl Root {
    /// A disc that meets the real axis is widened to be its own conjugate.
    fn around(z: &Complex<Float>, radius: Magnitude) -> Self {
        if radius.inflated().is_below(z.im.size()) {
            return Self { disc: Ball::new(z.clone(), radius), is_real: false };
        }
        Self { disc: Ball::new(Complex::real(z.re.clone()), (radius + z.im.size()).inflated()), is_real: true }
    }
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{Abs, Pow};
    use malachite_nz::integer::Integer;
    use malachite_q::Rational;

    use super::*;
    use crate::testing;

    #[test]
    fn real_roots_are_told_from_close_and_nearly_real_ones() {
        let unit = Integer::from(10).pow(60);
        let close = [Rational::from(1) + Rational::from(10).pow(-60i64), Rational::from(&unit).pow(6u64)];
        let mut expected: Vec<Rational> = (-3..25).map(Rational::from).chain(close).collect();
        // The roots ±i / 10^30, and then each of the others.
        let mut w = vec![1.into(), 0.into(), unit];
        for root in &expected {
            let (d, n) = (
                Integer::from(root.denominator_ref()),
                Integer::from_sign_and_abs_ref(*root >= 0, root.numerator_ref()),
            );
            let term = |k: usize, factor: &Integer| w.get(k).map_or(Integer::from(0), |c| c * factor);
            w = (0..=w.len()).map(|k| term(k.wrapping_sub(1), &d) - term(k, &n)).collect();
        }
        // x = Y has the numerator Y w' - d w.
        let degree = w.len() as i64 - 1;
        let numerator = w.iter().zip(0..degree).map(|(c, k)| c * Integer::from(k - degree)).collect();
        let exact = Exact { eliminant: w, numerators: vec![numerator] };
        let points = Roots::new(exact, 1).enclose(&testing::context(), 250, true).unwrap();
        let mut found: Vec<Rational> = points.iter().map(|point| point.discs[0].center().re.to_rational()).collect();
        found.sort();
        expected.sort();
        assert_eq!(found.len(), expected.len());
        assert!(found.into_iter().zip(expected).all(|(x, y)| (x - y).abs() << 250u32 <= 1));
    }
}
