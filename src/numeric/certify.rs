//! Certifies points of the scaled input at any precision, and sharpens those that are certified.

use std::sync::OnceLock;

pub use super::krawczyk::{Certified, Refusal};
use super::krawczyk::{Test, Verdict};
use super::scaling::Scaled;
use super::work;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::Complex;
use crate::arith::float::double_double::{DOUBLE_DOUBLE_BITS, DoubleDouble};
use crate::arith::float::real::{DOUBLE_BITS, Float};
use crate::plan::cost::Shape;
use crate::problem::evaluation::{EvaluationPlan, Roles};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};

/// Doublings of the precision after which a box that does not shrink is a fault.
const SHARPENINGS: usize = 24;
/// Bits that a sharpening takes beyond those that are missing.
const SHARPENING_MARGIN: u64 = 12;
/// One sharpening multiplies the precision by this at most.
const MOST_GROWTH: u64 = 8;

pub struct Certifier {
    pub scaled: Scaled,
    doubles: EvaluationPlan<Ball<f64>>,
    pairs: OnceLock<EvaluationPlan<Ball<DoubleDouble>>>,
    floats: EvaluationPlan<Ball<Float>>,
}

impl Certifier {
    pub fn new(scaled: Scaled) -> Self {
        let exact = |c: &Float, k: u32| {
            Ball::exact(Complex::real(Float { mantissa: &c.mantissa * malachite_nz::integer::Integer::from(k), ..*c }))
        };
        let floats = EvaluationPlan::new(&scaled.equations, &Roles::square(scaled.shifts.len(), 0, 0..0), exact);
        Self {
            doubles: floats.map(|c| Ball::around(&c.center().re, DOUBLE_BITS)),
            pairs: OnceLock::new(),
            floats,
            scaled,
        }
    }

    /// The largest multiplier.
    fn chart(&self, point: &[Complex<Float>]) -> usize {
        let n = self.scaled.variables;
        (n..point.len())
            .reduce(|best, j| if point[best].size().is_below(point[j].size()) { j } else { best })
            .unwrap_or(n)
    }

    /// The counted work of one test.
    pub fn seconds(&self, bits: u64) -> f64 {
        let Shape { unknowns, monomials, terms } = Shape::of(&self.doubles);
        let product = match bits {
            DOUBLE_BITS => work::DOUBLE_BALL,
            DOUBLE_DOUBLE_BITS => work::DOUBLE_DOUBLE_BALL,
            _ => work::FLOAT_BALL * (1.0 + (bits as f64 / 1024.0).powf(1.5)),
        };
        (terms + 3.0 * monomials + unknowns * (0.5 * unknowns.powi(2) + 40.0)) * product
    }

    /// Proves with `bits` bits that there is a regular root near `point`.
    pub fn certify(&self, context: &Context, point: &[Complex<Float>], bits: u64) -> Result<Verdict> {
        self.test(context, point, self.chart(point), bits)
    }

    fn test(&self, context: &Context, point: &[Complex<Float>], chart: usize, bits: u64) -> Result<Verdict> {
        let n = self.scaled.variables;
        match bits {
            DOUBLE_BITS => Test { plan: &self.doubles, n, chart, bits, context }.run(point),
            DOUBLE_DOUBLE_BITS => {
                let plan = self.pairs.get_or_init(|| self.floats.map(|c| Ball::around(&c.center().re, bits)));
                Test { plan, n, chart, bits, context }.run(point)
            }
            _ => Test { plan: &self.floats, n, chart, bits, context }.run(point),
        }
    }

    /// The same root, certified with `bits` bits if those are more and enough.
    pub fn polished(&self, context: &Context, root: &Certified, bits: u64) -> Result<Certified> {
        let sharper = if bits > root.bits { self.again(context, root, &root.discs, bits)? } else { None };
        Ok(sharper.unwrap_or_else(|| root.clone()))
    }

    /// The input's x and l at the center of the root's discs.
    pub fn unscaled_center(&self, root: &Certified) -> Vec<Complex<Float>> {
        root.discs.iter().zip(&self.scaled.shifts).map(|(x, &shift)| x.center().clone().shifted(shift)).collect()
    }

    /// The test from the center of `discs`, if it proves the same root as before.
    fn again(
        &self,
        context: &Context,
        root: &Certified,
        discs: &[Ball<Float>],
        bits: u64,
    ) -> Result<Option<Certified>> {
        let center: Vec<_> = discs.iter().map(|disc| disc.center().clone()).collect();
        let is_same = |sharper: &Certified| {
            let offset = |j: usize| sharper.discs[j].minus(&Ball::exact(root.unique[j].center().clone()), 2 * bits);
            (0..discs.len()).all(|j| j == root.chart || offset(j).upper().is_below(root.unique[j].radius()))
        };
        Ok(self.test(context, &center, root.chart, bits)?.ok().filter(is_same))
    }

