//! Proves that an approximate point is near a regular root of the exact kernel system (Krawczyk's test).
//!
//! The largest multiplier is fixed at 1. Let Y be near the inverse Jacobian at z, and B the polydisc of radii r around z.
//! If K = |Y f(z)| + |I - Y J(B)| r < r, then B holds exactly one root, it is regular, and it lies within K of z. When z
//! is real, B is its own conjugate, so the root is real. A regular root has corank 1, so it is a simple isolated point.
//!
//! Cost: two evaluations in ball arithmetic and O(m^3) operations, in doubles unless those fail.

use super::scaling::Scaled;
use super::work;
use crate::arith::float::ball::Ball;
use crate::arith::float::complex::{Complex, invert};
use crate::arith::float::magnitude::Magnitude;
use crate::arith::float::real::{DOUBLE_BITS, Float, Real};
use crate::plan::cost::Shape;
use crate::problem::evaluation::{EvaluationPlan, Roles};
use crate::support::context::Context;
use crate::support::error::{Error, ErrorKind, Result};

/// Precisions tried after doubles.
const HIGHER_BITS: [u64; 2] = [128, 512];
const NEWTON_STEPS: usize = 8;
const INFLATIONS: usize = 3;
/// Doublings of the precision after which a box that does not shrink is a fault.
const SHARPENINGS: usize = 24;

/// A regular root, in the scaled variables.
#[derive(Clone, Debug)]
pub struct Certified {
    /// Discs that hold x and l.
    pub discs: Vec<Ball<Float>>,
    /// Wider radii, within which there is no other root.
    unique: Vec<Magnitude>,
    /// The coordinate that is exactly 1.
    chart: usize,
    pub bits: u64,
    /// Otherwise x is proved not to be real.
    pub is_real: bool,
}

pub struct Certifier {
    pub scaled: Scaled,
    doubles: EvaluationPlan<Ball<f64>>,
    floats: EvaluationPlan<Ball<Float>>,
}

impl Certifier {
    pub fn new(scaled: Scaled) -> Self {
        let exact = |c: &Float, k: u32| {
            Ball::exact(Complex::real(Float { mantissa: &c.mantissa * malachite_nz::integer::Integer::from(k), ..*c }))
        };
        let floats = EvaluationPlan::new(&scaled.equations, &Roles::square(scaled.shifts.len(), 0, 0..0), exact);
        Self { doubles: floats.map(|c| Ball::around(&c.center().re, DOUBLE_BITS)), floats, scaled }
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
        let product = if bits == DOUBLE_BITS { work::DOUBLE_BALL } else { work::FLOAT_BALL };
        (terms + monomials + 0.5 * unknowns.powi(3) + 20.0 * unknowns)
            * product
            * (1.0 + (bits as f64 / 1024.0).powf(1.5))
    }

    /// `None` if this precision proves no root near `point`.
    pub fn certify(&self, context: &Context, point: &[Complex<Float>], bits: u64) -> Result<Option<Certified>> {
        let (n, chart) = (self.scaled.variables, self.chart(point));
        match bits {
            DOUBLE_BITS => Test { plan: &self.doubles, n, chart, bits, context }.run(point),
            _ => Test { plan: &self.floats, n, chart, bits, context }.run(point),
        }
    }

    /// `None` if doubles prove no root near `point`.
    pub fn in_doubles(&self, context: &Context, point: &[Complex<Float>]) -> Result<Option<Certified>> {
        self.certify(context, point, DOUBLE_BITS)
    }

    /// `None` if no higher precision, up to the largest, proves a root near `point`.
    pub fn in_floats(&self, context: &Context, point: &[Complex<Float>]) -> Result<Option<Certified>> {
        HIGHER_BITS.into_iter().find_map(|bits| self.certify(context, point, bits).transpose()).transpose()
    }

