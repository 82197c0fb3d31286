//! Certifies points of the scaled input at any precision, and sharpens those that are certified.
//!
//! The ends of paths are tested eight at a time. Those that fail, or are ill-conditioned, are tested alone in balls.

use std::sync::OnceLock;

use malachite_nz::integer::Integer;

pub use super::krawczyk::{Certified, Refusal};
use super::krawczyk::{Test, Verdict};
use super::proof::{self, Coordinate, Pair, Prover, RANGE_BITS, Root};
use super::scaling::Scaled;
use super::work;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, Double};
use crate::arith::float::double_double::{DOUBLE_DOUBLE_BITS, DoubleDouble};
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::plan::cost::Shape;
use crate::problem::evaluation::EvaluationPlan;
use crate::problem::sparse::Sparse;
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};
use crate::support::wire::wire;

/// Doublings of the precision after which a box that does not shrink is a fault.
const SHARPENINGS: usize = 24;
/// Bits that a sharpening takes beyond those that are missing.
const SHARPENING_MARGIN: u64 = 12;
/// A point from elsewhere is tested again with up to 2 to this times its precision.
const CONFIRMATIONS: u32 = 3;
/// One sharpening multiplies the precision by this at most.
const MOST_GROWTH: u64 = 8;
/// Discs that miss fewer bits than this are narrowed with an inverse in doubles, so many times at most, in such floats.
const FEW_BITS: f64 = 64.0;
const NARROWINGS: usize = 3;
const NARROWING_BITS: u64 = 192;
/// The relative error of a coordinate that is proved in lanes. Its condition is then below 10^7, as in balls of doubles.
const WELL_CONDITIONED: f64 = 5e-23;

pub struct Certifier {
    pub scaled: Scaled,
    prover: Prover,
    shape: Shape,
    /// The equations' coefficients in order, unless one is out of the prover's range.
    coefficients: Option<Vec<Pair>>,
    doubles: OnceLock<EvaluationPlan<Ball<f64>>>,
    pairs: OnceLock<EvaluationPlan<Ball<DoubleDouble>>>,
    floats: OnceLock<EvaluationPlan<Ball<Float>>>,
}

/// A point's root, if that is proved, and the counted work.
pub type Tested = (Option<Certified>, f64);

/// The test of a path's end. A root in doubles is far smaller than its discs, and half of them are never needed.
pub enum Proof {
    InLanes(Root),
    Alone(Tested),
}

wire!(
    enum Proof {
        InLanes(root),
        Alone(tested),
    }
);

impl Proof {
    pub fn has_root(&self) -> bool {
        !matches!(self, Self::Alone((None, _)))
    }
}

impl Certifier {
    pub fn new(scaled: Scaled) -> Self {
        let mut places = 0..;
        let placed: Vec<_> = scaled.equations.iter().map(|f| f.map(|_| places.next().unwrap_or(0))).collect();
        let prover = Prover::new(&placed, placed.len(), scaled.variables, scaled.shifts.len());
        let in_range = |c: &Float| (c.size().log2().abs() < RANGE_BITS).then(|| proof::rounded(c));
        Self {
            shape: Shape::of(&prover.plan),
            prover,
            coefficients: scaled.equations.iter().flat_map(Sparse::coefficients).map(in_range).collect(),
            doubles: OnceLock::new(),
            pairs: OnceLock::new(),
            floats: OnceLock::new(),
            scaled,
        }
    }

    fn floats(&self) -> &EvaluationPlan<Ball<Float>> {
        self.floats.get_or_init(|| {
            let exact: Vec<&Float> = self.scaled.equations.iter().flat_map(Sparse::coefficients).collect();
            self.prover.plan.map(|&(place, factor)| {
                let mantissa = &exact[place].mantissa * Integer::from(factor as u32);
                Ball::exact(Complex::real(Float { mantissa, ..*exact[place] }))
            })
        })
    }