    /// Discs around the input's x, of radius at most 2^-`accuracy`.
    pub fn sharpen(&self, context: &Context, root: &Certified, accuracy: i64) -> Result<Vec<Ball<Float>>> {
        let (n, shifts) = (self.scaled.variables, &self.scaled.shifts);
        let missing_bits = |discs: &[Ball<Float>]| {
            (0..n).map(|j| discs[j].radius().log2() + (shifts[j] + accuracy) as f64).fold(f64::MIN, f64::max)
        };
        let (mut discs, mut bits) = (root.discs.clone(), root.bits);
        for _ in 0..SHARPENINGS + accuracy.max(1).ilog2() as usize {
            if missing_bits(&discs) <= 0.0 {
                return Ok(discs.into_iter().zip(&shifts[..n]).map(|(x, &shift)| x.shifted(shift)).collect());
            }
            let least = bits + missing_bits(&discs) as u64;
            bits = match least {
                ..DOUBLE_DOUBLE_BITS if bits == DOUBLE_BITS => DOUBLE_DOUBLE_BITS,
                _ => (least + SHARPENING_MARGIN).min(MOST_GROWTH * bits).next_multiple_of(64),
            };
            match self.again(context, root, &discs, bits)? {
                Some(sharper) => discs = sharper.discs,
                None => bits *= 2,
            }
        }
        Err(Error::new(ErrorKind::Internal, "internal error, please report it: a certified point could not be refined"))
    }
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{Abs, Pow};
    use malachite_nz::integer::Integer;
    use malachite_q::Rational;

    use super::*;
    use crate::arith::float::real::Real;
    use crate::problem::Problem;
    use crate::testing;

    /// Tries the point x = y = 1 + `offset` / 10^40 on the system f = y - x = 0.
    fn certify(f: &str, offset: i64) -> Option<(Certified, Ball<Float>)> {
        let problem = Problem::builder(["x", "y"]).matrix([[f, "y - x"]]).build().unwrap();
        let (certifier, context) =
            (Certifier::new(Scaled::new(&testing::context(), &problem.system).unwrap()), testing::context());
        let unit = Integer::from(10).pow(40);
        let x = Float::from(&unit + Integer::from(offset)).over(&unit.into(), 600);
        let point: Vec<_> = [x.clone(), x, 1f64.to_float()]
            .into_iter()
            .zip(&certifier.scaled.shifts)
            .map(|(x, shift)| Complex::real(x.shifted(-shift)))
            .collect();
        let root = [DOUBLE_BITS, 128, 512]
            .into_iter()
            .find_map(|bits| certifier.certify(&context, &point, bits).unwrap().ok())?;
        let x = certifier.sharpen(&context, &root, 300).unwrap().remove(0);
        Some((root, x))
    }

    #[test]
    fn discs_hold_the_root_in_every_arithmetic() {
        let context = testing::context();
        for (seed, mut random) in testing::seeds(30) {
            let [a, b, c] = [0; 3].map(|_| 1 + random.below(1000) as i64);
            let equations =
                [format!("(7 x - {a}) (x^3 + {c} y^2 + 1) + (3 y - {b}) y"), format!("(3 y - {b}) (x y + 2)")];
            let problem = Problem::builder(["x", "y"]).matrix([equations]).build().unwrap();
            let certifier = Certifier::new(Scaled::new(&context, &problem.system).unwrap());
            let root = [Rational::from_signeds(a, 7), Rational::from_signeds(b, 3)];
            let error = 1.0 + 0.1f64.powi(5 + random.below(12) as i32);
            let near = [a as f64 / 7.0 * error, b as f64 / 3.0 / error, 1.0].into_iter().zip(&certifier.scaled.shifts);
            let near: Vec<_> = near.map(|(x, shift)| Complex::real(x.to_float().shifted(-shift))).collect();
            for bits in [DOUBLE_BITS, DOUBLE_DOUBLE_BITS, 192] {
                let Certified { discs, is_real, .. } = certifier.certify(&context, &near, bits).unwrap().unwrap();
                for ((disc, &shift), x) in discs.into_iter().zip(&certifier.scaled.shifts).zip(&root) {
                    let disc = disc.shifted(shift);
                    let radius = Float::from(disc.radius()).to_rational();
                    assert!(
                        is_real && (disc.center().re.to_rational() - x).abs() <= radius,
                        "seed {seed}, {bits} bits"
                    );
                    assert!(radius << (bits - 16) < *x, "seed {seed}, {bits} bits");
                }
            }
        }
    }

    #[test]
    fn a_double_root_and_a_near_miss_are_refused() {
        assert!(certify("(x - 1) (x + y + 5)", 3).is_some());
        for offset in [0, 1, 10i64.pow(18)] {
            assert!(certify("(x - 1)^2", offset).is_none());
            assert!(certify("(x - 1)^2 + 10^-60", offset).is_none_or(|(root, _)| !root.is_real));
        }
        // The two equations differ by a constant, so they nearly hold on a whole line.
        assert!(certify("y - x + 10^-30", 0).is_none());
    }

    #[test]
    fn roots_that_are_ten_to_the_minus_forty_apart_are_separated() {
        let [(first, x), (second, y)] = [0, 1].map(|offset| certify("(x - 1) (x - 1 - 10^-40)", offset).unwrap());
        assert!(first.is_real && second.is_real && first.discs[0].is_apart_from(&second.discs[0], 600));
        for (disc, root) in [(x, Rational::from(1)), (y, Rational::from(1) + Rational::from(10).pow(-40i64))] {
            assert!((disc.center().re.to_rational() - root).abs() <= Float::from(disc.radius()).to_rational());
            assert!(disc.radius().log2() <= -300.0);
        }
    }
}