    /// The input's x and l at the root, as well as Newton's method finds them with `bits` bits.
    pub fn center(&self, context: &Context, root: &Certified, bits: u64) -> Result<Vec<Complex<Float>>> {
        let centers = |root: &Certified| root.discs.iter().map(|disc| disc.center().clone()).collect::<Vec<_>>();
        let polished = if bits > root.bits { self.certify(context, &centers(root), bits)? } else { None };
        let scaled = centers(polished.as_ref().unwrap_or(root));
        Ok(scaled.into_iter().zip(&self.scaled.shifts).map(|(x, &shift)| x.shifted(shift)).collect())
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
            bits = (bits + missing_bits(&discs) as u64 + 24).min(8 * bits).next_multiple_of(64);
            let center: Vec<_> = discs.iter().map(|disc| disc.center().clone()).collect();
            let is_same = |sharper: &Certified| {
                let offsets = sharper
                    .discs
                    .iter()
                    .zip(&root.discs)
                    .map(|(new, old)| new.minus(&Ball::exact(old.center().clone()), 2 * bits).upper());
                offsets
                    .zip(&root.unique)
                    .enumerate()
                    .all(|(j, (offset, &unique))| j == root.chart || offset.is_below(unique))
            };
            match (Test { plan: &self.floats, n, chart: root.chart, bits, context }).run(&center)?.filter(is_same) {
                Some(sharper) => discs = sharper.discs,
                None => bits *= 2,
            }
        }
        Err(Error::new(ErrorKind::Internal, "internal error, please report it: a certified point could not be refined"))
    }
}

/// The test at one precision.
struct Test<'a, R> {
    plan: &'a EvaluationPlan<Ball<R>>,
    n: usize,
    chart: usize,
    bits: u64,
    context: &'a Context,
}

type Matrix<R> = Vec<Vec<Ball<R>>>;