    fn rounded<R: Real>(&self, bits: u64) -> EvaluationPlan<Ball<R>> {
        self.floats().map(|c| Ball::around(&c.center().re, bits))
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
        let Shape { unknowns, monomials, terms } = self.shape;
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

    /// Each of the precisions is tried if the one before was too low.
    pub fn certify_with(&self, context: &Context, point: &[Complex<Float>], precisions: &[u64]) -> Result<Tested> {
        let mut spent = 0.0;
        for &bits in precisions {
            spent += self.seconds(bits);
            match self.certify(context, point, bits)? {
                Ok(root) => return Ok((Some(root), spent)),
                Err(Refusal::NoConvergence) => break,
                Err(Refusal::Singular | Refusal::OutOfRange | Refusal::NoContraction) => {}
            }
        }
        Ok((None, spent))
    }

    /// The root near each point, if it is well-conditioned.
    pub fn prove_in_lanes(&self, points: &[&[Double]]) -> Vec<Option<Certified>> {
        self.roots_in_lanes(points).iter().map(|root| with_discs(root.as_ref()?)).collect()
    }

    fn roots_in_lanes(&self, points: &[&[Double]]) -> Vec<Option<Root>> {
        let Some(coefficients) = &self.coefficients else { return points.iter().map(|_| None).collect() };
        self.prover.prove(coefficients, points).into_iter().map(|root| root.filter(is_well_conditioned)).collect()
    }

    /// Tests finite points in doubles and their pairs, on this thread. No outcome depends on another point.
    pub fn certify_ends(&self, context: &Context, ends: &[&[Double]]) -> Result<Vec<Proof>> {
        context.check()?;
        let test = |(end, proved): (&&[Double], _)| match proved {
            Some(root) => Ok(Proof::InLanes(root)),
            None => {
                context.check()?;
                let point: Vec<_> = end.iter().map(Double::to_floats).collect();
                self.certify_with(context, &point, &[DOUBLE_BITS, DOUBLE_DOUBLE_BITS]).map(Proof::Alone)
            }
        };
        ends.iter().zip(self.roots_in_lanes(ends)).map(test).collect()
    }

    /// What the proof shows, and all its counted work.
    pub fn outcome(&self, proof: &Proof) -> Tested {
        let Shape { unknowns, monomials, terms } = self.shape;
        let in_lanes = (terms + 4.0 * monomials + unknowns * (3.0 * unknowns.powi(2) + 400.0)) * work::LANE_TEST;
        match proof {
            Proof::InLanes(root) => (with_discs(root), in_lanes),
            Proof::Alone((root, spent)) => (root.clone(), in_lanes + spent),
        }
    }

    fn in_doubles<'a>(&'a self, context: &'a Context, chart: usize) -> Test<'a, f64> {
        let plan = self.doubles.get_or_init(|| self.rounded(DOUBLE_BITS));
        Test { plan, n: self.scaled.variables, chart, bits: DOUBLE_BITS, context }
    }

    fn test(&self, context: &Context, point: &[Complex<Float>], chart: usize, bits: u64) -> Result<Verdict> {
        let n = self.scaled.variables;
        match bits {
            DOUBLE_BITS => self.in_doubles(context, chart).run(point),
            DOUBLE_DOUBLE_BITS => {
                Test { plan: self.pairs.get_or_init(|| self.rounded(bits)), n, chart, bits, context }.run(point)
            }
            _ => Test { plan: self.floats(), n, chart, bits, context }.run(point),
        }
    }

    /// Whether a root that was certified elsewhere, if there is one, is certified here too.
    pub fn confirms(&self, context: &Context, root: Option<&Certified>) -> Result<bool> {
        let Some(root) = root else { return Ok(true) };
        let center: Vec<_> = root.discs.iter().map(|disc| disc.center().clone()).collect();
        for bits in (0..=CONFIRMATIONS).map(|k| root.bits << k).filter(|_| center.len() == self.scaled.shifts.len()) {
            if let Ok(own) = self.test(context, &center, root.chart, bits)? {
                return Ok(!own.discs.iter().zip(&root.discs).any(|(x, y)| x.is_apart_from(y, 2 * bits)));
            }
        }
        Ok(false)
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

    fn narrow(&self, context: &Context, discs: &[Ball<Float>], chart: usize) -> Result<Option<Vec<Ball<Float>>>> {
        let (plan, center) = (self.floats(), discs.iter().map(|disc| disc.center().clone()));
        let mut monomials: Vec<_> = [Complex::one()].into_iter().chain(center).map(Ball::exact).collect();
        for &[a, b] in &plan.monomials.products()[..plan.monomials_of_values - monomials.len()] {
            monomials.push(monomials[a].times(&monomials[b], NARROWING_BITS));
        }
        let values: Vec<_> = plan.values.iter().map(|value| value.ball(&monomials, NARROWING_BITS)).collect();
        self.in_doubles(context, chart).narrow(discs, &values, NARROWING_BITS)
    }

    /// Discs around the input's x, of radius at most 2^-`accuracy`.
    pub fn sharpen(&self, context: &Context, root: &Certified, accuracy: i64) -> Result<Vec<Ball<Float>>> {
        let (n, shifts) = (self.scaled.variables, &self.scaled.shifts);
        let missing_bits = |discs: &[Ball<Float>]| {
            (0..n).map(|j| discs[j].radius().log2() + (shifts[j] + accuracy) as f64).fold(f64::MIN, f64::max)
        };
        let (mut discs, mut bits) = (root.discs.clone(), root.disc_bits);
        for _ in 0..NARROWINGS {
            let is_due = root.bits == DOUBLE_BITS && (0.0..FEW_BITS).contains(&missing_bits(&discs));
            let Some(narrow) = (if is_due { self.narrow(context, &discs, root.chart)? } else { None }) else { break };
            discs = narrow;
        }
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

/// Whether doubles are enough to refine it and to tell it from its neighbours.
fn is_well_conditioned(root: &Root) -> bool {
    let is_sharp = |z: &Coordinate| {
        let size = z.center.re.abs().max(z.center.im.abs());
        z.error < WELL_CONDITIONED * size || size < z.radius
    };
    root.chart.is_some() && root.x.iter().all(is_sharp)
}

fn with_discs(root: &Root) -> Option<Certified> {
    let (chart, is_real, coordinates) = (root.chart?, root.is_real, root.x.iter().chain(&root.multipliers));
    let balls = |ball: &dyn Fn(&Coordinate) -> Ball<Float>| {
        coordinates
            .clone()
            .enumerate()
            .map(|(j, z)| if j == chart { Ball::exact(Complex::one()) } else { ball(z) })
            .collect()
    };
    Some(Certified {
        discs: balls(&|z| z.disc(is_real)),
        unique: balls(&|z| Ball::new(z.center.to_floats(), Magnitude::of(z.radius))),
        chart,
        bits: DOUBLE_BITS,
        disc_bits: DOUBLE_DOUBLE_BITS,
        is_real,
    })
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{Abs, Pow};
    use malachite_q::Rational;

    use super::*;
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
            let end: Vec<_> = near.iter().map(|x| Double::from_floats(x, DOUBLE_BITS)).collect();
            let in_lanes = certifier.outcome(&certifier.certify_ends(&context, &[&end]).unwrap()[0]).0.unwrap();
            let alone = [DOUBLE_BITS, DOUBLE_DOUBLE_BITS, 192]
                .map(|bits| certifier.certify(&context, &near, bits).unwrap().unwrap());
            assert_eq!(in_lanes.disc_bits, DOUBLE_DOUBLE_BITS, "seed {seed}");
            for accuracy in [105, 140, 200] {
                for (disc, x) in certifier.sharpen(&context, &in_lanes, accuracy).unwrap().iter().zip(&root) {
                    let radius = Float::from(disc.radius()).to_rational();
                    assert!((disc.center().re.to_rational() - x).abs() <= radius, "seed {seed}, {accuracy} bits");
                    assert!(radius << accuracy <= 1, "seed {seed}, {accuracy} bits");
                }
            }
            for Certified { discs, is_real, disc_bits: bits, .. } in alone.into_iter().chain([in_lanes]) {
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