impl<R: Real> Test<'_, R> {
    fn run(&self, point: &[Complex<Float>]) -> Result<Option<Certified>> {
        let bits = self.bits;
        let Some(scale) = Complex::<R>::from_floats(&point[self.chart], bits).reciprocal(bits) else { return Ok(None) };
        let mut z: Vec<Complex<R>> = point.iter().map(|x| Complex::from_floats(x, bits)).collect();
        z[self.n..].iter_mut().for_each(|l| *l = l.times(&scale, bits));
        z[self.chart] = Complex::one();

        let is_not_real = |root: &Certified| {
            root.discs[..self.n].iter().any(|x| x.radius().inflated().is_below(x.center().im.size()))
        };
        if z.iter().any(|x| Magnitude::ZERO.is_below(x.im.size())) {
            match self.prove(z, false)? {
                // Its discs meet the real axis, so it may be real.
                Some(root) if !is_not_real(&root) => {
                    z = root.discs.iter().map(|x| Complex::from_floats(x.center(), bits)).collect()
                }
                settled => return Ok(settled),
            }
        }
        self.prove(z.into_iter().map(|x| Complex::real(x.re)).collect(), true)
    }

    fn unknowns(&self) -> impl Iterator<Item = usize> + use<R> {
        (0..self.chart).chain(self.chart + 1..self.plan.unknowns())
    }

    fn monomials(&self, point: impl Iterator<Item = Ball<R>>) -> Result<Vec<Ball<R>>> {
        let inputs = [Ball::exact(Complex::one())].into_iter().chain(point).collect();
        self.plan.monomials.evaluate(inputs, |a, b| {
            if self.bits > 1 << 12 { self.context.check() } else { Ok(()) }.map(|()| a.times(b, self.bits))
        })
    }

    fn jacobian(&self, monomials: &[Ball<R>]) -> Matrix<R> {
        self.plan
            .jacobian
            .iter()
            .map(|row| self.unknowns().map(|j| row[j].ball(monomials, self.bits)).collect())
            .collect()
    }

    /// Polishes `z` by Newton's method and applies the test.
    fn prove(&self, mut z: Vec<Complex<R>>, is_real: bool) -> Result<Option<Certified>> {
        let bits = self.bits;
        let (mut inverse, mut steps): (Matrix<R>, Vec<Ball<R>>) = (Vec::new(), Vec::new());
        let mut previous = Magnitude::ZERO;
        for round in 0..NEWTON_STEPS {
            self.context.check()?;
            self.unknowns().zip(&steps).for_each(|(j, step)| z[j] = z[j].minus(step.center(), bits));
            let monomials = self.monomials(z.iter().cloned().map(Ball::exact))?;
            // Near a well-conditioned root, the first inverse stays good enough.
            if round != 1 {
                let centers = self
                    .jacobian(&monomials)
                    .iter()
                    .map(|row| row.iter().map(|entry| entry.center().clone()).collect())
                    .collect();
                let Some(rows) = invert(centers, bits) else { return Ok(None) };
                inverse = rows.into_iter().map(|row| row.into_iter().map(Ball::exact).collect()).collect();
            }
            let values: Vec<Ball<R>> = self.plan.values.iter().map(|value| value.ball(&monomials, bits)).collect();
            steps = inverse.iter().map(|row| Ball::dot(row.iter().zip(&values), bits)).collect();
            if !steps.iter().all(|step| step.upper().is_finite()) {
                return Ok(None);
            }
            if !steps.iter().any(|step| (step.radius() * 1e4).is_below(step.upper())) {
                break;
            }
            // Newton's method gains only a few bits a step near a singular point.
            let size = steps.iter().map(Ball::upper).fold(Magnitude::ZERO, Magnitude::max);
            if round > 0 && previous.is_below(size * 8.0) {
                break;
            }
            previous = size;
        }

        let floor = R::unit(bits) * R::unit(bits) * R::unit(bits);
        let mut radii: Vec<Magnitude> = steps
            .iter()
            .zip(self.unknowns())
            .map(|(step, j)| step.upper() * 16.0 + z[j].size() * R::unit(bits) + floor)
            .collect();
        for _ in 0..INFLATIONS {
            self.context.check()?;
            let jacobian = self
                .jacobian(&self.monomials(
                    z.iter().zip(self.with_chart(&radii)).map(|(x, radius)| Ball::new(x.clone(), radius)),
                )?);
            let reach = |(i, row): (usize, &Vec<Ball<R>>)| {
                let entry = |j: usize| {
                    let product = Ball::dot(row.iter().zip(jacobian.iter().map(|other| &other[j])), bits);
                    if i == j { product.minus(&Ball::exact(Complex::one()), bits).upper() } else { product.upper() }
                };
                radii.iter().enumerate().fold(steps[i].upper(), |sum, (j, &radius)| sum + entry(j) * radius).inflated()
            };
            let reaches: Vec<Magnitude> = inverse.iter().enumerate().map(reach).collect();
            if reaches.iter().zip(&radii).all(|(reach, &radius)| reach.is_below(radius)) {
                let discs =
                    z.iter().zip(self.with_chart(&reaches)).map(|(x, reach)| Ball::new(x.to_floats(), reach)).collect();
                return Ok(Some(Certified {
                    discs,
                    unique: self.with_chart(&radii),
                    chart: self.chart,
                    bits,
                    is_real,
                }));
            }
            radii.iter_mut().zip(reaches).for_each(|(radius, reach)| *radius = radius.max(reach * 16.0));
        }
        Ok(None)
    }

    /// The unknowns' radii, with a zero for the coordinate that is fixed.
    fn with_chart(&self, radii: &[Magnitude]) -> Vec<Magnitude> {
        [&radii[..self.chart], &[Magnitude::ZERO], &radii[self.chart..]].concat()
    }
}

#[cfg(test)]
mod tests {
    use malachite_base::num::arithmetic::traits::{Abs, Pow};
    use malachite_nz::integer::Integer;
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
        let root =
            certifier.in_doubles(&context, &point).unwrap().or(certifier.in_floats(&context, &point).unwrap())?;
        let x = certifier.sharpen(&context, &root, 300).unwrap().remove(0);
        Some((root, x))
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
